/* Copies recordings from anywhere on disk into the library, one after the other, in jobs. */
#ifndef LIVE_KART_IMPORT_H
#define LIVE_KART_IMPORT_H

#include "src/live/app.h"
#include "src/store/recordings.h"

struct kart_import_result {
    const char *source;
    const struct recording *recording; /* NULL if it failed */
    bool was_there; /* the library had these very bytes, or the same run in another file */
    const char *problem;
};

struct kart_import_listener {
    void (*each)(void *context, const struct kart_import_result *result);
    void (*finished)(void *context); /* the import is gone by then */
    void *context;
};

struct kart_import;

/* A folder stands for the recordings in it and below it. NULL if that leaves nothing to do. */
struct kart_import *kart_import_start(struct app *app, const char *const *paths, size_t count,
                                      const struct kart_import_listener *listener,
                                      struct error *error);

/* Finishes after the file that is under way. */
void kart_import_cancel(struct kart_import *import);

/* The same, but waits for it. NULL does nothing. */
void kart_import_join(struct kart_import *import);

#endif
