/* The race on one lap counter: its clock, the director's orders, and keeping it all on disk. Each
 * lap counter's driver state begins with one of these. */
#ifndef LIVE_RACE_TIMING_H
#define LIVE_RACE_TIMING_H

#include "src/base/clock.h"
#include "src/device/device.h"
#include "src/link/alarm.h"
#include "src/race/flags.h"
#include "src/store/races.h"

struct timing {
    struct device *device;
    struct race_control *control;
    enum counter counter;
    int64_t default_min_lap_us;
    struct race_rules next_rules;
    bool has_chosen_rules;     /* by the director, in this run or an earlier one */
    struct stored_race stored; /* stored.race is NULL until the first race */
    int64_t start_us;          /* the start signal, on the device's clock */
    unsigned starts;           /* counts the races, so that a driver can tell a new one */
    bool is_history;           /* only on show: the next crossing belongs to another race */

    int64_t hold_us;       /* the random part of the countdown */
    bool has_news;         /* for the room and the event, once it is saved */
    struct alarm flag_due; /* when time alone changes the flag */

    struct clock_watch clock;
    ev_prepare saver;
    bool warned_of_limit;
};

void timing_init(struct timing *timing, struct device *device, int64_t default_min_lap_us);

/* A driver's destroy(). */
void timing_destroy(void *state);

/* Of a lap counter's device. */
struct timing *timing_of(const struct device *device);

/* For the console: starts a race if rules were given, else reopens its last one and, if that is
 * still running, its link. A command's race is only shown, and only once that has ended. */
bool timing_resume(struct timing *timing, struct error *error);

/* Ends any race in progress, and starts one after a countdown: the heat that has been called,
 * if one has. */
void timing_start(struct timing *timing, const struct race_rules *rules, enum race_kind kind,
                  int64_t countdown_us);

/* The same at once, but a heat that has been called stays on the grid. */
void timing_start_practice(struct timing *timing, const struct race_rules *rules);

/* The next race, after the lights and a random hold. */
void timing_start_lights(struct timing *timing);

/* Whether there is a race that a crossing would belong to, even as a late one. */
bool timing_has_race(const struct timing *timing);
bool timing_is_running(const struct timing *timing);

/* Whether cars are practising while a race has been set up and not yet started. */
bool timing_is_warming_up(const struct timing *timing);

/* For the driver's hooks. A replay and a live link never share a race. */
void timing_link_opened(struct timing *timing);
void timing_link_closed(struct timing *timing);

/* Since the start signal, pauses included. */
int64_t timing_elapsed_us(const struct timing *timing);

void timing_add(struct timing *timing, const struct entry *entry);

/* Logs a pause, a flag or the like as happening now. */
void timing_mark(struct timing *timing, enum entry_kind kind);

/* Ends a race whose grace is over, or else waits for the start, the time limit or that end. */
void timing_watch_flags(struct timing *timing);

/* The rules of the running race, or else of the next. */
const struct race_rules *timing_rules(const struct timing *timing);

/* What differs from timing_rules() holds for the next race too, also in a later run. A running race
 * is scored again, but practice does not turn into a race. */
void timing_set_rules(struct timing *timing, const struct race_rules *rules);

/* Saves the news, and then passes it on. Happens by itself before the loop next waits. */
void timing_settle(struct timing *timing);

#endif
