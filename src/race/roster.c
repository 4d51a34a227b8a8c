#include "src/race/roster.h"

#include "src/base/text.h"

#include <string.h>
#include <wctype.h>

#define DIGITS "0123456789"
#define BETWEEN_CLASSES " + "
#define SEPARATORS " ,;/|+&"

void roster_free(struct roster *roster)
{
    free(roster->members);
    *roster = (struct roster){0};
}

int names_compare(const char *one, const char *other)
{
    while (*one && *other) {
        wint_t first = towlower(text_next(&one, NULL));
        wint_t second = towlower(text_next(&other, NULL));
        if (first != second)
            return first < second ? -1 : 1;
    }
    return (*one != '\0') - (*other != '\0');
}

const struct member *roster_with_id(const struct roster *roster, int64_t id)
{
    for (size_t i = 0; i < roster->count; i++)
        if (roster->members[i].entrant.id == id)
            return &roster->members[i];
    return NULL;
}

const struct member *roster_named(const struct roster *roster, const char *name)
{
    for (size_t i = 0; i < roster->count; i++)
        if (names_compare(roster->members[i].entrant.name, name) == 0)
            return &roster->members[i];
    return NULL;
}

static size_t transponder_index(const struct member *member, const char *transponder)
{
    size_t index = 0;
    while (index < member->transponder_count &&
           strcmp(member->transponders[index], transponder) != 0)
        index++;
    return index;
}

bool member_has_car(const struct member *member, enum counter counter, const char *car)
{
    if (counter == COUNTER_SCX)
        return member->scx_car > 0 && member->scx_car == *car - '0';
    return transponder_index(member, car) < member->transponder_count;
}

const struct member *roster_driving(const struct roster *roster, enum counter counter,
                                    const char *car)
{
    const struct member *found[2] = {0}; /* among those who are here, and those who are away */
    size_t counts[2] = {0};
    for (size_t i = 0; i < roster->count; i++)
        if (member_has_car(&roster->members[i], counter, car)) {
            found[roster->members[i].is_away] = &roster->members[i];
            counts[roster->members[i].is_away]++;
        }
    const bool all_are_away = counts[false] == 0;
    return counts[all_are_away] == 1 ? found[all_are_away] : NULL;
}

const struct member *roster_holder(const struct roster *roster, const char *transponder,
                                   const struct member *after)
{
    for (size_t i = after ? (size_t)(after - roster->members) + 1 : 0; i < roster->count; i++)
        if (member_has_car(&roster->members[i], COUNTER_TRACKMATE, transponder))
            return &roster->members[i];
    return NULL;
}

bool members_need_one_transponder(const struct member *one, const struct member *other)
{
    const struct member *fewer = one->transponder_count < other->transponder_count ? one : other;
    const struct member *more = fewer == one ? other : one;
    size_t shared = 0;
    for (size_t i = 0; i < fewer->transponder_count; i++)
        shared += member_has_car(more, COUNTER_TRACKMATE, fewer->transponders[i]);
    return shared > 0 && shared == fewer->transponder_count;
}

void roster_remove(struct roster *roster, int64_t id)
{
    size_t kept = 0;
    for (size_t i = 0; i < roster->count; i++)
        if (roster->members[i].entrant.id != id)
            roster->members[kept++] = roster->members[i];
    roster->count = kept;
}

bool roster_put(struct roster *roster, struct member *member, struct error *error)
{
    for (size_t i = 0; i < roster->count; i++) {
        const struct entrant *other = &roster->members[i].entrant;
        if (other->id != member->entrant.id &&
            names_compare(other->name, member->entrant.name) == 0)
            return fail_with(error, "there is already a driver called %s", other->name);
    }
    roster_remove(roster, member->entrant.id);
    if (roster->count == ROSTER_LIMIT)
        return fail_with(error, "a roster holds at most %d drivers", ROSTER_LIMIT);
    if (member->entrant.id == 0)
        member->entrant.id = roster->last_id + 1;
    if (member->entrant.id > roster->last_id)
        roster->last_id = member->entrant.id;

    size_t index = 0;
    for (size_t i = 0; i < roster->count; i++) {
        struct member *other = &roster->members[i];
        if (other->scx_car == member->scx_car)
            other->scx_car = 0;
        index += names_compare(other->entrant.name, member->entrant.name) < 0;
    }
    roster->members = xgrow(roster->members, &roster->capacity, roster->count + 1, sizeof *member);
    memmove(&roster->members[index + 1], &roster->members[index],
            (roster->count++ - index) * sizeof *member);
    roster->members[index] = *member;
    return true;
}

/* Printable, trimmed, and with single plain spaces. */
static bool set_text(char *out, size_t size, const char *label, const char *text,
                     struct error *error)
{
    char clean[4 * DRIVER_NAME_SIZE];
    char *to = text_clean(clean, sizeof clean, text, strlen(text));
    for (const char *from = clean; *from;) {
        uint32_t character = text_next(&from, NULL);
        if (character != ' ' && character != 0xA0 && character != 0x202F)
            to += text_encode(to, character);
        else if (to > clean && to[-1] != ' ')
            *to++ = ' ';
    }
    *to = '\0';
    if (strlen(text_trim(clean)) >= size)
        return fail_with(error, "the %s \"%s\" is longer than %zu bytes", label, clean, size - 1);
    text_copy(out, size, clean);
    return true;
}

/* A spreadsheet that took 7 for a number may write 7.0 or 7,00. */
static void drop_zero_decimals(char *text)
{
    char *point = text + strspn(text, DIGITS);
    size_t zeros = point > text && (*point == '.' || *point == ',') ? strspn(point + 1, "0") : 0;
    if (zeros > 0 && zeros < 3 && !point[1 + zeros])
        *point = '\0';
}

bool entrant_set(struct entrant *entrant, const char *name, const char *number,
                 const char *class_name, struct error *error)
{
    struct entrant set = {.id = entrant->id};
    if (!set_text(set.name, sizeof set.name, "name", name, error) ||
        !set_text(set.number, sizeof set.number, "number", number, error) ||
        !set_text(set.class_name, sizeof set.class_name, "class", class_name, error))
        return false;
    if (!*set.name)
        return fail_with(error, "the name is missing");
    drop_zero_decimals(set.number);
    *entrant = set;
    return true;
}

bool member_set_team(struct member *member, const char *team, struct error *error)
{
    return set_text(member->team, sizeof member->team, "team", team, error);
}

const char *member_class_at(const struct member *member, size_t index)
{
    if (index == 0)
        return member->entrant.class_name;
    return index <= member->more_class_count ? member->more_classes[index - 1] : NULL;
}

bool member_is_in_class(const struct member *member, const char *class_name)
{
    const char *own;
    for (size_t i = 0; (own = member_class_at(member, i)); i++)
        if (names_compare(own, class_name) == 0)
            return true;
    return false;
}

struct entrant member_in_class(const struct member *member, const char *class_name)
{
    struct entrant entrant = member->entrant;
    for (size_t i = 0; i < member->more_class_count; i++)
        if (names_compare(member->more_classes[i], class_name) == 0)
            text_copy(entrant.class_name, sizeof entrant.class_name, member->more_classes[i]);
    return entrant;
}

static bool add_class(struct member *member, const char *typed, struct error *error)
{
    char name[CLASS_NAME_SIZE];
    if (!set_text(name, sizeof name, "class", typed, error))
        return false;
    if (!*name || member_is_in_class(member, name))
        return true;
    if (member->more_class_count == COUNT_OF(member->more_classes))
        return fail_with(error, "a driver is in at most %d classes", CLASSES_PER_DRIVER);
    text_copy(*member->entrant.class_name ? member->more_classes[member->more_class_count++]
                                          : member->entrant.class_name,
              sizeof name, name);
    return true;
}

bool member_add_classes(struct member *member, const char *list, struct error *error)
{
    char text[CLASSES_TEXT_SIZE];
    if (!set_text(text, sizeof text, "list of classes", list, error))
        return false;
    char *name = text;
    for (char *end; (end = strstr(name, BETWEEN_CLASSES)); name = end + strlen(BETWEEN_CLASSES)) {
        *end = '\0';
        if (!add_class(member, name, error))
            return false;
    }
    return add_class(member, name, error);
}

char *member_classes(char out[static CLASSES_TEXT_SIZE], const struct member *member)
{
    text_copy(out, CLASSES_TEXT_SIZE, member->entrant.class_name);
    for (size_t i = 0; i < member->more_class_count; i++)
        text_append(out, CLASSES_TEXT_SIZE, BETWEEN_CLASSES "%s", member->more_classes[i]);
    return out;
}

bool share_a_class(const struct entrant *one, const struct entrant *other)
{
    return *one->class_name && names_compare(one->class_name, other->class_name) == 0;
}

/* Joins "1,837,094" into one number. "837,094" could as well be two, and is refused. */
static bool drop_thousands_marks(char *text, struct error *error)
{
    size_t lead = strspn(text, DIGITS);
    const char mark = text[lead];
    const char *at = text + lead;
    while (mark && strchr(",.' ", mark) && *at == mark && strspn(at + 1, DIGITS) == 3)
        at += 4;
    if (*at || !mark || lead == 0 || lead > 3)
        return true;
    if (lead == 3 && (mark == ',' || mark == ' '))
        return fail_with(error,
                         "\"%s\" may be one transponder or several; write one without gaps, or "
                         "part several with /",
                         text);
    for (at = text; *at; at++)
        if (*at != mark)
            *text++ = *at;
    *text = '\0';
    return true;
}

bool member_add_transponders(struct member *member, const char *list, struct error *error)
{
    char text[TRANSPONDERS_TEXT_SIZE];
    if (!set_text(text, sizeof text, "list of transponders", list, error))
        return false;
    if (strstr(text, "E+") || strstr(text, "e+"))
        return fail_with(error, "the transponder \"%s\" has lost digits; format its column as text",
                         text);
    drop_zero_decimals(text);
    if (!drop_thousands_marks(text, error))
        return false;
    char *rest = text;
    for (char *word; (word = strsep(&rest, SEPARATORS));) {
        if (!*word || strcmp(word, "-") == 0)
            continue;
        while (word[0] == '0' && word[1])
            word++;
        if (word[strspn(word, DIGITS)] || strlen(word) >= CAR_ID_SIZE)
            return fail_with(error, "the transponder \"%s\" is not a number of up to %d digits",
                             word, CAR_ID_SIZE - 1);
        if (!member_give_car(member, COUNTER_TRACKMATE, word, error))
            return false;
    }
    return true;
}

bool member_give_car(struct member *member, enum counter counter, const char *car,
                     struct error *error)
{
    if (counter == COUNTER_SCX) {
        if (*car < '1' || *car > '0' + SCX_CAR_COUNT || car[1])
            return fail_with(error, "the SCX car \"%s\" is not from 1 to %d", car, SCX_CAR_COUNT);
        member->scx_car = *car - '0';
    } else if (!member_has_car(member, counter, car)) {
        if (member->transponder_count == TRANSPONDERS_PER_DRIVER)
            return fail_with(error, "a driver has at most %d transponders",
                             TRANSPONDERS_PER_DRIVER);
        text_copy(member->transponders[member->transponder_count++], CAR_ID_SIZE, car);
    }
    return true;
}

void member_take_car(struct member *member, enum counter counter, const char *car)
{
    if (!member_has_car(member, counter, car))
        return;
    if (counter == COUNTER_SCX) {
        member->scx_car = 0;
        return;
    }
    size_t index = transponder_index(member, car);
    memmove(member->transponders + index, member->transponders + index + 1,
            (--member->transponder_count - index) * CAR_ID_SIZE);
}

char *member_transponders(char out[static TRANSPONDERS_TEXT_SIZE], const struct member *member)
{
    out[0] = '\0';
    for (size_t i = 0; i < member->transponder_count; i++)
        text_append(out, TRANSPONDERS_TEXT_SIZE, "%s%s", i ? " / " : "", member->transponders[i]);
    return out;
}
