/* Race control's dealings with the store: the roster, the meetings and the races that wait to be
 * saved, and the races that are in memory though off the track. */
#ifndef LIVE_RACE_BACKLOG_H
#define LIVE_RACE_BACKLOG_H

#include "src/live/race/state.h"

/* Also reads the roster and the last meeting. If the store opens only later, they are read then,
 * and `roster_was_read` is told. */
void backlog_open(struct race_control *control,
                  void (*roster_was_read)(struct race_control *control));
void backlog_close(struct race_control *control);

/* After a change to each. */
void backlog_save_roster(struct race_control *control);
void backlog_save_meeting(struct race_control *control);
void backlog_save_races(struct race_control *control);

/* Whether the store has every race and meeting as it is now. */
bool backlog_is_empty(const struct race_control *control);

/* For a new race or event. The store's own takes its place, and both then name that race. */
int64_t backlog_provisional_id(struct race_control *control);

/* Takes over the meeting, which may be new or loaded. The one before is kept until it is saved. */
void backlog_replace_meeting(struct race_control *control, struct meeting *meeting);

/* Takes over a race that leaves the track, and empties `stored`. */
void backlog_put_away(struct race_control *control, struct stored_race *stored);

/* The races in memory, the older first; NULL after the last. */
struct stored_race *backlog_race_at(const struct race_control *control, size_t index);

/* Only among those; NULL if it is not. */
struct stored_race *backlog_find_race(const struct race_control *control, int64_t id);

/* The id that the store has given a race since, if it has. */
int64_t backlog_current_id(const struct race_control *control, int64_t id);

/* Takes over a past race that was loaded, in place of the one before. Returns where it is now. */
struct stored_race *backlog_open_race(struct race_control *control, struct stored_race *loaded);

/* Has that race read again when it is next asked for, unless it is unsaved. */
void backlog_close_race(struct race_control *control);

#endif
