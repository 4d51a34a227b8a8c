/* Meetings of drivers called A, B, C and so on, small enough to check by eye. */
#ifndef TESTS_SUPPORT_MEETINGS_H
#define TESTS_SUPPORT_MEETINGS_H

#include "src/race/heat_draw.h"

/* They get ids from 1. */
void add_drivers(struct roster *roster, int count);

/* Rounds of heats over one lap, for points that count down from the seats. */
struct class_format format_of(int seats, int rounds);

/* The classes are apart if the roster suits that. */
struct meeting *draw_on_scx(const struct class_format *format, const struct roster *roster,
                            int64_t seed);
struct meeting *draw_on_trackmate(const struct class_format *format, const struct roster *roster,
                                  int64_t seed);

/* By a script of race_script.h, in which each driver's car goes by their name. */
void run_heat(struct meeting *meeting, struct heat *heat, const char *script);

/* Of the first class: place, name, the total of the heats and the final, as in "1 B 16A1;". */
void assert_overall(const struct meeting *meeting, const char *expected);

/* "B final: ED.", where a dot is an empty seat. */
void assert_line_up(const struct meeting *meeting, const struct heat *heat, const char *expected);

#endif
