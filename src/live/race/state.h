/* What race control holds: each lap counter's race, the roster and the meeting. The other files of
 * this folder change it. */
#ifndef LIVE_RACE_STATE_H
#define LIVE_RACE_STATE_H

#include "src/base/clock.h"
#include "src/link/alarm.h"
#include "src/link/link.h"
#include "src/live/saver.h"
#include "src/race/flags.h"
#include "src/store/races.h"

/* The race on one lap counter. */
struct timing {
    /* Its driver sets these before timing_init(). */
    struct app *app;
    struct race_control *control;
    const char *counter_name;
    struct link *const *link; /* whose clock times the race; *link is NULL while there is none */
    const char *link_name;    /* stored with the race, to connect again after a crash */
    int64_t default_min_lap_us;

    enum counter counter;
    struct race_rules next_rules;
    bool has_chosen_rules;     /* by the director, in this run or an earlier one */
    struct stored_race stored; /* stored.race is NULL until the first race */
    int64_t start_us;          /* the start signal, by timing_now_us() */
    unsigned starts;           /* counts the races, so that a driver can tell a new one */
    bool is_history;           /* only on show: the next crossing belongs to another race */

    int64_t hold_us;       /* the random part of the countdown */
    int64_t resume_due_us; /* by monotonic_us(), while a pause is being counted out; or 0 */
    bool has_teams;        /* by the settings, as the race began */
    bool has_news;         /* for the broadcast and the meeting, once it is saved */
    struct alarm flag_due; /* when time alone changes the flag */

    struct clock_watch clock;
    ev_prepare saver;
    bool warned_of_limit;
};

/* What the store lacks of race control's work. Only backlog.c looks inside. */
struct race_backlog {
    struct work roster_work, meeting_work, race_work;
    void (*roster_was_read)(struct race_control *control);
    bool roster_is_unsaved, roster_is_unread, meeting_is_unsaved;
    struct meeting **meetings; /* earlier ones, oldest first */
    size_t meeting_count, meeting_capacity;
    struct stored_race **races; /* off the track: the unsaved ones, oldest first, and `opened` */
    size_t race_count, race_capacity;
    struct stored_race *opened;
    bool last_save_failed;
    int64_t *numbers; /* the stored id for each provisional one, or 0 */
    size_t provisional_count, number_capacity;
};

struct race_control {
    struct app *app;
    struct timing *timings[COUNTER_COUNT]; /* NULL for a counter that is not in use */
    struct broadcast *broadcast;           /* NULL until a lap counter is in use */
    struct roster roster;
    struct roster teams;     /* follows from it; see teams.h */
    int64_t awaited_driver;  /* gets the next unknown car that crosses the line; or 0 */
    struct meeting *meeting; /* the one that is open, in the console; or NULL */
    unsigned meeting_changes;
    struct race_backlog backlog;
};

enum counter counter_named(const char *device);

/* Whether there is a race that a crossing would belong to, even as a late one. */
bool timing_has_race(const struct timing *timing);
bool timing_is_running(const struct timing *timing);

/* Since the start signal, pauses included. */
int64_t timing_elapsed_us(const struct timing *timing);

/* Whole seconds until the last light, or until a pause ends; 0 in the hold after the lights. */
enum {
    START_LIGHTS = 5,
    NO_COUNTDOWN = -1
};
int timing_countdown_s(const struct timing *timing);

/* Until that figure next changes; NO_TIME with no countdown. */
int64_t timing_countdown_step_us(const struct timing *timing);

int64_t timing_now_us(const struct timing *timing);
bool timing_is_replay(const struct timing *timing);

#endif
