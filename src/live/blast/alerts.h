/* Decides which new events and which states of a unit somebody must be told about. They are logged
 * with or without a command to tell. */
#ifndef LIVE_BLAST_ALERTS_H
#define LIVE_BLAST_ALERTS_H

#include "src/live/app.h"
#include "src/settings/settings.h"
#include "src/store/events.h"
#include "src/store/seismographs.h"

#define ALERT_OPTIONS "alert alert-battery alert-memory"

extern const struct setting_group alert_settings;

struct alerts;

struct alerts *alerts_open(struct app *app);
/* Delivers what is pending first. False if some is left. */
bool alerts_finish(struct alerts *alerts, struct error *error);
void alerts_close(struct alerts *alerts);

/* Call it in the transaction that stores the event, so that neither is kept without the other. A
 * download has 0 for its call. */
bool alerts_judge_event(struct alerts *alerts, const struct stored_event *event, int64_t call_id,
                        struct error *error);

/* How a unit was left by a download or a call. */
struct unit_state {
    const char *serial;
    const struct minimate_status *status;
    bool was_read;      /* or found not to be readable; a lost link shows neither */
    const char *unread; /* why a record of it cannot be had; or NULL */
    int64_t call_id;
};

void alerts_judge_unit(struct alerts *alerts, const struct unit_state *state);
/* For whoever takes the calls: from now on, a unit that stays away raises one. */
void alerts_watch_for_silence(struct alerts *alerts);

#endif
