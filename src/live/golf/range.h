/* A day at the range: who is hitting, with what, and the shots so far. The radar's driver hands
 * over each shot, which is stored and forwarded to GSPro before anybody is told of it. */
#ifndef LIVE_GOLF_RANGE_H
#define LIVE_GOLF_RANGE_H

#include "src/golf/shot.h"
#include "src/settings/settings.h"

struct app;
struct range;

/* Any of the functions may be NULL. */
struct range_listener {
    void (*changed)(void *context); /* GSPro changed something that is shown */
    void (*wants_stroke)(void *context, enum golf_stroke stroke); /* GSPro named a club */
    void (*notice)(void *context, const char *text);              /* news of GSPro, for the user */
    void *context;
};

struct range_choices {
    char player[GOLF_PLAYER_SIZE];
    enum golf_hand hand;
    const struct golf_club *club;
    enum golf_units units;
    enum golf_ground ground;
    struct figure_list big;
};

extern const struct setting_group range_settings;

void range_choices_read(struct range_choices *choices, const struct settings *settings);

/* Loads today's shots, and starts connecting to GSPro if the settings name it. NULL on failure. */
struct range *range_new(struct app *app, const struct range_listener *listener,
                        struct error *error);
void range_free(struct range *range);

/* Takes the wire frames of one shot or no-read, which is range_latest() afterwards. It is listed
 * and forwarded even if the store makes it wait. False if the day's other shots could not be read.
 */
bool range_add_shot(struct range *range, const uint8_t *frames, size_t size, struct error *error);

/* How many shots, or corrections to them, wait for the store. */
size_t range_unsaved(const struct range *range);

/* Tells GSPro whether the radar is armed. */
void range_set_ready(struct range *range, bool ready);

const struct range_choices *range_choices(const struct range *range);
void range_choose(struct range *range, const struct range_choices *choices);

/* The shots of the day on view, oldest first. A new shot brings today back into view. */
const struct golf_shots *range_shots(const struct range *range);
const struct golf_shot *range_latest(const struct range *range); /* NULL if there is none */
const char *range_day(const struct range *range);                /* "2026-06-21" */
bool range_is_today(const struct range *range);

/* Counts the shots and no-reads that have come in, so that a view can follow them. */
uint64_t range_arrivals(const struct range *range);

/* Goes to the nearest earlier (-1) or later (1) day that has shots, or to today. */
bool range_step_day(struct range *range, int direction, struct error *error);

/* Leaves a shot out of the statistics, or puts it back. */
void range_leave_out(struct range *range, size_t index, bool left_out);

/* Corrects the club of a shot already hit. */
void range_set_club(struct range *range, size_t index, const struct golf_club *club);

/* A word or two on the link to GSPro; NULL if there is none. */
const char *range_gspro_status(const struct range *range);

/* Until the first attempt to reach GSPro ends. A replay should wait, or its shots would miss it. */
bool range_gspro_connecting(const struct range *range);

#endif
