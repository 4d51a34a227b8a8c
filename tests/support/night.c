#include "tests/support/night.h"

#include <string.h>

#include "src/base/text.h"

void drive(struct night *night, const char *passings)
{
    char words[PATH_SIZE];
    for (char *rest = text_copy(words, sizeof words, passings); rest;) {
        const char *transponder = strsep(&rest, " ");
        cable_pass(&night->cable, ++night->lines, transponder, strsep(&rest, " "));
    }
}

void press(const struct night *night, const char *keys, const char *expected)
{
    screen_type(night->screen, keys);
    screen_expect(night->screen, expected);
}
