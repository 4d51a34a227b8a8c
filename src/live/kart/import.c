#include "src/live/kart/import.h"

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/link/job.h"
#include "src/store/recording_file.h"
#include "src/store/recording_paths.h"

#include <string.h>

struct kart_import {
    struct app *app;
    struct kart_import_listener listener;
    struct recording_paths sources;
    size_t next;
    char *folder;
    bool is_cancelled;

    /* The job's, while there is one. */
    struct job *job;
    void (*after_job)(void *import);
    struct draft *draft;
    struct recording recording, twin;
    bool was_there;
    struct error problem;
};

static void describe(struct recording *recording, const char *path,
                     const struct recording_summary *summary)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    *recording = (struct recording){.serial = summary->serial,
                                    .laps = summary->laps,
                                    .best_ms = summary->best_ms,
                                    .duration_ms = summary->duration_ms,
                                    .top_speed_kmh = summary->top_speed_kmh,
                                    .state = recording_state_of(summary->condition),
                                    .is_imported = true};
    text_clean(recording->name, sizeof recording->name, name, strlen(name));
    text_copy(recording->start, sizeof recording->start, summary->start);
    text_copy(recording->logger, sizeof recording->logger, summary->device);
    text_copy(recording->driver, sizeof recording->driver, summary->driver);
    text_copy(recording->track, sizeof recording->track, summary->track);
    text_copy(recording->vehicle, sizeof recording->vehicle, summary->vehicle);
}

static void make_draft(void *context)
{
    struct kart_import *import = context;
    const char *path = import->sources.paths[import->next];
    struct file_contents file;
    struct xrk_recording decoded;
    struct recording_summary summary;
    if (import->next == 0)
        drafts_sweep(import->folder);
    if (!file_read(path, XRK_SIZE_LIMIT, &file, &import->problem))
        return;
    if (recording_decode(&decoded, path, file.bytes, file.size, &import->problem)) {
        recording_summarise(&summary, &decoded);
        xrk_recording_free(&decoded);
        describe(&import->recording, path, &summary);
        import->recording.size = (uint32_t)file.size;
        import->draft = draft_open(import->folder, &import->problem);
        if (import->draft)
            draft_write(import->draft, file.bytes, file.size, &import->problem);
    }
    free(file.bytes);
}

static void publish(void *context)
{
    struct kart_import *import = context;
    import->was_there = import->twin.copy.path && copy_check(&import->twin.copy, NULL);
    if (import->was_there)
        return;
    /* A twin whose file is lost gets it back. */
    recording_publish(import->twin.id ? &import->twin : &import->recording, import->draft,
                      &import->problem);
    import->draft = NULL;
}

static void run(struct kart_import *import, void (*work)(void *), void (*then)(void *))
{
    import->after_job = then;
    import->job = app_start_storing_job(import->app, work, then, import);
}

static void on_drafted(void *context);

static void on_file_done(void *context)
{
    struct kart_import *import = context;
    const struct kart_import_listener listener = import->listener;
    struct recording *recording = import->twin.id ? &import->twin : &import->recording;
    bool ok =
        !*import->problem.text &&
        (import->was_there || recordings_save(import->app->store, recording, &import->problem));
    listener.each(listener.context,
                  &(struct kart_import_result){import->sources.paths[import->next++],
                                               ok ? recording : NULL, import->was_there,
                                               import->problem.text});
    draft_discard(import->draft);
    free(import->recording.copy.path);
    free(import->twin.copy.path);
    import->draft = NULL;
    import->recording = import->twin = (struct recording){0};
    import->problem = (struct error){""};
    import->was_there = false;
    if (import->next < import->sources.count && !import->is_cancelled) {
        run(import, make_draft, on_drafted);
        return;
    }
    recording_paths_free(&import->sources);
    free(import->folder);
    free(import);
    listener.finished(listener.context);
}

static void take_twin(void *context, struct recording *recording)
{
    struct kart_import *import = context;
    free(import->twin.copy.path);
    import->twin = *recording;
}

static void on_drafted(void *context)
{
    struct kart_import *import = context;
    char sha256[SHA256_TEXT_SIZE];
    if (import->is_cancelled)
        error_set(&import->problem, "cancelled");
    if (!*import->problem.text) {
        draft_sha256(import->draft, sha256);
        recordings_with_hash(import->app->store, sha256, take_twin, import, &import->problem);
    }
    if (*import->problem.text)
        on_file_done(import);
    else
        run(import, publish, on_file_done);
}

struct kart_import *kart_import_start(struct app *app, const char *const *paths, size_t count,
                                      const struct kart_import_listener *listener,
                                      struct error *error)
{
    struct recording_paths sources = {0};
    for (size_t i = 0; i < count; i++) {
        if (!recording_paths_add(&sources, paths[i], error)) {
            recording_paths_free(&sources);
            return NULL;
        }
    }
    if (sources.count == 0) {
        error_set(error, "there is no .xrk, .xrz or .hrz file there; name a file or its folder");
        return NULL;
    }
    struct kart_import *import = xcalloc(1, sizeof *import);
    import->app = app;
    import->listener = *listener;
    import->sources = sources;
    import->folder = store_path(app->store, RECORDINGS_FOLDER);
    run(import, make_draft, on_drafted);
    return import;
}

void kart_import_cancel(struct kart_import *import)
{
    import->is_cancelled = true;
}

void kart_import_join(struct kart_import *import)
{
    if (!import)
        return;
    kart_import_cancel(import);
    job_join(import->job);
    import->after_job(import);
}
