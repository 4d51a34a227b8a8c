#include "src/device/minimate/pending_record.h"

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/blast/study.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <nettle/sha2.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    STEM_SIZE = 64
};

void keep_sweep(struct store *store)
{
    static const char *const folders[] = {"minimate/log", "minimate/damaged", "minimate/setups"};
    events_sweep(store);
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        char *folder = store_path(store, folders[i]);
        drafts_sweep(folder);
        free(folder);
    }
}

void keep_fingerprint(char out[static SHA256_TEXT_SIZE], struct event_bytes bytes)
{
    struct sha256_ctx hash;
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_init(&hash);
    sha256_update(&hash, bytes.size, bytes.bytes);
    sha256_digest(&hash, sizeof digest, digest);
    text_hex(out, digest, sizeof digest);
}

static void forget_copy(struct minimate_record *record)
{
    free(record->copy.path);
    record->copy = (struct copy){0};
    record->stored_id = 0;
    record->is_proven = false;
}

/* How the names of a record's files begin. A log entry's contents are its fingerprint. */
static char *stem_of(char out[static STEM_SIZE], const struct keeping *keeping)
{
    const struct minimate_record *record = &keeping->record;
    text_format(out, STEM_SIZE, "%s_%08" PRIx32 "_", keeping->facts.serial, record->key);
    return record->kind == MINIMATE_LOG
               ? out
               : text_append(out, STEM_SIZE, "%.16s_", record->fingerprint);
}

/* Such a file is named by its contents, so the same bytes are never kept twice. */
static void name_by_contents(struct keeping *keeping, const char *folder, struct event_bytes bytes)
{
    struct copy *copy = &keeping->record.copy;
    char stem[STEM_SIZE];
    free(copy->path);
    keep_fingerprint(copy->sha256, bytes);
    copy->size = bytes.size;
    copy->path = xasprintf("%sminimate/%s/%s%.16s.bin", keeping->data_folder, folder,
                           stem_of(stem, keeping), copy->sha256);
}

static void point_at_event(struct keeping *keeping, const struct store *store)
{
    const struct stored_event *event = &keeping->event;
    struct minimate_record *record = &keeping->record;
    free(record->copy.path);
    record->copy = events_copy(store, event);
    record->kind = event->kind == BLAST_HISTOGRAM ? MINIMATE_HISTOGRAM : MINIMATE_WAVEFORM;
    record->stored_id = event->id;
    record->stored_size = event->image_size;
    if (!(event->digest.flaws & FLAW_OUTDATED))
        record->samples_match = event->digest.check == BLAST_VERIFIED;
    record->is_proven = event->proof == EVENT_PROVEN;
}

bool keep_look_up(struct keeping *keeping, struct store *store, struct error *error)
{
    const struct event_facts *facts = &keeping->facts;
    struct minimate_record *record = &keeping->record;
    forget_copy(record);
    if (record->kind == MINIMATE_LOG) {
        if (!intervals_find(store, facts->serial, facts->key, facts->header, &record->stored_id,
                            error))
            return false;
        if (record->stored_id)
            name_by_contents(keeping, "log", facts->header);
        return true;
    }
    if (!events_find(store, facts->serial, facts->key, facts->summary, record->size,
                     &keeping->event, error))
        return false;
    if (keeping->event.id)
        point_at_event(keeping, store);
    return true;
}

void keep_check(struct keeping *keeping)
{
    if (!copy_check(&keeping->record.copy, NULL))
        forget_copy(&keeping->record);
    else if (keeping->record.kind != MINIMATE_LOG && keeping->event.digest.flaws & FLAW_OUTDATED)
        keeping->record.samples_match =
            keep_examine_copy(keeping, NULL) && keeping->reading.is_plausible;
}

static bool holds_all_of(const struct keeping *keeping, const char *folder, const char *name)
{
    char stem[STEM_SIZE];
    struct stat file;
    stem_of(stem, keeping);
    if (keeping->record.size == 0 || strncmp(name, stem, strlen(stem)) != 0)
        return false;
    char *path = xasprintf("%s/%s", folder, name);
    bool holds_all = stat(path, &file) == 0 && file.st_size > (int64_t)keeping->record.size;
    free(path);
    return holds_all;
}

void keep_check_damaged(struct keeping *keeping)
{
    char *folder = xasprintf("%sminimate/damaged", keeping->data_folder);
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (holds_all_of(keeping, folder, entries[i]->d_name))
            keeping->record.problem = "it came flawed before, and a call does not fetch it twice";
        free(entries[i]);
    }
    free(entries);
    free(folder);
}

static struct reading reading_of(const struct event_facts *facts, unsigned piece)
{
    struct reading reading = {.way = piece};
    struct blast_study study;
    keep_fingerprint(reading.sha256, facts->image);
    blast_study_facts(&study, facts);
    reading.is_plausible = study.digest.check == BLAST_VERIFIED;
    blast_study_free(&study);
    return reading;
}

void keep_examine_image(struct keeping *keeping)
{
    keeping->reading = reading_of(&keeping->facts, keeping->piece);
}

bool keep_examine_copy(struct keeping *keeping, struct error *error)
{
    const struct copy *copy = &keeping->record.copy;
    struct file_contents file;
    struct event_facts facts;
    if (!copy->path)
        return fail_with(error, "event %08" PRIx32 " is no longer stored; download again",
                         keeping->record.key);
    if (!file_read(copy->path, copy->size, &file, error))
        return false;
    const char *problem = event_file_read(&facts, file.bytes, file.size);
    if (!problem)
        keeping->reading = reading_of(&facts, keeping->event.piece_size);
    free(file.bytes);
    return !problem || fail_with(error, "%s: %s", copy->path, problem);
}

bool keep_note_proof(struct keeping *keeping, struct store *store, struct error *error)
{
    if (!events_get(store, keeping->record.stored_id, &keeping->event, error) ||
        !events_note_proven(store, &keeping->event, error))
        return false;
    keeping->event.proof = EVENT_PROVEN;
    point_at_event(keeping, store);
    return true;
}

static bool write_by_contents(struct keeping *keeping, const char *name, struct event_bytes bytes,
                              struct error *error)
{
    const struct copy *copy = &keeping->record.copy;
    name_by_contents(keeping, name, bytes);
    if (copy_check(copy, NULL))
        return true;
    /* Whatever has this name is a spoilt copy of these bytes. */
    unlink(copy->path);
    char *folder = xasprintf("%sminimate/%s", keeping->data_folder, name);
    struct draft *draft = draft_open(folder, error);
    free(folder);
    if (draft && draft_write(draft, bytes.bytes, bytes.size, error))
        return draft_publish_as(draft, copy->path, error) || copy_check(copy, NULL);
    draft_discard(draft);
    return false;
}

bool keep_write(struct keeping *keeping, struct error *error)
{
    if (keeping->record.kind == MINIMATE_LOG)
        return write_by_contents(keeping, "log", keeping->facts.header, error);
    if (!keeping->record.problem)
        return events_write_file(keeping->data_folder, &keeping->facts, &keeping->event, error);
    const struct event_facts *facts = &keeping->facts;
    size_t size = event_file_head_size(facts) + facts->image.size;
    struct wire_writer file = wire_writer(malloc(size), size);
    if (!file.bytes)
        return fail_errno(error, "a damaged event", ENOMEM);
    event_file_write_head(&file, facts);
    wire_put(&file, facts->image.bytes, facts->image.size);
    bool ok = write_by_contents(keeping, "damaged", (struct event_bytes){file.bytes, size}, error);
    free(file.bytes);
    return ok;
}

bool keep_enter(struct keeping *keeping, struct store *store, struct error *error)
{
    struct minimate_record *record = &keeping->record;
    if (record->problem)
        return true;
    if (record->kind == MINIMATE_LOG) {
        struct stored_interval interval = {
            .key = record->key,
            .start_s = minimate_time_seconds(record->entry.start),
            .stop_s = minimate_time_seconds(record->entry.stop),
            .trigger_mm_s = record->entry.trigger_in_s * MM_PER_INCH,
        };
        text_copy(interval.serial, sizeof interval.serial, keeping->facts.serial);
        if (!intervals_insert(store, &interval, keeping->facts.header, error))
            return false;
        record->stored_id = interval.id;
    } else {
        const bool is_proven = record->is_proven;
        keeping->event.piece_size = keeping->piece;
        if (!events_insert(store, &keeping->event, error))
            return false;
        point_at_event(keeping, store);
        if (is_proven && !keep_note_proof(keeping, store, error))
            return false;
    }
    record->is_fresh = true;
    return true;
}
