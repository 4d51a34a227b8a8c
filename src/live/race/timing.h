/* Runs the race on one lap counter: its start, its entries and the director's orders. */
#ifndef LIVE_RACE_TIMING_H
#define LIVE_RACE_TIMING_H

#include "src/live/race/state.h"

void timing_init(struct timing *timing);

/* A driver's destroy(). */
void timing_destroy(void *state);

/* For the console: starts a race if rules were given, else reopens its last one and, if that is
 * still running, names its link. A command's race is only shown, and only once that has ended. */
bool timing_resume(struct timing *timing, const char **link_to_open, struct error *error);

/* Ends any race in progress, and starts one after a countdown: the heat that has been called,
 * if one has. */
void timing_start(struct timing *timing, const struct race_rules *rules, enum race_kind kind,
                  int64_t countdown_us);

/* The same at once, but a heat that has been called stays on the grid. */
void timing_start_practice(struct timing *timing, const struct race_rules *rules);

/* The next race, after the lights and a random hold. */
void timing_start_lights(struct timing *timing);

/* Whether cars are practising while a race has been set up and not yet started. */
bool timing_is_warming_up(const struct timing *timing);

/* For the driver's hooks. A replay and a live link never share a race. */
void timing_link_opened(struct timing *timing);
void timing_link_closed(struct timing *timing);

void timing_add(struct timing *timing, const struct entry *entry);

/* Logs a pause, a flag or the like as happening now. */
void timing_mark(struct timing *timing, enum entry_kind kind);

/* A paused race resumes after a short countdown, which the same order calls off. */
void timing_pause_or_resume(struct timing *timing);

/* The rules of the running race, or else of the next. */
const struct race_rules *timing_rules(const struct timing *timing);

/* What differs from timing_rules() holds for the next race too, also in a later run. A running race
 * is scored again, but practice does not turn into a race. */
void timing_set_rules(struct timing *timing, const struct race_rules *rules);

/* Saves the news, and then passes it on. Happens by itself before the loop next waits. */
void timing_settle(struct timing *timing);

#endif
