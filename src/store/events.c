#include "src/store/events.h"

#include "proto/minimate/search.h"
#include "proto/minimate/timestamp.h"
#include "src/base/buffer.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/blast/edition.h"
#include "src/blast/study.h"

#include <math.h>
#include <nettle/sha2.h>

#define EVENTS_FOLDER "events"
#define EVENT_EXTENSION "event"
#define SELECT_EVENT                                                                             \
    "SELECT id, identity, serial, key, image_size, file, file_size, file_sha256, false_trigger," \
    " time_s, kind, project, tran_mm_s, vert_mm_s, long_mm_s, air_pa, pvs_mm_s, over_range,"     \
    " verification, twin_of, proof, piece_size, edition, shares,"                                \
    " imported, distance_m, charge_kg FROM blast_event"
#define OF_IDENTITY_1                                                                 \
    " WHERE (identity = ?1 OR twin_of <> 0 AND twin_of = (SELECT id FROM blast_event" \
    " WHERE identity = ?1))"
#define DERIVED_COLUMNS                                                                  \
    "edition, time_s, kind, project, tran_mm_s, vert_mm_s, long_mm_s, air_pa, pvs_mm_s," \
    " level_mm_s, over_range, verification, shares"
#define DERIVED_PLACES "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?"
#define DERIVED_VALUES(event, shares)                                                           \
    SQL_INT(blast_edition()), SQL_INT((event)->time_s), SQL_INT((event)->kind),                 \
        SQL_TEXT((event)->project), SQL_REAL((event)->digest.peak[BLAST_TRAN]),                 \
        SQL_REAL((event)->digest.peak[BLAST_VERT]), SQL_REAL((event)->digest.peak[BLAST_LONG]), \
        SQL_REAL((event)->digest.peak[BLAST_MIC]), SQL_REAL((event)->digest.pvs_mm_s),          \
        SQL_REAL(events_level_mm_s(&(event)->digest)), SQL_INT((event)->digest.over_range),     \
        SQL_INT((event)->digest.check), SQL_BLOB((shares).bytes, (shares).size)

enum {
    /* Two shares a curve, the second bank's peaks and the flaws; then two counted envelopes. */
    SHARES_LIMIT =
        (BLAST_CURVES * 2 + BLAST_CHANNELS + 1 + 2 * (1 + 2 * ENVELOPE_LIMIT)) * sizeof(uint32_t)
};

struct shares {
    uint8_t bytes[SHARES_LIMIT];
    size_t size;
};

static void identify(uint8_t identity[static EVENT_HASH_SIZE], const char *serial, uint32_t key,
                     struct event_bytes summary)
{
    char unit[2 * BLAST_SERIAL_SIZE];
    struct sha256_ctx hash;
    text_format(unit, sizeof unit, "%08x %s", (unsigned)key, serial);
    sha256_init(&hash);
    sha256_update(&hash, strlen(unit) + 1, (const uint8_t *)unit);
    if (summary.size > 0)
        sha256_update(&hash, summary.size, summary.bytes);
    sha256_digest(&hash, EVENT_HASH_SIZE, identity);
}

void events_set_digest(struct stored_event *event, const struct blast_digest *digest)
{
    event->digest = *digest;
    event->digest.flaws &= ~(unsigned)FLAW_CONTRADICTED;
    if (event->proof == EVENT_CONTRADICTED)
        event->digest.flaws |= FLAW_CONTRADICTED;
}

void events_describe(struct stored_event *event, const struct blast_study *study)
{
    event->time_s = study->event.time_s;
    event->kind = study->event.kind;
    events_set_digest(event, &study->digest);
    text_copy(event->serial, sizeof event->serial, study->event.serial);
    text_copy(event->project, sizeof event->project, study->event.notes[0].text);
}

static void derive(struct stored_event *event, const struct event_facts *facts)
{
    struct blast_study study;
    blast_study_facts(&study, facts);
    events_describe(event, &study);
    blast_study_free(&study);
}

static void describe(struct stored_event *event, const struct event_facts *facts)
{
    *event = (struct stored_event){.key = facts->key, .image_size = (uint32_t)facts->image.size};
    identify(event->identity, facts->serial, facts->key, facts->summary);
    derive(event, facts);
}

bool events_work_out(const struct store *store, struct stored_event *event, struct error *error)
{
    struct copy copy = events_copy(store, event);
    struct file_contents file = {0};
    bool ok = copy_check(&copy, error) && file_read(copy.path, copy.size + 1, &file, error);
    if (ok) {
        struct event_facts facts;
        const char *problem = event_file_read(&facts, file.bytes, file.size);
        ok = !problem || fail_with(error, "%s: %s", copy.path, problem);
        if (ok)
            derive(event, &facts);
        free(file.bytes);
    }
    free(copy.path);
    return ok;
}

double events_level_mm_s(const struct blast_digest *digest)
{
    return digest->over_range ? INFINITY : blast_digest_ppv(digest);
}

struct event_marks events_marks(const struct stored_event *event)
{
    return (struct event_marks){.false_trigger = event->false_trigger,
                                .is_contradicted = event->proof == EVENT_CONTRADICTED,
                                .twin_of = event->twin_of,
                                .firing = event->firing};
}

char *events_stem(char out[static EVENT_FILE_SIZE], const char *serial, int64_t time_s)
{
    const struct minimate_time time = minimate_time_at(time_s);
    text_copy(out, EVENT_FILE_SIZE, *serial ? serial : "event");
    if (time.year == 0)
        return text_append(out, EVENT_FILE_SIZE, "-undated");
    return text_append(out, EVENT_FILE_SIZE, "-%04d%02d%02d-%02d%02d%02d", time.year, time.month,
                       time.day, time.hour, time.minute, time.second);
}

static bool write_facts(struct draft *draft, const struct event_facts *facts, struct error *error)
{
    const size_t size = event_file_head_size(facts);
    struct wire_writer head = wire_writer(xcalloc(size, 1), size);
    event_file_write_head(&head, facts);
    const bool ok = draft_write(draft, head.bytes, head.size, error) &&
                    draft_write(draft, facts->image.bytes, facts->image.size, error);
    free(head.bytes);
    return ok;
}

bool events_write_file(const char *data_folder, const struct event_facts *facts,
                       struct stored_event *event, struct error *error)
{
    char stem[EVENT_FILE_SIZE];
    struct copy copy;
    describe(event, facts);
    char *folder = xasprintf("%s" EVENTS_FOLDER, data_folder);
    struct draft *draft = draft_open(folder, error);
    free(folder);
    if (!draft || !write_facts(draft, facts, error)) {
        draft_discard(draft);
        return false;
    }
    if (!draft_publish_once(draft, events_stem(stem, event->serial, event->time_s), EVENT_EXTENSION,
                            &copy, error))
        return false;
    text_format(event->file, sizeof event->file, EVENTS_FOLDER "%s", strrchr(copy.path, '/'));
    text_copy(event->file_sha256, sizeof event->file_sha256, copy.sha256);
    event->file_size = copy.size;
    free(copy.path);
    return true;
}

void events_sweep(const struct store *store)
{
    char *folder = store_path(store, EVENTS_FOLDER);
    drafts_sweep(folder);
    free(folder);
}

static void take_id(void *context, sqlite3_stmt *columns)
{
    struct stored_event *event = context;
    event->id = sqlite3_column_int64(columns, 0);
    event->false_trigger = sqlite3_column_int(columns, 1);
    event->twin_of = sqlite3_column_int64(columns, 2);
    event->proof = sqlite3_column_int(columns, 3);
    events_set_digest(event, &event->digest);
}

static bool point_at_file(struct store *store, struct stored_event *event, struct error *error)
{
    return store_select(store,
                        "UPDATE blast_event SET file = ?2" OF_IDENTITY_1
                        " AND file_sha256 = ?3 RETURNING id, false_trigger, twin_of, proof",
                        SQL_VALUES(SQL_BLOB(event->identity, sizeof event->identity),
                                   SQL_TEXT(event->file), SQL_TEXT(event->file_sha256)),
                        take_id, event, error);
}

static void write_envelope(struct wire_writer *writer, const struct envelope *envelope)
{
    wire_put_be(writer, envelope->count, sizeof(uint32_t));
    for (size_t i = 0; i < envelope->count; i++) {
        minimate_put_float(writer, envelope->peaks[i].hz);
        minimate_put_float(writer, envelope->peaks[i].mm_s);
    }
}

static void read_envelope(struct wire_reader *reader, struct envelope *envelope)
{
    const size_t count = wire_u32be(reader);
    for (envelope->count = 0; envelope->count < count && envelope->count < ENVELOPE_LIMIT;
         envelope->count++) {
        envelope->peaks[envelope->count].hz = wire_float(wire_u32be(reader));
        envelope->peaks[envelope->count].mm_s = wire_float(wire_u32be(reader));
    }
}

static void write_shares(struct shares *shares, const struct blast_digest *digest)
{
    struct wire_writer writer = wire_writer(shares->bytes, sizeof shares->bytes);
    for (int curve = 0; curve < BLAST_CURVES; curve++) {
        minimate_put_float(&writer, digest->shares[curve].certain);
        minimate_put_float(&writer, digest->shares[curve].possible);
    }
    for (int channel = BLAST_TRAN2; channel < BLAST_ALL_CHANNELS; channel++)
        minimate_put_float(&writer, (float)digest->peak[channel]);
    wire_put_be(&writer, digest->flaws & ~(unsigned)FLAW_CONTRADICTED, sizeof(uint32_t));
    write_envelope(&writer, &digest->certain);
    write_envelope(&writer, &digest->possible);
    shares->size = writer.size;
}

/* Those of another edition may be laid out in another way, and count for nothing. */
static void read_shares(struct blast_digest *digest, struct wire_reader shares, int64_t edition)
{
    for (int curve = 0; curve < BLAST_CURVES; curve++) {
        digest->shares[curve].certain = wire_float(wire_u32be(&shares));
        digest->shares[curve].possible = wire_float(wire_u32be(&shares));
    }
    for (int channel = BLAST_TRAN2; channel < BLAST_ALL_CHANNELS; channel++)
        digest->peak[channel] = wire_float(wire_u32be(&shares));
    digest->flaws = wire_u32be(&shares);
    read_envelope(&shares, &digest->certain);
    read_envelope(&shares, &digest->possible);
    if (edition == blast_edition() && !shares.overrun && shares.left == 0)
        return;
    for (int channel = BLAST_TRAN2; channel < BLAST_ALL_CHANNELS; channel++)
        digest->peak[channel] = NAN;
    digest->certain.count = digest->possible.count = 0;
    digest->flaws = FLAW_OUTDATED;
    digest->check = digest->check == BLAST_VERIFIED ? BLAST_UNCHECKED : digest->check;
}

bool events_update(struct store *store, const struct stored_event *event, struct error *error)
{
    struct shares shares;
    write_shares(&shares, &event->digest);
    return store_run(store,
                     "UPDATE blast_event SET (" DERIVED_COLUMNS ") = (" DERIVED_PLACES ")"
                     " WHERE id = ? AND edition <> ?1",
                     SQL_VALUES(DERIVED_VALUES(event, shares), SQL_INT(event->id)), error);
}

bool events_replace_file(struct store *store, const struct stored_event *event, struct error *error)
{
    struct shares shares;
    write_shares(&shares, &event->digest);
    return store_run(
        store,
        "UPDATE blast_event SET (" DERIVED_COLUMNS
        ", file, file_size, file_sha256) = (" DERIVED_PLACES ", ?, ?, ?) WHERE id = ? AND imported",
        SQL_VALUES(DERIVED_VALUES(event, shares), SQL_TEXT(event->file), SQL_INT(event->file_size),
                   SQL_TEXT(event->file_sha256), SQL_INT(event->id)),
        error);
}

/* Unless these bytes have a row. The column is unique, so a twin has its file's hash there in place
 * of the identity. */
static bool add_row(struct store *store, struct stored_event *event, struct error *error)
{
    struct shares shares;
    write_shares(&shares, &event->digest);
    return store_run(
        store,
        "INSERT INTO blast_event (twin_of, identity, file_sha256, serial, key, image_size, file,"
        " file_size, piece_size, imported, " DERIVED_COLUMNS ")"
        " SELECT coalesce((SELECT id FROM blast_event WHERE identity = ?1), 0),"
        " iif(EXISTS (SELECT 1 FROM blast_event WHERE identity = ?1), CAST(?2 AS BLOB), ?1),"
        " ?2, ?, ?, ?, ?, ?, ?, ?, " DERIVED_PLACES
        " WHERE NOT EXISTS (SELECT 1 FROM blast_event" OF_IDENTITY_1 " AND file_sha256 = ?2)",
        SQL_VALUES(SQL_BLOB(event->identity, sizeof event->identity), SQL_TEXT(event->file_sha256),
                   SQL_TEXT(event->serial), SQL_INT(event->key), SQL_INT(event->image_size),
                   SQL_TEXT(event->file), SQL_INT(event->file_size), SQL_INT(event->piece_size),
                   SQL_INT(event->is_imported), DERIVED_VALUES(event, shares)),
        error);
}

bool events_insert(struct store *store, struct stored_event *event, struct error *error)
{
    const bool ok = add_row(store, event, error) && point_at_file(store, event, error) &&
                    events_update(store, event, error);
    if (!ok)
        event->id = 0;
    return ok;
}

static double column_figure(sqlite3_stmt *columns, int index)
{
    return sqlite3_column_type(columns, index) == SQLITE_NULL
               ? NAN
               : sqlite3_column_double(columns, index);
}

static void take_event(void *context, sqlite3_stmt *columns)
{
    struct stored_event *event = context;
    struct blast_digest *digest = &event->digest;
    int at = 0;
    event->id = sqlite3_column_int64(columns, at++);
    struct wire_reader identity = column_bytes(columns, at++);
    for (size_t i = 0; i < sizeof event->identity; i++)
        event->identity[i] = wire_u8(&identity);
    column_copy(event->serial, sizeof event->serial, columns, at++);
    event->key = (uint32_t)sqlite3_column_int64(columns, at++);
    event->image_size = (uint32_t)sqlite3_column_int64(columns, at++);
    column_copy(event->file, sizeof event->file, columns, at++);
    event->file_size = (uint64_t)sqlite3_column_int64(columns, at++);
    column_copy(event->file_sha256, sizeof event->file_sha256, columns, at++);
    event->false_trigger = sqlite3_column_int(columns, at++);
    event->time_s = sqlite3_column_int64(columns, at++);
    event->kind = sqlite3_column_int(columns, at++);
    column_copy(event->project, sizeof event->project, columns, at++);
    for (int channel = 0; channel < BLAST_CHANNELS; channel++)
        digest->peak[channel] = column_figure(columns, at++);
    digest->pvs_mm_s = column_figure(columns, at++);
    digest->over_range = (unsigned)sqlite3_column_int(columns, at++);
    digest->check = sqlite3_column_int(columns, at++);
    event->twin_of = sqlite3_column_int64(columns, at++);
    event->proof = sqlite3_column_int(columns, at++);
    event->piece_size = (uint16_t)sqlite3_column_int(columns, at++);
    const int64_t edition = sqlite3_column_int64(columns, at++);
    read_shares(digest, column_bytes(columns, at++), edition);
    event->is_imported = sqlite3_column_int(columns, at++);
    event->firing.distance_m = sqlite3_column_double(columns, at++);
    event->firing.charge_kg = sqlite3_column_double(columns, at);
    events_set_digest(event, digest);
}

bool events_find(struct store *store, const char *serial, uint32_t key, struct event_bytes summary,
                 uint32_t image_size, struct stored_event *event, struct error *error)
{
    uint8_t identity[EVENT_HASH_SIZE];
    identify(identity, serial, key, summary);
    *event = (struct stored_event){0};
    return store_select(
        store,
        SELECT_EVENT OF_IDENTITY_1
        " AND ?2 IN (0, image_size) ORDER BY proof <> ?3, proof = ?4, id DESC LIMIT 1",
        SQL_VALUES(SQL_BLOB(identity, sizeof identity), SQL_INT(image_size), SQL_INT(EVENT_PROVEN),
                   SQL_INT(EVENT_CONTRADICTED)),
        take_event, event, error);
}

/* A twin of another size was no misreading: the record has grown, or is somebody else's. */
bool events_note_proven(struct store *store, const struct stored_event *event, struct error *error)
{
    return store_run(
        store,
        "UPDATE blast_event SET proof = CASE WHEN id = ?1 THEN ?4"
        " WHEN proof = ?4 THEN ?5 WHEN proof = ?6 AND image_size = ?3 THEN ?7"
        " ELSE proof END WHERE id = ?2 OR twin_of <> 0 AND twin_of = ?2",
        SQL_VALUES(SQL_INT(event->id), SQL_INT(event->twin_of ? event->twin_of : event->id),
                   SQL_INT(event->image_size), SQL_INT(EVENT_PROVEN), SQL_INT(EVENT_GONE),
                   SQL_INT(EVENT_READ_ONCE), SQL_INT(EVENT_CONTRADICTED)),
        error);
}

int64_t events_row_count(struct store *store)
{
    int64_t count = 0;
    store_integer(store,
                  "SELECT coalesce((SELECT max(id) FROM blast_event), 0)"
                  " + coalesce((SELECT max(id) FROM blast_interval), 0)"
                  " + coalesce((SELECT max(id) FROM unit_call), 0)",
                  NULL, &count, NULL);
    return count;
}

bool events_have_twins(struct store *store)
{
    int64_t has_twins = 0;
    store_integer(store, "SELECT EXISTS (SELECT 1 FROM blast_event WHERE twin_of <> 0)", NULL,
                  &has_twins, NULL);
    return has_twins != 0;
}

bool events_note_gone(struct store *store, const char *file, struct error *error)
{
    return store_run(store, "UPDATE blast_event SET proof = ? WHERE proof = ? AND file = ?",
                     SQL_VALUES(SQL_INT(EVENT_GONE), SQL_INT(EVENT_PROVEN), SQL_TEXT(file)), error);
}

bool events_get(struct store *store, int64_t id, struct stored_event *event, struct error *error)
{
    *event = (struct stored_event){0};
    return store_select(store, SELECT_EVENT " WHERE id = ?", SQL_VALUES(SQL_INT(id)), take_event,
                        event, error);
}

struct copy events_copy(const struct store *store, const struct stored_event *event)
{
    struct copy copy = {.path = store_path(store, event->file), .size = event->file_size};
    text_copy(copy.sha256, sizeof copy.sha256, event->file_sha256);
    return copy;
}

bool events_flag(struct store *store, int64_t id, bool false_trigger, struct error *error)
{
    return store_run(store, "UPDATE blast_event SET false_trigger = ? WHERE id = ?",
                     SQL_VALUES(SQL_INT(false_trigger), SQL_INT(id)), error);
}

bool events_set_firing(struct store *store, int64_t id, struct firing firing, struct error *error)
{
    return store_run(
        store,
        "UPDATE blast_event SET distance_m = nullif(?, 0), charge_kg = nullif(?, 0) WHERE id = ?",
        SQL_VALUES(SQL_REAL(firing.distance_m), SQL_REAL(firing.charge_kg), SQL_INT(id)), error);
}

/* The peaks may differ by the rounding of an export. Two images of one event have one size. */
#define SAME_EVENT                                                                       \
    " time_s = ?1 AND ?1 <> 0 AND serial = ?2 COLLATE NOCASE AND kind = ?3 AND id <> ?4" \
    " AND (image_size = ?5 OR 0 IN (image_size, ?5)) AND (key = ?6 OR 0 IN (key, ?6))"   \
    " AND (level_mm_s = ?7 OR abs(level_mm_s - ?7) <= 0.005 * ?7)"
#define SAME_EVENT_VALUES(event)                                                            \
    SQL_VALUES(SQL_INT((event)->time_s), SQL_TEXT((event)->serial), SQL_INT((event)->kind), \
               SQL_INT((event)->id), SQL_INT((event)->image_size), SQL_INT((event)->key),   \
               SQL_REAL(events_level_mm_s(&(event)->digest)))

bool events_find_same(struct store *store, const struct stored_event *event,
                      struct stored_event *same, struct error *error)
{
    *same = (struct stored_event){0};
    return store_select(store, SELECT_EVENT " WHERE identity = ?",
                        SQL_VALUES(SQL_BLOB(event->identity, sizeof event->identity)), take_event,
                        same, error) &&
           (same->id != 0 ||
            store_select(store, SELECT_EVENT " WHERE" SAME_EVENT " ORDER BY imported LIMIT 1",
                         SAME_EVENT_VALUES(event), take_event, same, error));
}

bool events_replace_imported(struct store *store, const struct stored_event *event,
                             struct error *error)
{
    return event->digest.check != BLAST_VERIFIED ||
           (store_run(store,
                      "UPDATE blast_event SET (false_trigger, distance_m, charge_kg) = (old.flag, "
                      "old.distance, old.charge)"
                      " FROM (SELECT false_trigger AS flag, distance_m AS distance, charge_kg AS "
                      "charge FROM blast_event WHERE imported AND" SAME_EVENT
                      ") AS old WHERE id = ?4",
                      SAME_EVENT_VALUES(event), error) &&
            store_run(store, "DELETE FROM blast_event WHERE imported AND" SAME_EVENT,
                      SAME_EVENT_VALUES(event), error));
}

static void take_interval_id(void *context, sqlite3_stmt *columns)
{
    *(int64_t *)context = sqlite3_column_int64(columns, 0);
}

bool intervals_find(struct store *store, const char *serial, uint32_t key,
                    struct event_bytes header, int64_t *id, struct error *error)
{
    *id = 0;
    return store_select(
        store,
        "SELECT id FROM blast_interval WHERE serial = ? AND key = ? AND header = coalesce(?, x'')",
        SQL_VALUES(SQL_TEXT(serial), SQL_INT(key), SQL_BLOB(header.bytes, header.size)),
        take_interval_id, id, error);
}

bool intervals_insert(struct store *store, struct stored_interval *interval,
                      struct event_bytes header, struct error *error)
{
    return store_run(store,
                     "INSERT INTO blast_interval (serial, key, header, start_s, stop_s,"
                     " trigger_mm_s) VALUES (?, ?, coalesce(?, x''), ?, ?, ?)"
                     " ON CONFLICT DO NOTHING",
                     SQL_VALUES(SQL_TEXT(interval->serial), SQL_INT(interval->key),
                                SQL_BLOB(header.bytes, header.size), SQL_INT(interval->start_s),
                                SQL_INT(interval->stop_s), SQL_REAL(interval->trigger_mm_s)),
                     error) &&
           intervals_find(store, interval->serial, interval->key, header, &interval->id, error);
}

static void take_interval(void *context, sqlite3_stmt *columns)
{
    struct stored_interval *interval = context;
    interval->id = sqlite3_column_int64(columns, 0);
    column_copy(interval->serial, sizeof interval->serial, columns, 1);
    interval->key = (uint32_t)sqlite3_column_int64(columns, 2);
    interval->start_s = sqlite3_column_int64(columns, 3);
    interval->stop_s = sqlite3_column_int64(columns, 4);
    interval->trigger_mm_s = column_figure(columns, 5);
}

bool intervals_get(struct store *store, int64_t id, struct stored_interval *interval,
                   struct error *error)
{
    *interval = (struct stored_interval){0};
    return store_select(store,
                        "SELECT id, serial, key, start_s, stop_s, trigger_mm_s"
                        " FROM blast_interval WHERE id = ?",
                        SQL_VALUES(SQL_INT(id)), take_interval, interval, error);
}
