#include "ui/theme.h"

#include <curses.h>
#include <langinfo.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    TERMINAL_DEFAULT = -1
};

static const struct {
    short foreground, background;
    attr_t with_colour, without_colour;
} styles[STYLE_COUNT] = {
    [STYLE_PLAIN] = {TERMINAL_DEFAULT, TERMINAL_DEFAULT, A_NORMAL, A_NORMAL},
    [STYLE_STRONG] = {TERMINAL_DEFAULT, TERMINAL_DEFAULT, A_BOLD, A_BOLD},
    [STYLE_FAINT] = {TERMINAL_DEFAULT, TERMINAL_DEFAULT, A_DIM, A_DIM},
    [STYLE_HEADING] = {COLOR_CYAN, TERMINAL_DEFAULT, A_BOLD, A_BOLD},
    [STYLE_KEY] = {COLOR_CYAN, TERMINAL_DEFAULT, A_BOLD, A_BOLD},
    [STYLE_GOOD] = {COLOR_GREEN, TERMINAL_DEFAULT, A_NORMAL, A_NORMAL},
    [STYLE_TRACE] = {COLOR_GREEN, TERMINAL_DEFAULT, A_NORMAL, A_BOLD},
    [STYLE_CAUTION] = {COLOR_YELLOW, TERMINAL_DEFAULT, A_NORMAL, A_BOLD},
    [STYLE_BAD] = {COLOR_RED, TERMINAL_DEFAULT, A_BOLD, A_BOLD},
    [STYLE_RECORD] = {COLOR_MAGENTA, TERMINAL_DEFAULT, A_BOLD, A_BOLD},
    [STYLE_BAR] = {COLOR_WHITE, COLOR_BLUE, A_NORMAL, A_REVERSE},
    [STYLE_SELECTED] = {COLOR_BLACK, COLOR_CYAN, A_NORMAL, A_REVERSE},
    [STYLE_BANNER_GOOD] = {COLOR_BLACK, COLOR_GREEN, A_NORMAL, A_REVERSE},
    [STYLE_BANNER_CAUTION] = {COLOR_BLACK, COLOR_YELLOW, A_NORMAL, A_REVERSE},
    [STYLE_BANNER_BAD] = {COLOR_WHITE, COLOR_RED, A_BOLD, A_REVERSE | A_BOLD},
    [STYLE_PAPER] = {COLOR_BLACK, COLOR_WHITE, A_NORMAL, A_REVERSE},
};

static const struct glyphs unicode_glyphs = {
    "█", "■", "·", "─", "│", "┌", "┐", "└", "┘", "…", {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"},
};

static const struct glyphs ascii_glyphs = {
    "#", "#", ".", "-", "|", "+", "+", "+", "+", ">", {"_", "_", ".", "-", "-", "=", "^", "^"},
};

static bool shows_unicode(void)
{
    /* These consoles accept UTF-8, but their fonts lack the glyphs. */
    const char *name = termname();
    return strcmp(nl_langinfo(CODESET), "UTF-8") == 0 && strncmp(name, "linux", 5) != 0 &&
           strncmp(name, "vt1", 3) != 0 && strncmp(name, "vt2", 3) != 0;
}

/* COLORFGBG, which some terminals set, ends with the background's number. */
static bool has_light_background(void)
{
    const char *colours = getenv("COLORFGBG");
    const char *last = colours ? strrchr(colours, ';') : NULL;
    return last && (strcmp(last, ";7") == 0 || strcmp(last, ";15") == 0);
}

/* Plain cyan and yellow vanish on white. These mid-tones can be read on white and on black. */
static short legible(short colour)
{
    static const short mid_tones[] = {[COLOR_RED] = 160,
                                      [COLOR_GREEN] = 28,
                                      [COLOR_YELLOW] = 166,
                                      [COLOR_MAGENTA] = 164,
                                      [COLOR_CYAN] = 31};
    if (colour == TERMINAL_DEFAULT)
        return colour;
    if (COLORS >= 256 && COLORS <= SHRT_MAX)
        return mid_tones[colour];
    if (has_light_background() && (colour == COLOR_CYAN || colour == COLOR_YELLOW))
        return colour == COLOR_CYAN ? COLOR_BLUE : COLOR_MAGENTA;
    return colour;
}

void theme_init(struct theme *theme)
{
    const char *no_colour = getenv("NO_COLOR");
    bool coloured = !(no_colour && *no_colour) && has_colors() && start_color() == OK &&
                    use_default_colors() == OK;
    theme->unicode = shows_unicode();
    theme->glyphs = theme->unicode ? &unicode_glyphs : &ascii_glyphs;
    for (int style = 0; style < STYLE_COUNT; style++) {
        short foreground = styles[style].foreground;
        if (coloured && styles[style].background == TERMINAL_DEFAULT)
            foreground = legible(foreground);
        bool has_pair =
            coloured && init_pair((short)(style + 1), foreground, styles[style].background) == OK;
        theme->attributes[style] = has_pair ? COLOR_PAIR(style + 1) | styles[style].with_colour
                                            : styles[style].without_colour;
    }
}
