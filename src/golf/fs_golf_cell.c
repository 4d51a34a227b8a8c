#include "src/golf/fs_golf_cell.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/period.h"
#include "src/base/quantity.h"
#include "src/base/text.h"

enum {
    WORD_SIZE = 64
};

/* Titles are compared by their letters alone. */
static const char *const figure_titles[FIGURE_COUNT] = {
    [FIGURE_CARRY] = "carry carrydistance",
    [FIGURE_ROLL] = "roll",
    [FIGURE_TOTAL] = "total totaldistance",
    [FIGURE_LATERAL] = "lateral",
    [FIGURE_CURVE] = "curvedist curve",
    [FIGURE_HEIGHT] = "height",
    [FIGURE_FLIGHT_TIME] = "flighttime time",
    [FIGURE_DESCENT] = "descentv descent",
    [FIGURE_BALL_SPEED] = "ballspeed ball",
    [FIGURE_LAUNCH] = "launchv",
    [FIGURE_DIRECTION] = "launchh",
    [FIGURE_SPIN] = "spin",
    [FIGURE_SPIN_AXIS] = "spinaxis",
    [FIGURE_SMASH] = "smash smashfactor",
    [FIGURE_CLUB_SPEED] = "clubspeed club",
    [FIGURE_ATTACK] = "aoa",
    [FIGURE_PATH] = "clubpath",
    [FIGURE_FACE] = "ftt",
    [FIGURE_FACE_TO_PATH] = "ftp",
    [FIGURE_LOFT] = "dynamicloft",
    [FIGURE_SPIN_LOFT] = "spinloft",
    [FIGURE_PLANE_VERTICAL] = "vplane swingv",
    [FIGURE_PLANE_HORIZONTAL] = "hplane swingh",
    [FIGURE_LOW_POINT] = "lowpoint",
    [FIGURE_IMPACT_LATERAL] = "lateralimpact",
    [FIGURE_IMPACT_VERTICAL] = "verticalimpact",
};

/* These have no unit, which tells "Club" from "Club (mph)". */
static const char *const other_titles[FS_CONTENT_COUNT] = {
    [FS_INDEX] = "index shot", [FS_PLAYER] = "player",  [FS_TIME] = "time date datetime",
    [FS_CLUB] = "club",        [FS_SHAPE] = "shottype", [FS_MODE] = "mode",
};

static char *letters_of(char out[static WORD_SIZE], const char *text, size_t length)
{
    size_t count = 0;
    for (size_t i = 0; i < length && count < WORD_SIZE - 1; i++)
        if ((unsigned char)text[i] < 0x80 && isalpha((unsigned char)text[i]))
            out[count++] = text[i];
    out[count] = '\0';
    return out;
}

static double unit_size(enum golf_quantity quantity, const char *unit)
{
    static const struct {
        bool is_speed;
        const char *names;
        double size;
    } units[] = {
        {false, "yds yd yards", M_PER_YARD},
        {false, "m meters metres", 1},
        {false, "ft feet", M_PER_FOOT},
        {false, "in inch inches", M_PER_INCH},
        {false, "cm", 0.01},
        {false, "mm", 0.001},
        {true, "mph", 1 / MPH_PER_MPS},
        {true, "kmh kph kmph", 1 / 3.6},
        {true, "ms mps", 1},
    };
    if (quantity == GOLF_ANGLE || quantity == GOLF_SPIN || quantity == GOLF_TIME ||
        quantity == GOLF_RATIO)
        return 1;
    for (size_t i = 0; *unit && i < COUNT_OF(units); i++)
        if (units[i].is_speed == (quantity == GOLF_SPEED) && text_lists(units[i].names, unit))
            return units[i].size;
    return 0;
}

struct fs_column fs_column_of(const char *title)
{
    char name[WORD_SIZE], unit[WORD_SIZE];
    const size_t length = strcspn(title, "[(");
    if (!*letters_of(name, title, length))
        return (struct fs_column){0};
    letters_of(unit, title + length, strlen(title + length));
    for (enum fs_content content = 0; !title[length] && content < FS_CONTENT_COUNT; content++)
        if (text_lists(other_titles[content], name))
            return (struct fs_column){.content = content};
    for (enum golf_figure figure = 0; figure < FIGURE_COUNT; figure++)
        if (text_lists(figure_titles[figure], name))
            return (struct fs_column){FS_FIGURE, figure,
                                      unit_size(figure_info(figure)->quantity, unit)};
    return (struct fs_column){0};
}

bool fs_is_missing(const char *cell)
{
    return !*cell || text_lists("- -- – — N/A #N/A NA NaN null", cell);
}

/* Beyond any golfer, in metres and seconds. */
static double limit_of(enum golf_quantity quantity)
{
    static const double limits[] = {
        [GOLF_DISTANCE] = 600, [GOLF_HEIGHT] = 200,   [GOLF_SPEED] = 120,
        [GOLF_ANGLE] = 360,    [GOLF_SPIN] = 30000,   [GOLF_TIME] = 30,
        [GOLF_RATIO] = 10,     [GOLF_LOW_POINT] = 10, [GOLF_IMPACT] = 1};
    return limits[quantity];
}

/* Leaves the digits, the point and the sign. Returns -1 for an L, 1 for an R, 0 for neither. */
static int strip_cell(char out[static WORD_SIZE], const char *cell)
{
    enum {
        NO_BREAK_SPACE = 0xA0,
        DEGREE = 0xB0,
        NARROW_SPACE = 0x202F,
        MINUS = 0x2212
    };
    int side = 0;
    size_t count = 0;
    while (*cell && count < WORD_SIZE - 1) {
        const uint32_t character = text_next(&cell, NULL);
        if (side == 0 && character < 0x80 && strchr("LlRr", (int)character))
            side = toupper((int)character) == 'L' ? -1 : 1;
        else if (character == MINUS)
            out[count++] = '-';
        else if (character != ' ' && character != NO_BREAK_SPACE && character != NARROW_SPACE &&
                 character != DEGREE)
            out[count++] = (char)(character < 0x80 ? character : '?');
    }
    out[count] = '\0';
    return side;
}

/* A spreadsheet may have saved it as 1.372E+02. */
static bool read_number(const char *digits, double *value)
{
    char *end;
    if (!strpbrk(digits, "eE") || strspn(digits, "0123456789.eE+-") < strlen(digits))
        return quantity_parse(digits, UNIT_NONE, value);
    *value = strtod(digits, &end);
    return end != digits && !*end;
}

bool fs_read_figure(const struct fs_column *column, const char *cell, double *value)
{
    const struct figure_info *info = figure_info(column->figure);
    char digits[WORD_SIZE];
    *value = NAN;
    if (fs_is_missing(cell))
        return true;
    const int side = strip_cell(digits, cell);
    /* Spin is whole, and the only figure that reaches the thousands. */
    char *mark = strpbrk(digits, ".,'");
    if (info->quantity == GOLF_SPIN && mark && mark - digits <= 2 &&
        strspn(mark + 1, "0123456789") == 3)
        memmove(mark, mark + 1, strlen(mark));
    if (!read_number(digits, value) || (side != 0 && *value < 0))
        return false;
    *value *= column->size * (side != 0 ? side : 1);
    const bool is_size = column->figure == FIGURE_CARRY || info->quantity == GOLF_SPEED;
    return fabs(*value) <= limit_of(info->quantity) && !(is_size && *value < 0);
}

bool fs_read_time(const char *cell, int64_t *civil_s)
{
    char copy[WORD_SIZE], tidy[WORD_SIZE];
    char *time = text_copy(copy, sizeof copy, cell);
    const char *day = strsep(&time, "; T");
    if (strlen(day) < strlen("2026-6-1"))
        return false;
    for (size_t i = 0; time && time[i]; i++)
        if (time[i] == '-')
            time[i] = ':';
    text_format(tidy, sizeof tidy, "%s %s", day, time ? text_trim(time) : "12:00");
    struct period period;
    if (!period_parse(&period, tidy, NULL, NULL))
        return false;
    *civil_s = period.from_s;
    return true;
}

enum golf_mode fs_read_mode(const char *cell)
{
    if (strcasestr(cell, "chip"))
        return MODE_CHIPPING;
    if (strcasestr(cell, "putt"))
        return MODE_PUTTING;
    if (strcasestr(cell, "outdoor"))
        return MODE_OUTDOOR;
    return strcasestr(cell, "indoor") ? MODE_NET : MODE_UNKNOWN;
}
