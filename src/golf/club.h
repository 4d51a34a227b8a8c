/* Golf clubs: how they are named, typed and ordered. */
#ifndef GOLF_CLUB_H
#define GOLF_CLUB_H

#include <stdbool.h>
#include <stddef.h>

#include "src/base/error.h"

enum {
    CLUB_LABEL_SIZE = 24,
    CLUB_TEXT_SIZE = 48
};

/* In the order of a bag. */
enum club_kind {
    CLUB_DRIVER,
    CLUB_WOOD,
    CLUB_HYBRID,
    CLUB_IRON,
    CLUB_WEDGE,
    CLUB_PUTTER,
    CLUB_OTHER, /* known by its label alone */
};

struct golf_club {
    enum club_kind kind;
    int number;  /* on its sole; for a wedge, its loft in tenths of a degree */
    char letter; /* of a wedge that goes by name, whose loft is then only a usual one */
    char label[CLUB_LABEL_SIZE]; /* a part swing, or what tells it from its twin: "3/4" */
};

/* Reads "I7", "7i", "7 Iron", "pw" or "56", in any case. Any words after that are the label. */
bool golf_club_parse(struct golf_club *club, const char *text, struct error *error);
/* For another program's free text: the club may come after its label, or be missing. */
struct golf_club golf_club_guess(const char *text);

/* "I7" or "56 3/4", which golf_club_parse() reads back; and "7 Iron". Both return `out`. */
char *golf_club_code(char out[static CLUB_TEXT_SIZE], const struct golf_club *club);
char *golf_club_name(char out[static CLUB_TEXT_SIZE], const struct golf_club *club);

/* As strcmp(), in the order of a bag. */
int golf_club_compare(const struct golf_club *a, const struct golf_club *b);
bool golf_same_club(const struct golf_club *a, const struct golf_club *b);
struct golf_club golf_club_unlabelled(struct golf_club club);

#endif
