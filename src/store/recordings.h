/* The library of kart recordings: a row for each, and its file in a folder beside the database. */
#ifndef STORE_RECORDINGS_H
#define STORE_RECORDINGS_H

#include "proto/mychron/list.h"
#include "proto/xrk/container.h"
#include "src/base/clock.h"
#include "src/kart/units.h"
#include "src/store/copy.h"
#include "src/store/runs.h"
#include "src/store/store.h"

#define RECORDINGS_FOLDER "recordings"

enum {
    RECORDING_TEXT_SIZE = 80,
    RECORDING_STEM_SIZE = MYCHRON_TIME_SIZE + RECORDING_TEXT_SIZE + 16
};

/* Stored as numbers. From RECORDING_CUT_SHORT on, the copy is verified. */
enum recording_state {
    RECORDING_NEW,        /* no copy */
    RECORDING_UNREADABLE, /* no copy, as the logger refused to give it */
    RECORDING_DAMAGED,    /* the copy is what the logger holds, and that fails its checksum */
    RECORDING_CUT_SHORT,  /* the logger never finished it */
    RECORDING_WHOLE
};

/* Texts are printable UTF-8. */
struct recording {
    int64_t id; /* 0 until it is stored */
    char name[RECORDING_TEXT_SIZE];
    uint32_t size;                 /* as it is listed; the copy has the size of the file */
    char start[MYCHRON_TIME_SIZE]; /* on the logger's clock; "" if unknown */
    char logger[RECORDING_TEXT_SIZE];
    uint32_t serial; /* 0 if unknown */

    char driver[RECORDING_TEXT_SIZE], track[RECORDING_TEXT_SIZE], vehicle[RECORDING_TEXT_SIZE];
    int laps;                     /* -1 if unknown */
    int32_t best_ms, duration_ms; /* 0 if unknown */
    double top_speed_kmh;         /* NAN if unknown */

    struct copy copy; /* the recording owns the path */
    enum recording_state state;
    bool is_imported, is_erased;
    int64_t stored_us; /* when the copy was last known to be sound */

    char sort_time[MYCHRON_TIME_SIZE]; /* about when it was, if `start` cannot be believed */
    struct run_notes notes;
    struct run_check check;
};

/* A recording as a logger lists it. */
void recording_from_row(struct recording *recording, const struct mychron_row *row);

/* With a path of its own. */
struct recording recording_duplicate(const struct recording *recording);

/* Makes it new again; the file is left alone. */
void recording_forget_copy(struct recording *recording);

/* Orders by name, then by the rest of what a list tells. The serial number is left to the caller,
 * as it is not always known. */
int recording_compare(const struct recording *left, const struct recording *right);

/* These are what a list shows: the team's notes and the analysis win over the logger's summary. */
const char *recording_driver(const struct recording *recording);
const char *recording_kart(const struct recording *recording);
int32_t recording_best_ms(const struct recording *recording);
double recording_top_speed_kmh(const struct recording *recording);
/* Written as `start` is, to order runs by. */
const char *recording_time(const struct recording *recording);
bool recording_clock_was_unset(const struct recording *recording);

enum recording_state recording_state_of(enum xrk_condition condition);
bool recording_is_verified(const struct recording *recording);

/* "new", "downloaded", "erased", "imported", "cut short", "damaged" or "unreadable". */
const char *recording_status(const struct recording *recording);

/* Its figures as a list shows them; empty where they are unknown. */
struct recording_texts {
    char date[MYCHRON_TIME_SIZE], laps[12], best[TIME_TEXT_SIZE], top_speed[12], size[16];
};

void recording_texts(struct recording_texts *texts, const struct recording *recording,
                     enum kart_units units);

/* "2026-01-25_1321_a_0079", so that files sort by date and namesakes differ. Returns `out`. */
char *recording_stem(char out[static RECORDING_STEM_SIZE], const struct recording *recording);

/* Gives the draft its name, and makes it the recording's copy. If a killed pitwall got that far and
 * no further, its file is taken instead. It waits for the disk, and may run in a job. The draft is
 * freed either way. */
bool recording_publish(struct recording *recording, struct draft *draft, struct error *error);

/* Sets the id. A row that has a copy is only ever brought up to date by the same bytes: other bytes
 * get a row beside it. */
bool recordings_save(struct store *store, struct recording *recording, struct error *error);

/* `file` is as the erase log has it. */
bool recordings_mark_erased(struct store *store, const char *name, const char *file,
                            struct error *error);

/* A time of 0 has the copy read again before it is next believed. */
bool recordings_mark_checked(struct store *store, int64_t id, int64_t wall_us, struct error *error);

/* `visit` takes over each recording. They come oldest first. */
typedef void recording_visitor(void *context, struct recording *recording);
bool recordings_each(struct store *store, recording_visitor *visit, void *context,
                     struct error *error);
bool recordings_of_run(struct store *store, const char *run_key, recording_visitor *visit,
                       void *context, struct error *error);
/* Those of the same day, with as many laps and the same best. */
bool recordings_timed_like(struct store *store, const struct recording *recording,
                           recording_visitor *visit, void *context, struct error *error);
bool recordings_with_hash(struct store *store, const char *sha256, recording_visitor *visit,
                          void *context, struct error *error);

#endif
