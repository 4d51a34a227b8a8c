#include "src/golf/bag.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/text.h"

enum {
    LOFT_SLACK_TENTHS = 20
};

struct golf_bag golf_usual_bag(void)
{
    struct golf_bag bag;
    golf_bag_parse(&bag, "DR, W3, W5, H4, I5-I9, PW, GW, SW, LW, PT", NULL);
    return bag;
}

static bool add_club(struct golf_bag *bag, const struct golf_club *club, struct error *error)
{
    size_t at = 0;
    while (at < bag->count && golf_club_compare(&bag->clubs[at], club) < 0)
        at++;
    if (at < bag->count && golf_same_club(&bag->clubs[at], club))
        return true;
    if (bag->count == BAG_LIMIT)
        return fail_with(error, "a bag holds at most %d clubs and swings", BAG_LIMIT);
    memmove(&bag->clubs[at + 1], &bag->clubs[at], (bag->count++ - at) * sizeof *club);
    bag->clubs[at] = *club;
    return true;
}

/* "5i-9i", or "5i-PW". */
static bool read_run(const char *text, struct golf_club *first, struct golf_club *last)
{
    char copy[BAG_TEXT_SIZE];
    char *rest = text_copy(copy, sizeof copy, text);
    return golf_club_parse(first, strsep(&rest, "-"), NULL) && rest &&
           golf_club_parse(last, rest, NULL) && !*first->label && !*last->label &&
           first->kind >= CLUB_WOOD && first->kind <= CLUB_IRON &&
           ((first->kind == last->kind && first->number < last->number) ||
            (first->kind == CLUB_IRON && last->letter == 'P'));
}

static bool add_item(struct golf_bag *bag, const char *text, struct error *error)
{
    enum {
        SHORTEST_IRON = 9
    };
    struct golf_club club, last;
    if (!read_run(text, &club, &last))
        return golf_club_parse(&club, text, error) && add_club(bag, &club, error);
    for (; club.number <= (last.kind == club.kind ? last.number : SHORTEST_IRON); club.number++)
        if (!add_club(bag, &club, error))
            return false;
    return add_club(bag, &last, error);
}

static bool add_items(struct golf_bag *bag, const char *text, const char *separators,
                      struct error *error)
{
    char copy[BAG_TEXT_SIZE];
    bag->count = 0;
    for (char *rest = text_copy(copy, sizeof copy, text); rest;) {
        const char *item = text_trim(strsep(&rest, separators));
        if (*item && !add_item(bag, item, error))
            return false;
    }
    return bag->count > 0 || fail_with(error, "name at least one club");
}

bool golf_bag_parse(struct golf_bag *bag, const char *text, struct error *error)
{
    char written[BAG_TEXT_SIZE];
    const bool is_spaced = !strpbrk(text, ",;") && add_items(bag, text, " ", NULL);
    if (!is_spaced && !add_items(bag, text, ",;", error))
        return false;
    return (strlen(text) < BAG_TEXT_SIZE &&
            strlen(golf_bag_text(written, bag)) < BAG_TEXT_SIZE - 4) ||
           fail_with(error, "the list is too long; shorten the labels");
}

char *golf_bag_text(char out[static BAG_TEXT_SIZE], const struct golf_bag *bag)
{
    char code[CLUB_TEXT_SIZE];
    out[0] = '\0';
    for (size_t i = 0; i < bag->count; i++)
        text_append(out, BAG_TEXT_SIZE, "%s%s", i > 0 ? ", " : "",
                    golf_club_code(code, &bag->clubs[i]));
    /* Without a comma, the words of a lone club's label would be read as more clubs. */
    if (bag->count == 1 && *bag->clubs[0].label)
        text_append(out, BAG_TEXT_SIZE, ",");
    return out;
}

struct golf_club golf_bag_step(const struct golf_bag *bag, const struct golf_club *club,
                               int direction)
{
    for (size_t step = 0; step < bag->count; step++) {
        const struct golf_club *next = &bag->clubs[direction > 0 ? step : bag->count - 1 - step];
        if (golf_club_compare(next, club) * direction > 0)
            return *next;
    }
    return bag->clubs[direction > 0 ? 0 : bag->count - 1];
}

struct golf_club golf_bag_match(const struct golf_bag *bag, const struct golf_club *club)
{
    const struct golf_club *best = club;
    int least_tenths = LOFT_SLACK_TENTHS + 1;
    for (const struct golf_club *own = bag->clubs; own < bag->clubs + bag->count; own++) {
        const int tenths = abs(own->number - club->number);
        if (golf_same_club(own, club))
            return *own;
        if (club->kind == CLUB_WEDGE && own->kind == CLUB_WEDGE && !*own->label &&
            tenths < least_tenths) {
            best = own;
            least_tenths = tenths;
        }
    }
    return *best;
}
