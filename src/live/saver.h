/* Sees work into the store. What a full disk, another program's lock or a failed open turns away
 * waits in its owner's memory, and is tried again until it is taken. */
#ifndef LIVE_SAVER_H
#define LIVE_SAVER_H

#include "src/live/app.h"

/* One kind of work. Its owner sets the first members, and zeroes the rest. */
struct work {
    /* May leave some for the next call, so as not to hold the loop. */
    bool (*save)(void *context, struct error *error);
    /* Writes what is unsaved, such as "2 races", or else leaves `out` empty. */
    void (*describe)(const void *context, char *out, size_t size);
    /* Optional: writes that to another store, and still counts it unsaved. */
    bool (*copy)(void *context, struct store *other, struct error *error);
    /* Optional: the real store has replaced a stand-in. */
    void (*reopened)(void *context);
    const char *trouble; /* begins the warning */
    void *context;

    struct work *next;
    struct error problem;
    int64_t failing_since_us;
    bool was_told, is_copied;
};

/* For a front end whose loop must not wait: flushes leave the loop, and a stand-in is replaced as
 * soon as the database opens. */
void saver_start(struct app *app);

void saver_add(struct app *app, struct work *work);
void saver_remove(struct app *app, struct work *work);

/* After each change, and before it is shown. */
void saver_save(struct app *app, struct work *work);

/* For a row that has no owner: writes it now, or once another program's lock has gone. Any other
 * failure gets a warning. The values are copied. */
typedef bool row_writer(struct store *store, void *values, struct error *error);
void saver_write_row(struct app *app, row_writer *write, const void *values, size_t size,
                     const char *trouble);

/* Why the latest commits may not be on the disk, or NULL. */
const char *saver_disk_problem(const struct app *app);

/* A word or two for the screen, or NULL if all is well. */
const char *saver_banner(const struct app *app);

/* Whether ending now would lose anything; if so, says what and why. */
bool saver_would_lose(const struct app *app, struct error *loss);

/* Writes the unsaved work to another store, after which it no longer counts as lost. */
bool saver_copy_to(struct app *app, struct store *other, struct error *error);

/* The user will do without the unsaved work, so the end waits for no lock. */
void saver_give_up(struct app *app);

/* Makes the last try, waiting for the disk. From then on the store waits. Returns whether nothing
 * is lost, as often as it is called. */
bool saver_finish(struct app *app, struct error *loss);

void saver_close(struct app *app);

#endif
