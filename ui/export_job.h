/* Writes a pane's export off the loop, and tells the user how it went. */
#ifndef UI_EXPORT_JOB_H
#define UI_EXPORT_JOB_H

#include "src/live/app.h"

struct export_job {
    /* On the job's thread. Returns the new file's path, for free(), or NULL. */
    char *(*write)(void *source, const char *folder, struct error *error);
    void (*release)(void *source);
    void *source; /* must share nothing with the loop */
    void (*describe)(const void *source, char *out, size_t size); /* what it wrote; optional */
};

/* Takes over the folder's path and the source. */
void export_job_start(struct app *app, char *folder, struct export_job job);

#endif
