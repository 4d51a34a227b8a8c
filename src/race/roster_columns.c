#include "src/race/roster_columns.h"

#include <ctype.h>
#include <string.h>

#include "src/base/text.h"
#include "src/race/roster.h"

enum {
    WORD_SIZE = 256
};

static const struct {
    struct column_use use;
    const char *words;
} titles[] = {
    {{MEANS_NAME, TITLE_SPELLS_OUT}, "drivername fullname yourname"},
    {{MEANS_NAME, TITLE_SAYS}, "name driver racer pilot competitor"},
    {{MEANS_FIRST_NAME, TITLE_SAYS}, "first firstname forename givenname"},
    {{MEANS_LAST_NAME, TITLE_SAYS}, "last lastname surname familyname"},
    {{MEANS_NUMBER, TITLE_SPELLS_OUT},
     "carnumber carno carnr car# racenumber raceno race# kartnumber kartno kart# startnumber bib"},
    {{MEANS_NUMBER, TITLE_SAYS}, "number no nr num"},
    {{MEANS_NUMBER, TITLE_SUGGESTS}, "car kart"},
    {{MEANS_NUMBER, TITLE_HINTS}, "#"},
    {{MEANS_CLASS, TITLE_SPELLS_OUT}, "class classes classname raceclass"},
    {{MEANS_CLASS, TITLE_SAYS}, "category"},
    {{MEANS_TEAM, TITLE_SAYS}, "team teamname"},
    {{MEANS_TRANSPONDER, TITLE_SAYS},
     "transponder transponders transponderid transponderids transponderno transponder# "
     "transpondernumber"},
    {{MEANS_TRANSPONDER, TITLE_SUGGESTS}, "tx chip tag"},
    {{MEANS_SCX_CAR, TITLE_SPELLS_OUT}, "scx scxcar"},
    {{MEANS_SCX_CAR, TITLE_SAYS}, "controller"},
};

/* Only the letters outside brackets count, so "Transponder 2 (if known)" is understood. */
static char *letters_of(char out[static WORD_SIZE], const char *title)
{
    size_t length = 0;
    for (; *title && (*title != '(' || length == 0) && length + 1 < WORD_SIZE; title++)
        if (((uint8_t)*title < 0x80 && isalpha((uint8_t)*title)) || *title == '#')
            out[length++] = (char)tolower((uint8_t)*title);
    out[length] = '\0';
    return out;
}

struct column_use column_use_of(const char *title)
{
    char word[WORD_SIZE];
    if (!*letters_of(word, title))
        return (struct column_use){0};
    for (size_t i = 0; i < COUNT_OF(titles); i++)
        if (text_lists(titles[i].words, word))
            return titles[i].use;
    /* A sign-up form asks whole questions. */
    if (strstr(word, "transponder"))
        return (struct column_use){MEANS_TRANSPONDER, TITLE_SUGGESTS};
    if (strstr(word, "class") && !strstr(word, "classi"))
        return (struct column_use){MEANS_CLASS, TITLE_SUGGESTS};
    return (struct column_use){0};
}

/* "7", "#7", "7b" or "B7"; or "7.0" from a spreadsheet. */
static bool is_car_number(const char *cell)
{
    cell += *cell == '#' || isalpha((uint8_t)*cell);
    const size_t digits = strspn(cell, "0123456789");
    return digits > 0 && digits < CAR_NUMBER_SIZE - 2 &&
           (strlen(cell + digits) <= 1 || !cell[digits + strspn(cell + digits, ".,0")]);
}

bool column_fits(struct column_use use, const char *cell)
{
    struct member trial = {0};
    if (!*cell || use.certainty >= TITLE_SAYS)
        return true;
    switch (use.meaning) {
    case MEANS_NUMBER:
        return is_car_number(cell);
    case MEANS_CLASS:
        return member_add_classes(&trial, cell, NULL);
    default:
        /* A list of numbers that is merely malformed is reported, and not passed over. */
        return strchr("0123456789-", *cell);
    }
}

void columns_choose(struct column_use *uses, size_t count)
{
    enum certainty plainest[MEANING_COUNT] = {0};
    bool is_taken[MEANING_COUNT] = {0};
    for (size_t i = 0; i < count; i++)
        if (uses[i].certainty > plainest[uses[i].meaning])
            plainest[uses[i].meaning] = uses[i].certainty;
    for (size_t i = 0; i < count; i++) {
        const enum meaning meaning = uses[i].meaning;
        const bool may_repeat = meaning == MEANS_TRANSPONDER || meaning == MEANS_CLASS;
        if (uses[i].certainty < plainest[meaning] || (is_taken[meaning] && !may_repeat))
            uses[i].meaning = MEANS_NOTHING;
        is_taken[uses[i].meaning] = true;
    }
}

const char *meaning_name(enum meaning meaning)
{
    static const char *const names[MEANING_COUNT] = {
        "", "name", "first name", "last name", "number", "class", "team", "transponder", "SCX car"};
    return names[meaning];
}
