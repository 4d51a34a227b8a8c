/* What the columns of an entry list mean, by their titles and their cells. For roster_csv.c. */
#ifndef RACE_ROSTER_COLUMNS_H
#define RACE_ROSTER_COLUMNS_H

#include <stdbool.h>
#include <stddef.h>

enum meaning {
    MEANS_NOTHING,
    MEANS_NAME,
    MEANS_FIRST_NAME,
    MEANS_LAST_NAME,
    MEANS_NUMBER,
    MEANS_CLASS,
    MEANS_TEAM,
    MEANS_TRANSPONDER,
    MEANS_SCX_CAR,
    MEANING_COUNT
};

/* How plainly a title says what it means. Of two columns with one meaning, the plainer is taken. */
enum certainty {
    TITLE_HINTS,     /* "#", which often counts the rows */
    TITLE_SUGGESTS,  /* "Car", which may hold the model */
    TITLE_SAYS,      /* "No." */
    TITLE_SPELLS_OUT /* "Car number" */
};

struct column_use {
    enum meaning meaning;
    enum certainty certainty;
};

struct column_use column_use_of(const char *title);

/* Whether a cell bears out a column whose meaning was only guessed. */
bool column_fits(struct column_use use, const char *cell);

/* Leaves each meaning to its plainest columns. */
void columns_choose(struct column_use *uses, size_t count);

/* "number". */
const char *meaning_name(enum meaning meaning);

#endif
