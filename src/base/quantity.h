/* Figures as the screen prints them and as people type them. */
#ifndef BASE_QUANTITY_H
#define BASE_QUANTITY_H

#include <stdbool.h>

enum unit {
    UNIT_NONE,
    UNIT_SECONDS,
    UNIT_MILLISECONDS,
    UNIT_METRES,
    UNIT_MILLIMETRES,
    UNIT_FEET,
    UNIT_YARDS,
    UNIT_DECIBELS,
    UNIT_HERTZ,
    UNIT_CELSIUS
};

/* Gives the figure in `unit`, which is also what a bare number is in. It takes a decimal comma, a
 * time such as "1:02.5" or "5 min", a length such as "250cm" or "8ft 6in", and "77F". */
bool quantity_parse(const char *text, enum unit unit, double *value);

/* "1,500", whose comma may also part the thousands. */
bool quantity_may_be_thousands(const char *text);

/* "metres"; empty for UNIT_NONE. */
const char *unit_name(enum unit unit);

#endif
