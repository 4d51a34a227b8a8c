/* The figures that describe a shot: their names, units and how they are written. */
#ifndef GOLF_FIGURE_H
#define GOLF_FIGURE_H

#include "src/base/error.h"
#include "src/golf/units.h"

enum golf_figure {
    FIGURE_CARRY,
    FIGURE_ROLL,
    FIGURE_TOTAL,
    FIGURE_LATERAL,
    FIGURE_CURVE,
    FIGURE_HEIGHT,
    FIGURE_FLIGHT_TIME,
    FIGURE_DESCENT,
    FIGURE_BALL_SPEED,
    FIGURE_LAUNCH,
    FIGURE_DIRECTION,
    FIGURE_SPIN,
    FIGURE_SPIN_AXIS,
    FIGURE_BACKSPIN,
    FIGURE_SIDESPIN,
    FIGURE_SMASH,
    FIGURE_CLUB_SPEED,
    FIGURE_CLUB_SPEED_AFTER,
    FIGURE_ATTACK,
    FIGURE_PATH,
    FIGURE_FACE,
    FIGURE_FACE_TO_PATH,
    FIGURE_LOFT,
    FIGURE_SPIN_LOFT,
    FIGURE_PLANE_VERTICAL,
    FIGURE_PLANE_HORIZONTAL,
    FIGURE_USUAL_COUNT, /* the rest are shown only for a shot that has them */
    FIGURE_COURSE_CARRY = FIGURE_USUAL_COUNT,
    FIGURE_LOW_POINT, /* these three come only from FS Golf */
    FIGURE_IMPACT_LATERAL,
    FIGURE_IMPACT_VERTICAL,
    FIGURE_COUNT
};

enum {
    FIGURE_TEXT_SIZE = 24,
    FIGURE_LIST_MAX = 6
};

enum figure_form {
    FORM_PLAIN,
    FORM_SIDEWAYS, /* right is positive; written as a size and L or R */
    FORM_ESTIMATE, /* modelled here, not measured */
};

struct figure_info {
    const char *name; /* in settings */
    const char *label;
    const char *json_key;
    enum golf_quantity quantity;
    enum figure_form form;
};

struct figure_list {
    enum golf_figure figures[FIGURE_LIST_MAX];
    int count;
};

const struct figure_info *figure_info(enum golf_figure figure);
const struct golf_unit *figure_unit(enum golf_figure figure, enum golf_units units);

/* "81.9" or "0.9 R", without the unit; empty for NAN. Returns `out`. */
char *figure_format(char out[static FIGURE_TEXT_SIZE], enum golf_figure figure, double value,
                    enum golf_units units);

/* The same with no side, for a spread. */
char *figure_format_plain(char out[static FIGURE_TEXT_SIZE], enum golf_figure figure, double value,
                          enum golf_units units);

/* Reads names such as "carry,ball-speed". */
bool figure_list_parse(struct figure_list *list, const char *text, struct error *error);

#endif
