/* `pitwall history` and `pitwall export`, and what a kind of stored result gives them. */
#ifndef CLI_STORED_H
#define CLI_STORED_H

#include "src/cli/show.h"

#define EVENT_FILTER_OPTIONS "serial since until above triggers matching site"

/* The functions say why they fail. `which` names one entry, such as a day. */
struct stored_kind {
    const char *name;
    const char *which, *summary; /* for the help */
    const char *options;         /* that have an effect, with spaces between; optional */
    const char *export_options;  /* if those differ for `export` */
    bool is_summary;             /* of another kind, and so no part of the list of everything */
    void (*add_settings)(struct settings *settings); /* optional */
    /* Appends an object to `list` for each entry, or with a NULL list prints a line. */
    enum exit_status (*list)(const struct app *app, json_t *list);
    enum exit_status (*show)(const struct app *app, const char *which);
    unsigned formats; /* a bit for each that `write` takes */
    export_fn *write; /* with a NULL `which`, every entry */
    enum exit_status (*write_several)(const struct invocation *invocation); /* optional */
};

extern const struct stored_kind stored_races, stored_meetings, stored_seasons, stored_shots,
    stored_gapping, stored_drills, stored_recordings, stored_karts, stored_events, stored_intervals,
    stored_units, stored_calls, stored_alerts, stored_erasures;

struct listing;
/* Sets the store, and the choices and the filter that the flags ask for. Says why it fails. */
bool event_listing_prepare(struct listing *listing, const struct app *app, const char *serial);

struct recording;

/* By its number or name, or as "latest". Says why it fails. Free its path either way. */
bool find_stored_recording(const struct app *app, const char *which, struct recording *found);

#endif
