#include "src/live/kart/import.h"

#include "src/base/files.h"
#include "src/base/period.h"
#include "src/base/text.h"
#include "src/kart/aim_csv.h"
#include "src/link/job.h"
#include "src/store/recording_file.h"
#include "src/store/recording_paths.h"

#include <string.h>
#include <strings.h>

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
    bool is_csv, twin_has_other_bytes;
    bool was_there;
    struct error problem;
};

static void describe(struct recording *recording, const char *path, const struct kart_run *run)
{
    const struct xrk_recording *file = &run->recording;
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    *recording =
        (struct recording){.serial = file->logger.serial,
                           .laps = (int)file->lap_count,
                           .best_ms = run->laps.best ? run->laps.best->lap->duration_ms : 0,
                           .duration_ms = file->duration_ms,
                           .top_speed_kmh = run->laps.top_speed_kmh,
                           .state = recording_state_of(file->condition),
                           .is_imported = true,
                           .check = run_check_of(run)};
    text_clean(recording->name, sizeof recording->name, name, strlen(name));
    text_copy(recording->start, sizeof recording->start, file->start);
    text_copy(recording->logger, sizeof recording->logger, file->texts[XRK_DEVICE]);
    text_copy(recording->driver, sizeof recording->driver, file->texts[XRK_DRIVER]);
    text_copy(recording->track, sizeof recording->track, file->texts[XRK_TRACK]);
    text_copy(recording->vehicle, sizeof recording->vehicle, file->texts[XRK_VEHICLE]);
    /* The satellites know the time even if the logger does not. */
    if (recording_clock_was_unset(recording))
        format_civil_time(
            recording->sort_time, sizeof recording->sort_time,
            civil_seconds(file->utc_ms > 0 ? file->utc_ms * US_PER_MS : wall_clock_us()));
}

static void make_draft(void *context)
{
    struct kart_import *import = context;
    const char *path = import->sources.paths[import->next];
    struct file_contents file;
    struct kart_run run = {0};
    if (import->next == 0)
        drafts_sweep(import->folder);
    if (!file_read(path, XRK_SIZE_LIMIT, &file, &import->problem))
        return;
    if (recording_decode(&run.recording, path, file.bytes, file.size, &import->problem)) {
        kart_run_find_laps(&run);
        describe(&import->recording, path, &run);
        kart_run_free(&run);
        import->recording.size = (uint32_t)file.size;
        import->is_csv = aim_csv_recognise(file.bytes, file.size);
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
    /* A twin whose file is lost gets it back, if these are its bytes. */
    if (import->twin_has_other_bytes) {
        free(import->twin.copy.path);
        import->twin = (struct recording){0};
    }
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

/* Only Race Studio's copy of a run has the names that were typed when it was downloaded. */
static bool take_over_names(struct kart_import *import)
{
    struct recording *twin = &import->twin;
    const struct recording *copy = &import->recording;
    const bool lacks_driver = !*recording_driver(twin) && *copy->driver;
    const bool lacks_kart = !*recording_kart(twin) && *copy->vehicle;
    if (lacks_driver)
        notes_set(&twin->notes, NOTE_DRIVER, copy->driver, NULL);
    if (lacks_kart)
        notes_set(&twin->notes, NOTE_KART, copy->vehicle, NULL);
    return (!lacks_driver && !lacks_kart) ||
           run_save_notes(import->app->store, twin->copy.sha256, &twin->notes, &import->problem);
}

static void on_file_done(void *context)
{
    struct kart_import *import = context;
    const struct kart_import_listener listener = import->listener;
    struct recording *recording = import->twin.id ? &import->twin : &import->recording;
    bool ok =
        !*import->problem.text &&
        (import->was_there ? take_over_names(import)
                           : recordings_save(import->app->store, recording, &import->problem));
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
    import->was_there = import->twin_has_other_bytes = false;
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

static bool may_be_same(const char *one, const char *other)
{
    return !*one || !*other || strcmp(one, other) == 0;
}

/* A logger's file and Race Studio's copy of it share their name, but not their ending. */
static bool are_one_files_forms(const char *one, const char *other)
{
    const size_t stem = strcspn(one, ".");
    return strncmp(one, other, stem + 1) == 0 && strcasecmp(one + stem, other + stem) != 0;
}

static void take_same_run(void *context, struct recording *recording)
{
    struct kart_import *import = context;
    const struct recording *copy = &import->recording;
    if (!import->twin.id && (are_one_files_forms(copy->name, recording->name) ||
                             (may_be_same(copy->driver, recording->driver) &&
                              may_be_same(copy->vehicle, recording->vehicle) &&
                              may_be_same(copy->track, recording->track)))) {
        import->twin = *recording;
        import->twin_has_other_bytes = true;
    } else {
        free(recording->copy.path);
    }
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
    if (!*import->problem.text && !import->twin.id)
        recordings_of_run(import->app->store, import->recording.check.key, take_same_run, import,
                          &import->problem);
    /* An export tells nothing that its recording does not. The reverse is not so. */
    if (!*import->problem.text && !import->twin.id && import->is_csv)
        recordings_timed_like(import->app->store, &import->recording, take_same_run, import,
                              &import->problem);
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
        error_set(error, "there is no .xrk, .xrz, .hrz or Race Studio .csv file there; name a file "
                         "or its folder");
        return NULL;
    }
    recording_paths_put_csv_last(&sources);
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
