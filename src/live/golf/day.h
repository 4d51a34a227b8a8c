/* The shots of the day on view, and those of any day that wait for the store. */
#ifndef LIVE_GOLF_DAY_H
#define LIVE_GOLF_DAY_H

#include "src/base/buffer.h"
#include "src/base/clock.h"
#include "src/golf/shot.h"
#include "src/live/app.h"
#include "src/live/saver.h"

/* Others read the first members. */
struct range_day {
    char date[TIME_TEXT_SIZE];
    struct golf_shots shots; /* oldest first */
    size_t unsaved_count;    /* shots, or corrections to them */
    uint64_t saves;          /* counts the times that the stored shots have changed */

    struct app *app;
    struct work work;
    struct golf_conditions conditions;
    struct unsaved *unsaved; /* oldest first */
    size_t unsaved_capacity;
};

/* Opens on today. */
void range_day_open(struct range_day *day, struct app *app, struct golf_conditions conditions);
void range_day_close(struct range_day *day);
bool range_day_is_today(const struct range_day *day);
/* Goes to the nearest earlier (-1) or later (1) day that has shots, or to today. */
bool range_day_step(struct range_day *day, int direction, struct error *error);
/* After something else has added shots. */
void range_day_reload(struct range_day *day);
void range_day_assume(struct range_day *day, struct golf_conditions conditions);

/* Brings the shot's day into view, and numbers it. It is listed even if the store makes it wait.
 * False if the day's other shots could not be read. */
bool range_day_add(struct range_day *day, struct golf_shot shot, const uint8_t *frames, size_t size,
                   struct error *error);
/* Lets `change` at each shot in turn, and saves those for which it returns true. Returns how many.
 */
size_t range_day_correct(struct range_day *day,
                         bool (*change)(void *context, struct golf_shot *shot), void *context);

#endif
