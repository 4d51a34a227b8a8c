#include "src/store/recordings.h"

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/store/run_columns.h"

#include <math.h>
#include <string.h>

#define COLUMNS                                                                               \
    "name, size, start, logger, serial, driver, track, vehicle, laps, best_ms, duration_ms, " \
    "top_speed_kmh, file, sha256, state, imported, stored_us, erased, id, file_size, sort_time"
#define SELECT_RECORDINGS \
    "SELECT " COLUMNS ", " RUN_COLUMNS " FROM recording LEFT JOIN run USING (sha256) "

enum {
    HOUR_AT = sizeof "2026-01-25",
    MINUTE_AT = sizeof "2026-01-25T13"
};

static bool is_dated(const struct recording *recording)
{
    return strlen(recording->start) == MYCHRON_TIME_SIZE - 1;
}

static void set_text(char out[static RECORDING_TEXT_SIZE], const char *untrusted)
{
    char clean[RECORDING_TEXT_SIZE];
    text_clean(clean, sizeof clean, untrusted, strlen(untrusted));
    text_copy(out, RECORDING_TEXT_SIZE, text_trim(clean));
}

void recording_from_row(struct recording *recording, const struct mychron_row *row)
{
    *recording = (struct recording){.size = row->size,
                                    .laps = row->laps,
                                    .best_ms = row->best_ms,
                                    .duration_ms = row->duration_ms,
                                    .top_speed_kmh = row->top_speed_kmh};
    text_copy(recording->start, sizeof recording->start, row->start);
    set_text(recording->name, row->name);
    set_text(recording->logger, row->logger);
    set_text(recording->driver, row->driver);
    set_text(recording->track, row->track);
    set_text(recording->vehicle, row->vehicle);
}

struct recording recording_duplicate(const struct recording *recording)
{
    struct recording twin = *recording;
    twin.copy.path = recording->copy.path ? xstrdup(recording->copy.path) : NULL;
    return twin;
}

void recording_forget_copy(struct recording *recording)
{
    free(recording->copy.path);
    recording->copy.path = NULL;
    recording->state = RECORDING_NEW;
    recording->notes = (struct run_notes){0};
    recording->check = (struct run_check){0};
}

int recording_compare(const struct recording *left, const struct recording *right)
{
    const char *const texts[][2] = {{left->name, right->name},
                                    {left->start, right->start},
                                    {left->logger, right->logger},
                                    {left->driver, right->driver},
                                    {left->track, right->track}};
    const int64_t numbers[][2] = {{left->size, right->size},
                                  {left->laps, right->laps},
                                  {left->best_ms, right->best_ms},
                                  {left->duration_ms, right->duration_ms}};
    int order = 0;
    for (size_t i = 0; order == 0 && i < COUNT_OF(texts); i++)
        order = strcmp(texts[i][0], texts[i][1]);
    for (size_t i = 0; order == 0 && i < COUNT_OF(numbers); i++)
        order = (numbers[i][0] > numbers[i][1]) - (numbers[i][0] < numbers[i][1]);
    return order;
}

const char *recording_driver(const struct recording *recording)
{
    return *recording->notes.fields[NOTE_DRIVER] ? recording->notes.fields[NOTE_DRIVER]
                                                 : recording->driver;
}

const char *recording_kart(const struct recording *recording)
{
    return notes_kart(&recording->notes, recording->logger, recording->vehicle);
}

int32_t recording_best_ms(const struct recording *recording)
{
    return recording->check.has_best ? recording->check.best_ms : recording->best_ms;
}

double recording_top_speed_kmh(const struct recording *recording)
{
    return recording->check.has_top ? recording->check.top_speed_kmh : recording->top_speed_kmh;
}

const char *recording_time(const struct recording *recording)
{
    return *recording->sort_time ? recording->sort_time : recording->start;
}

/* An unset clock starts on 29 November 2015, and does not get far before the logger is off. */
bool recording_clock_was_unset(const struct recording *recording)
{
    return strcmp(recording->start, "2001") < 0 ||
           (strcmp(recording->start, "2015-11-29") > 0 && strcmp(recording->start, "2015-12") < 0);
}

enum recording_state recording_state_of(enum xrk_condition condition)
{
    if (condition == XRK_WHOLE)
        return RECORDING_WHOLE;
    return condition == XRK_CUT_SHORT ? RECORDING_CUT_SHORT : RECORDING_DAMAGED;
}

bool recording_is_verified(const struct recording *recording)
{
    return recording->copy.path && recording->state >= RECORDING_CUT_SHORT;
}

const char *recording_status(const struct recording *recording)
{
    static const char *const names[] = {"new", "unreadable", "damaged", "cut short", "downloaded"};
    if (recording->is_erased)
        return "erased";
    return recording->is_imported && recording->state == RECORDING_WHOLE ? "imported"
                                                                         : names[recording->state];
}

void recording_texts(struct recording_texts *texts, const struct recording *recording,
                     enum kart_units units)
{
    *texts = (struct recording_texts){0};
    if (is_dated(recording))
        text_format(texts->date, sizeof texts->date, "%.10s %.5s", recording->start,
                    recording->start + HOUR_AT);
    if (recording->laps >= 0)
        text_format(texts->laps, sizeof texts->laps, "%d", recording->laps);
    if (recording_best_ms(recording) > 0)
        format_duration(texts->best, recording_best_ms(recording) * US_PER_MS, 3);
    if (!isnan(recording_top_speed_kmh(recording)))
        text_format(texts->top_speed, sizeof texts->top_speed, "%.1f",
                    kart_in_unit(kart_speed_unit(units), recording_top_speed_kmh(recording)));
    format_size(texts->size, sizeof texts->size, recording->size);
}

char *recording_stem(char out[static RECORDING_STEM_SIZE], const struct recording *recording)
{
    const char *start = recording->start;
    const char *dot = strrchr(recording->name, '.');
    out[0] = '\0';
    if (is_dated(recording))
        text_format(out, RECORDING_STEM_SIZE, "%.10s_%.2s%.2s_", start, start + HOUR_AT,
                    start + MINUTE_AT);
    return text_append(out, RECORDING_STEM_SIZE, "%.*s",
                       dot ? (int)(dot - recording->name) : RECORDING_TEXT_SIZE, recording->name);
}

bool recording_publish(struct recording *recording, struct draft *draft, struct error *error)
{
    char stem[RECORDING_STEM_SIZE];
    const char *dot = strrchr(recording->name, '.');
    recording_stem(stem, recording);
    if (recording->state == RECORDING_DAMAGED)
        text_append(stem, sizeof stem, "-damaged");
    struct copy copy;
    if (!draft_publish_once(draft, stem, dot && mychron_name_is_safe(dot + 1) ? dot + 1 : "xrz",
                            &copy, error))
        return false;
    free(recording->copy.path);
    recording->copy = copy;
    return true;
}

/* The row that holds these bytes, as a logger may list a file anew without changing it; or else the
 * recording's own, if that holds none. 0 if there is neither. */
static bool find_row(struct store *store, const struct recording *recording, int64_t *id,
                     struct error *error)
{
    return store_integer(
        store,
        "SELECT id FROM recording WHERE id = ?1 AND sha256 IN ('', ?2) OR sha256 = ?2 AND ?2 <> ''"
        " AND NOT imported AND NOT ?3 AND name = ?4 AND (?5 = 0 OR serial IN (0, ?5))"
        " ORDER BY sha256 DESC, id <> ?1 LIMIT 1",
        SQL_VALUES(
            SQL_INT(recording->id), SQL_TEXT(recording->copy.path ? recording->copy.sha256 : ""),
            SQL_INT(recording->is_imported), SQL_TEXT(recording->name), SQL_INT(recording->serial)),
        id, error);
}

bool recordings_save(struct store *store, struct recording *recording, struct error *error)
{
    const char *path = recording->copy.path;
    int64_t id = 0;
    if (!find_row(store, recording, &id, error))
        return false;
    /* Its copy is missing just now, and the row is all that can find it again. */
    if (!path && recording->id && !id)
        return true;
    recording->stored_us = wall_clock_us();
    if (!store_run(store,
                   "REPLACE INTO recording (" COLUMNS ") VALUES"
                   " (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0), ?, ?)",
                   SQL_VALUES(SQL_TEXT(recording->name), SQL_INT(recording->size),
                              SQL_TEXT(recording->start), SQL_TEXT(recording->logger),
                              SQL_INT(recording->serial), SQL_TEXT(recording->driver),
                              SQL_TEXT(recording->track), SQL_TEXT(recording->vehicle),
                              SQL_INT(recording->laps), SQL_INT(recording->best_ms),
                              SQL_INT(recording->duration_ms), SQL_REAL(recording->top_speed_kmh),
                              SQL_TEXT(path ? store_relative_path(store, path) : ""),
                              SQL_TEXT(path ? recording->copy.sha256 : ""),
                              SQL_INT(recording->state), SQL_INT(recording->is_imported),
                              SQL_INT(recording->stored_us), SQL_INT(recording->is_erased),
                              SQL_INT(id), SQL_INT(path ? recording->copy.size : 0),
                              SQL_TEXT(recording->sort_time)),
                   error))
        return false;
    recording->id = store_inserted_id(store);
    /* Without it the list shows the logger's summary, until the run is opened. */
    if (path && *recording->check.key)
        run_save_check(store, recording->copy.sha256, &recording->check, NULL);
    return true;
}

bool recordings_mark_erased(struct store *store, const char *name, const char *file,
                            struct error *error)
{
    return store_run(store,
                     "UPDATE recording SET erased = 1 WHERE name = ? AND file = ?2 AND ?2 <> ''",
                     SQL_VALUES(SQL_TEXT(name), SQL_TEXT(file)), error);
}

bool recordings_mark_checked(struct store *store, int64_t id, int64_t wall_us, struct error *error)
{
    return store_run(store, "UPDATE recording SET stored_us = ? WHERE id = ?",
                     SQL_VALUES(SQL_INT(wall_us), SQL_INT(id)), error);
}

struct visiting {
    const struct store *store;
    recording_visitor *visit;
    void *context;
};

static void take_recording(void *context, sqlite3_stmt *columns)
{
    const struct visiting *visiting = context;
    const char *file = column_text(columns, 12);
    const int state = sqlite3_column_int(columns, 14);
    struct recording recording = {
        .size = (uint32_t)sqlite3_column_int64(columns, 1),
        .serial = (uint32_t)sqlite3_column_int64(columns, 4),
        .laps = sqlite3_column_int(columns, 8),
        .best_ms = sqlite3_column_int(columns, 9),
        .duration_ms = sqlite3_column_int(columns, 10),
        .top_speed_kmh = sqlite3_column_type(columns, 11) == SQLITE_NULL
                             ? NAN
                             : sqlite3_column_double(columns, 11),
        .copy.path = *file ? store_path(visiting->store, file) : NULL,
        .state = state >= 0 && state <= RECORDING_WHOLE ? state : RECORDING_DAMAGED,
        .is_imported = sqlite3_column_int(columns, 15),
        .stored_us = sqlite3_column_int64(columns, 16),
        .is_erased = sqlite3_column_int(columns, 17),
        .id = sqlite3_column_int64(columns, 18),
    };
    recording.copy.size = (uint64_t)sqlite3_column_int64(columns, 19);
    set_text(recording.name, column_text(columns, 0));
    column_copy(recording.start, sizeof recording.start, columns, 2);
    set_text(recording.logger, column_text(columns, 3));
    set_text(recording.driver, column_text(columns, 5));
    set_text(recording.track, column_text(columns, 6));
    set_text(recording.vehicle, column_text(columns, 7));
    text_copy(recording.copy.sha256, sizeof recording.copy.sha256, column_text(columns, 13));
    column_copy(recording.sort_time, sizeof recording.sort_time, columns, 20);
    run_columns_read(&recording.notes, &recording.check, columns, 21);
    visiting->visit(visiting->context, &recording);
}

bool recordings_each(struct store *store, recording_visitor *visit, void *context,
                     struct error *error)
{
    return store_select(store,
                        SELECT_RECORDINGS "ORDER BY coalesce(nullif(sort_time, ''), start), id",
                        NULL, take_recording, &(struct visiting){store, visit, context}, error);
}

bool recordings_with_hash(struct store *store, const char *sha256, recording_visitor *visit,
                          void *context, struct error *error)
{
    return store_select(store, SELECT_RECORDINGS "WHERE sha256 = ? ORDER BY id",
                        SQL_VALUES(SQL_TEXT(sha256)), take_recording,
                        &(struct visiting){store, visit, context}, error);
}

bool recordings_timed_like(struct store *store, const struct recording *recording,
                           recording_visitor *visit, void *context, struct error *error)
{
    /* Race Studio rounds its markers. */
    return store_select(store,
                        SELECT_RECORDINGS
                        "WHERE substr(start, 1, 10) = substr(?, 1, 10) AND laps = ? "
                        "AND best_ms > 0 AND abs(best_ms - ?) <= 2 AND file != '' ORDER BY id",
                        SQL_VALUES(SQL_TEXT(recording->start), SQL_INT(recording->laps),
                                   SQL_INT(recording->best_ms)),
                        take_recording, &(struct visiting){store, visit, context}, error);
}

bool recordings_of_run(struct store *store, const char *run_key, recording_visitor *visit,
                       void *context, struct error *error)
{
    return store_select(store,
                        "SELECT " COLUMNS ", " RUN_COLUMNS
                        " FROM run JOIN recording USING (sha256) WHERE run_key = ? ORDER BY id",
                        SQL_VALUES(SQL_TEXT(run_key)), take_recording,
                        &(struct visiting){store, visit, context}, error);
}
