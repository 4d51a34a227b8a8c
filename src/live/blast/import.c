#include "src/live/blast/import.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/link/job.h"
#include "src/store/archive_event.h"
#include "src/store/archive_walk.h"
#include "src/store/transaction.h"

#define IMPORT_FOLDER "events/imported"
#define BATCH_US (500 * US_PER_MS)

enum {
    BATCH_EVENTS = 1000
};

struct event_import {
    struct app *app;
    struct event_import_listener listener;
    struct progress progress;
    struct job *job;
    atomic_bool is_cancelled;
    /* The job's, while there is one. */
    char **paths;
    size_t path_count;
    struct store *store;
    struct archive_walk *walk;
    uint64_t done_bytes, total_bytes;
    bool is_measured, is_done;
    struct stored_event *batch;
    size_t batch_count;
    struct buffer remarks; /* each ends with a NUL */
    struct event_import_counts counts;
    struct error problem;
};

static void measure(struct event_import *import)
{
    struct archive_walk *walk = archive_walk_open(import->paths, import->path_count);
    for (struct archive_file file; !import->is_cancelled && archive_walk_next(walk, &file);
         free(file.path))
        import->total_bytes += file.size;
    archive_walk_close(walk);
    import->is_measured = true;
}

/* The name holds the hash, so all that can be in its place is what a killed import left. A batch is
 * flushed as a whole, before any of it has a row. */
static bool write_file(struct event_import *import, struct archive_event *event)
{
    struct stored_event *row = &event->row;
    char stem[EVENT_FILE_SIZE], name[EVENT_FILE_SIZE];
    text_file_name(name, sizeof name, events_stem(stem, row->serial, row->time_s));
    text_format(row->file, sizeof row->file, IMPORT_FOLDER "/%s-%.16s.event", name,
                row->file_sha256);
    char *path = store_path(import->store, row->file);
    const int fd = open(path, O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    bool ok = fd >= 0 && write_all(fd, event->file.bytes, event->file.size) &&
              ftruncate(fd, (off_t)event->file.size) == 0;
    if (!ok)
        error_from_errno(&import->problem, path, errno);
    if (fd >= 0 && close(fd) != 0)
        ok = fail_errno(&import->problem, path, errno);
    free(path);
    return ok;
}

/* Blastware's export replaces our unchecked reading of the binary file, and a lost copy is
 * restored. */
static bool improves_on(const struct event_import *import, const struct stored_event *event,
                        const struct stored_event *known)
{
    char *path = store_path(import->store, known->file);
    const bool is_lost = access(path, F_OK) != 0;
    free(path);
    return known->is_imported && (is_lost || (event->digest.check == BLAST_VERIFIED &&
                                              known->digest.check != BLAST_VERIFIED &&
                                              strcmp(event->file_sha256, known->file_sha256) != 0));
}

static void take_event(struct event_import *import, struct archive_event *event)
{
    struct stored_event known;
    import->counts.compared += event->was_compared;
    import->counts.agreed += event->agrees;
    import->counts.unreadable += !event->was_compared && *event->remark.text;
    if (!events_find_same(import->store, &event->row, &known, &import->problem))
        return;
    if (known.id != 0 && !improves_on(import, &event->row, &known))
        import->counts.known++;
    else if (write_file(import, event))
        import->batch[import->batch_count++] = event->row;
}

static void take_file(struct event_import *import, const struct archive_file *file)
{
    struct archive_event event = {0};
    const enum archive_content content =
        file->code == 0 ? archive_event_read(&event, file->path, file->is_named)
                        : ARCHIVE_UNREADABLE;
    if (file->code != 0)
        error_from_errno(&event.remark, file->path, file->code);
    if (*event.remark.text)
        buffer_append(&import->remarks, event.remark.text, strlen(event.remark.text) + 1);
    import->counts.skipped += content == ARCHIVE_OTHER;
    import->counts.unreadable += content == ARCHIVE_UNREADABLE;
    import->done_bytes += file->size;
    if (content == ARCHIVE_EVENT)
        take_event(import, &event);
    buffer_free(&event.file);
}

static bool flush_files(const char *folder, struct error *error)
{
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const bool ok = (fd >= 0 && syncfs(fd) == 0) || fail_errno(error, folder, errno);
    close_quietly(&fd);
    return ok;
}

/* One batch may hold an event twice. */
static bool enter_event(struct event_import *import, struct stored_event *event,
                        struct event_import_counts *counts)
{
    struct stored_event known;
    if (!events_find_same(import->store, event, &known, &import->problem))
        return false;
    ++*(known.id == 0 ? &counts->added : &counts->known);
    if (known.id == 0)
        return events_insert(import->store, event, &import->problem);
    event->id = known.id;
    if (improves_on(import, event, &known))
        return events_replace_file(import->store, event, &import->problem);
    char *path = store_path(import->store, event->file);
    if (strcmp(known.file, event->file) != 0)
        unlink(path);
    free(path);
    return true;
}

static void enter_batch(struct event_import *import, const char *folder)
{
    struct event_import_counts counts = import->counts;
    bool ok = flush_files(folder, &import->problem) && store_begin(import->store, &import->problem);
    for (size_t i = 0; ok && i < import->batch_count; i++)
        ok = enter_event(import, &import->batch[i], &counts);
    if (store_end(import->store, ok, &import->problem))
        import->counts = counts;
    import->batch_count = 0;
}

static void step(void *context)
{
    struct event_import *import = context;
    const int64_t end_us = monotonic_us() + BATCH_US;
    if (!import->store)
        return;
    if (!import->is_measured) {
        measure(import);
        return;
    }
    char *folder = store_path(import->store, IMPORT_FOLDER);
    folder_make(folder, &import->problem);
    while (!*import->problem.text && !import->is_cancelled && !import->is_done &&
           import->batch_count < BATCH_EVENTS && monotonic_us() < end_us) {
        struct archive_file file;
        import->is_done = !archive_walk_next(import->walk, &file);
        if (!import->is_done) {
            take_file(import, &file);
            free(file.path);
        }
    }
    if (import->batch_count > 0)
        enter_batch(import, folder);
    free(folder);
}

static void finish(struct event_import *import)
{
    const struct event_import_listener listener = import->listener;
    const struct event_import_counts counts = import->counts;
    struct error problem = import->problem;
    if (!import->is_done && !*problem.text)
        error_set(&problem, "it was cancelled");
    archive_walk_close(import->walk);
    store_close(import->store);
    for (size_t i = 0; i < import->path_count; i++)
        free(import->paths[i]);
    free(import->paths);
    free(import->batch);
    buffer_free(&import->remarks);
    free(import);
    listener.finished(listener.context, &counts, *problem.text ? problem.text : NULL);
}

static void on_stepped(void *context)
{
    struct event_import *import = context;
    const char *remarks = buffer_text(&import->remarks);
    for (size_t at = 0; at < import->remarks.size; at += strlen(remarks + at) + 1)
        import->listener.remark(import->listener.context, remarks + at);
    buffer_clear(&import->remarks);
    import->progress.total_bytes = import->total_bytes;
    progress_update(&import->progress, import->done_bytes, monotonic_us());
    text_format(import->progress.subject, sizeof import->progress.subject, "Importing, %zu events",
                import->counts.added + import->counts.known);
    import->app->changed |= TOPIC_BLAST;
    if (import->is_done || import->is_cancelled || *import->problem.text)
        finish(import);
    else
        import->job = job_start(import->app->loop, step, on_stepped, import);
}

struct event_import *event_import_start(struct app *app, const char *const *paths, size_t count,
                                        const struct event_import_listener *listener)
{
    struct event_import *import = xcalloc(1, sizeof *import);
    import->app = app;
    import->listener = *listener;
    import->paths = xcalloc(count, sizeof *import->paths);
    for (; import->path_count < count; import->path_count++)
        import->paths[import->path_count] = xstrdup(paths[import->path_count]);
    import->walk = archive_walk_open(import->paths, count);
    import->batch = xcalloc(BATCH_EVENTS, sizeof *import->batch);
    import->store = store_open_beside(app->store, &import->problem);
    progress_start(&import->progress, "Counting the files", 0, monotonic_us());
    import->job = job_start(app->loop, step, on_stepped, import);
    return import;
}

const struct progress *event_import_progress(const struct event_import *import)
{
    return &import->progress;
}

void event_import_cancel(struct event_import *import)
{
    import->is_cancelled = true;
}

void event_import_join(struct event_import *import)
{
    if (!import)
        return;
    event_import_cancel(import);
    job_join(import->job);
    on_stepped(import);
}

char *event_import_summary(char out[static ERROR_SIZE], const struct event_import_counts *counts)
{
    text_format(out, ERROR_SIZE, "Imported %zu event%s", counts->added, plural(counts->added));
    if (counts->known > 0)
        text_append(out, ERROR_SIZE, "; %zu stored already", counts->known);
    if (counts->unreadable > 0)
        text_append(out, ERROR_SIZE, "; %zu file%s NOT READ", counts->unreadable,
                    plural(counts->unreadable));
    if (counts->skipped > 0)
        text_append(out, ERROR_SIZE, "; %zu other file%s skipped", counts->skipped,
                    plural(counts->skipped));
    if (counts->compared > 0)
        text_append(out, ERROR_SIZE, "; %zu of %zu agree with their exports", counts->agreed,
                    counts->compared);
    return out;
}
