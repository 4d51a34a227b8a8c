/* Race control, shared by both lap counters: the roster, the event in progress, and the director's
 * changes to any race. Each change is saved at once; a failing store gets a warning. */
#ifndef DEVICE_CLUB_H
#define DEVICE_CLUB_H

#include "src/device/race/room.h"
#include "src/race/roster_csv.h"

struct club {
    struct hub *hub;
    struct timing *timings[COUNTER_COUNT]; /* NULL for a counter that is not in use */
    struct room room;
    struct roster roster;
    int64_t awaited_driver;    /* gets the next unknown car that crosses the line; or 0 */
    struct meeting *meeting;   /* the latest, in the console; or NULL */
    struct stored_race opened; /* a past race */
};

/* Made on first use. */
struct club *club_of(struct hub *hub);
void club_close(struct club *club);

enum counter counter_named(const char *device);

/* The roster. Running races and the event follow its changes. */
bool club_put_member(struct club *club, struct member *member, struct error *error);
void club_remove_member(struct club *club, int64_t id);
bool club_import(struct club *club, const char *path, struct import_counts *counts,
                 struct error *error);

/* Says who drives a car, crediting its earlier crossings; an unknown name joins the roster, and a
 * blank one frees the car. The roster remembers it, unless it is a past race or a heat's
 * controller. */
bool club_assign(struct club *club, struct stored_race *stored, const char *car, const char *name,
                 struct error *error);

/* Any race, live or past; valid until the loop turns. NULL on failure. */
struct stored_race *club_race(struct club *club, int64_t id, struct error *error);

/* Logs a correction, or an ending, as made now. */
bool club_amend(struct club *club, struct stored_race *stored, struct entry entry,
                struct error *error);

/* For timing.c. */
void club_add_counter(struct club *club, struct timing *timing);
void club_meet_car(struct club *club, struct timing *timing, const char *car);

/* Gives the driver a seat for each of their transponders; the race then needs scoring again. */
void club_seat_member(struct race *race, enum counter counter, const struct member *member);

#endif
