/* Colours by meaning, and the glyphs that this terminal can show. */
#ifndef UI_THEME_H
#define UI_THEME_H

#include <stdbool.h>
#include <stdint.h>

enum style {
    STYLE_PLAIN,
    STYLE_STRONG,
    STYLE_FAINT,
    STYLE_HEADING,
    STYLE_KEY,
    STYLE_GOOD,
    STYLE_CAUTION,
    STYLE_BAD,
    STYLE_RECORD, /* the best of all */
    STYLE_TRACE,  /* the front line of a plot */
    /* These fill their background. */
    STYLE_BAR,
    STYLE_SELECTED,
    STYLE_BANNER_GOOD,
    STYLE_BANNER_CAUTION,
    STYLE_BANNER_BAD,
    STYLE_PAPER, /* dark on light, for a camera */
    STYLE_COUNT
};

enum {
    SPARK_LEVELS = 8
};

struct glyphs {
    const char *full;
    const char *gauge_on, *gauge_off;
    const char *horizontal, *vertical;
    const char *top_left, *top_right, *bottom_left, *bottom_right;
    const char *ellipsis;
    const char *spark[SPARK_LEVELS];
};

struct theme {
    bool unicode; /* blocks and braille will show */
    const struct glyphs *glyphs;
    uint32_t attributes[STYLE_COUNT];
};

/* Call once ncurses has started. */
void theme_init(struct theme *theme);

#endif
