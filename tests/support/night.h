/* A console on a TrackMate whose part the test plays. */
#ifndef TESTS_SUPPORT_NIGHT_H
#define TESTS_SUPPORT_NIGHT_H

#include "tests/support/cable.h"
#include "tests/support/screen.h"

struct night {
    struct screen *screen;
    struct cable cable;
    int lines;
};

/* "7 101.5 8 102" is transponder 7 at 101.5 s on the decoder's clock, then 8 at 102 s. */
void drive(struct night *night, const char *passings);

/* Types the keys, and waits for a row that matches. */
void press(const struct night *night, const char *keys, const char *expected);

#endif
