/* Changes to the roster and to who drives which car. Running races and the meeting follow them. */
#ifndef LIVE_RACE_DRIVERS_H
#define LIVE_RACE_DRIVERS_H

#include "src/live/race/state.h"
#include "src/race/roster_csv.h"

bool control_put_member(struct race_control *control, struct member *member, struct error *error);

/* Has all but that member give up a transponder. */
void control_reserve_transponder(struct race_control *control, int64_t id, const char *transponder);
void control_remove_member(struct race_control *control, int64_t id);
bool control_import(struct race_control *control, const char *path, struct import_report *report,
                    struct error *error);

/* Says who drives a car, crediting its earlier crossings; an unknown name joins the roster, and a
 * blank one frees the car. The roster remembers it, unless it is a past race or a heat's
 * controller. In a heat, a transponder of someone who is not racing is then shared with them. */
bool control_assign(struct race_control *control, struct stored_race *stored, const char *car,
                    const char *name, struct error *error);

/* Has the running races and the meeting take up the roster as it is now. */
void control_follow_roster(struct race_control *control);

/* Before a car's crossing is scored: seats its driver, or gives it to the one who is awaited. */
void control_meet_car(struct race_control *control, struct timing *timing, const char *car);

#endif
