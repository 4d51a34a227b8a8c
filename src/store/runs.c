#include "src/store/runs.h"

#include <inttypes.h>
#include <stdlib.h>

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/store/recording_file.h"
#include "src/store/run_columns.h"
#include "src/store/tracks.h"

#define SAME_SPEED_KMH 0.5

static void take_notes(void *notes, sqlite3_stmt *columns)
{
    run_columns_read(notes, &(struct run_check){0}, columns, 0);
}

bool run_open(struct kart_run *run, char sha256[static SHA256_TEXT_SIZE], struct store *store,
              const char *path, struct error *error)
{
    struct file_contents file;
    *run = (struct kart_run){0};
    if (!file_read(path, XRK_SIZE_LIMIT, &file, error))
        return false;
    sha256_of(sha256, file.bytes, file.size);
    const bool decoded = recording_decode(&run->recording, path, file.bytes, file.size, error);
    free(file.bytes);
    if (!decoded)
        return false;
    /* A store that cannot be read says so elsewhere, and the file is worth seeing without it. */
    if (store)
        store_select(store, "SELECT " RUN_COLUMNS " FROM run WHERE sha256 = ?",
                     SQL_VALUES(SQL_TEXT(sha256)), take_notes, &run->notes, NULL);
    kart_run_find_laps(run);
    tracks_assign(store, run);
    return true;
}

struct run_check run_check_of(const struct kart_run *run)
{
    const struct xrk_recording *recording = &run->recording;
    const struct kart_laps *laps = &run->laps;
    const double logged_top_kmh = kart_speed_kmh(laps->speed, kart_whole_range(laps->speed).max);
    struct run_check check = {.has_best = recording->repairs.gps_crossings > 0 ||
                                          (run->track && run->track->line_is_moved),
                              .has_top = logged_top_kmh - laps->top_speed_kmh > SAME_SPEED_KMH,
                              .best_ms = laps->best ? laps->best->lap->duration_ms : 0,
                              .top_speed_kmh = laps->top_speed_kmh};
    size_t samples = 0;
    for (size_t i = 0; i < laps->count; i++)
        check.has_best |= laps->items[i].standing >= LAP_IS_CUT;
    for (size_t i = 0; i < recording->channel_count; i++)
        samples += recording->channels[i].count;
    text_format(check.key, sizeof check.key, "%" PRIu32 " %s %d %d %zu %d %s",
                recording->logger.serial, recording->start, recording->origin_ms,
                recording->duration_ms, samples, recording->condition,
                recording->texts[XRK_DEVICE]);
    return check;
}

bool run_save_notes(struct store *store, const char *sha256, const struct run_notes *notes,
                    struct error *error)
{
    char left_out[LEFT_OUT_LIMIT * sizeof " -2000000000"] = "";
    for (size_t i = 0; i < notes->left_out.count; i++)
        text_append(left_out, sizeof left_out, " %d", notes->left_out.times_ms[i]);
    return store_run(store,
                     "INSERT INTO run (sha256, noted_driver, kart, sprockets, pressures, note, "
                     "left_out) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)"
                     " ON CONFLICT (sha256) DO UPDATE SET noted_driver = ?2, kart = ?3, sprockets "
                     "= ?4, pressures = ?5, note = ?6, left_out = ?7",
                     SQL_VALUES(SQL_TEXT(sha256), SQL_TEXT(notes->fields[NOTE_DRIVER]),
                                SQL_TEXT(notes->fields[NOTE_KART]),
                                SQL_TEXT(notes->fields[NOTE_SPROCKETS]),
                                SQL_TEXT(notes->fields[NOTE_PRESSURES]),
                                SQL_TEXT(notes->fields[NOTE_REMARK]), SQL_TEXT(left_out)),
                     error);
}

bool run_save_check(struct store *store, const char *sha256, const struct run_check *check,
                    struct error *error)
{
    return store_run(store,
                     "INSERT INTO run (sha256, run_key, sound_best_ms, sound_top_kmh) VALUES (?1, "
                     "?2, nullif(?3, -1), nullif(?4, -1))"
                     " ON CONFLICT (sha256) DO UPDATE SET run_key = ?2, sound_best_ms = nullif(?3, "
                     "-1), sound_top_kmh = nullif(?4, -1)",
                     SQL_VALUES(SQL_TEXT(sha256), SQL_TEXT(check->key),
                                SQL_INT(check->has_best ? check->best_ms : -1),
                                SQL_REAL(check->has_top ? check->top_speed_kmh : -1)),
                     error);
}

struct reference_loading {
    const struct store *store;
    struct reference_lap *reference;
};

static void take_reference(void *context, sqlite3_stmt *columns)
{
    const struct reference_loading *loading = context;
    char *path = store_path(loading->store, column_text(columns, 0));
    text_copy(loading->reference->path, sizeof loading->reference->path, path);
    free(path);
    column_copy(loading->reference->name, sizeof loading->reference->name, columns, 1);
    loading->reference->time_ms = sqlite3_column_int(columns, 2);
}

bool reference_lap_load(struct store *store, struct reference_lap *reference, struct error *error)
{
    *reference = (struct reference_lap){0};
    return store_select(store, "SELECT file, name, time_ms FROM reference_lap WHERE file <> ''",
                        NULL, take_reference, &(struct reference_loading){store, reference}, error);
}

bool reference_lap_save(struct store *store, const struct reference_lap *reference,
                        struct error *error)
{
    return store_run(
        store, "REPLACE INTO reference_lap (rowid, file, name, time_ms) VALUES (1, ?, ?, ?)",
        SQL_VALUES(SQL_TEXT(*reference->path ? store_relative_path(store, reference->path) : ""),
                   SQL_TEXT(reference->name), SQL_INT(reference->time_ms)),
        error);
}
