/* Race control, shared by both lap counters: the roster, the event in progress, and the director's
 * changes to any race. Each change is saved at once, or else as soon as the store takes it. */
#ifndef LIVE_RACE_CONTROL_H
#define LIVE_RACE_CONTROL_H

#include "src/live/race/broadcast.h"
#include "src/live/saver.h"
#include "src/race/roster_csv.h"

/* What the store lacks of the club's work. Only backlog.c looks inside. */
struct race_backlog {
    struct work roster_work, meeting_work, race_work;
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
    struct hub *hub;
    struct timing *timings[COUNTER_COUNT]; /* NULL for a counter that is not in use */
    struct broadcast broadcast;
    struct roster roster;
    int64_t awaited_driver;  /* gets the next unknown car that crosses the line; or 0 */
    struct meeting *meeting; /* the latest, in the console; or NULL */
    struct race_backlog backlog;
};

/* Made on first use. */
struct race_control *race_control_of(struct hub *hub);

/* Saves the races' news without waiting for the loop. These take NULL too. */
void control_settle(struct race_control *control);
void control_close(struct race_control *control);

enum counter counter_named(const char *device);

/* The roster. Running races and the event follow its changes. */
bool control_put_member(struct race_control *control, struct member *member, struct error *error);
void control_remove_member(struct race_control *control, int64_t id);
bool control_import(struct race_control *control, const char *path, struct import_counts *counts,
                    struct error *error);

/* Says who drives a car, crediting its earlier crossings; an unknown name joins the roster, and a
 * blank one frees the car. The roster remembers it, unless it is a past race or a heat's
 * controller. */
bool control_assign(struct race_control *control, struct stored_race *stored, const char *car,
                    const char *name, struct error *error);

/* Any race, live or past; valid until the loop turns. NULL on failure. */
struct stored_race *control_race(struct race_control *control, int64_t id, struct error *error);

/* Logs a correction, or an ending, as made now. Fails for a race that another pitwall has. */
bool control_amend(struct race_control *control, struct stored_race *stored, struct entry entry,
                   struct error *error);

/* For backlog.c: has the running races and the event take up the roster as it is now. */
void control_follow_roster(struct race_control *control);

/* For timing.c. */
void control_add_counter(struct race_control *control, struct timing *timing);
void control_meet_car(struct race_control *control, struct timing *timing, const char *car);

/* Gives the driver a seat for each of their transponders; the race then needs scoring again. */
void control_seat_member(struct race *race, enum counter counter, const struct member *member);

#endif
