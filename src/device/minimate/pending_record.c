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

void pending_sweep(struct store *store)
{
    static const char *const folders[] = {"minimate/log", "minimate/damaged", "minimate/setups"};
    events_sweep(store);
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        char *folder = store_path(store, folders[i]);
        drafts_sweep(folder);
        free(folder);
    }
}

void pending_fingerprint(char out[static SHA256_TEXT_SIZE], struct event_bytes bytes)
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
static char *stem_of(char out[static STEM_SIZE], const struct pending_record *pending)
{
    const struct minimate_record *record = &pending->record;
    text_format(out, STEM_SIZE, "%s_%08" PRIx32 "_", pending->facts.serial, record->key);
    return record->kind == MINIMATE_LOG
               ? out
               : text_append(out, STEM_SIZE, "%.16s_", record->fingerprint);
}

/* Such a file is named by its contents, so the same bytes are never kept twice. */
static void name_by_contents(struct pending_record *pending, const char *folder,
                             struct event_bytes bytes)
{
    struct copy *copy = &pending->record.copy;
    char stem[STEM_SIZE];
    free(copy->path);
    pending_fingerprint(copy->sha256, bytes);
    copy->size = bytes.size;
    copy->path = xasprintf("%sminimate/%s/%s%.16s.bin", pending->data_folder, folder,
                           stem_of(stem, pending), copy->sha256);
}

static void point_at_event(struct pending_record *pending, const struct store *store)
{
    const struct stored_event *event = &pending->event;
    struct minimate_record *record = &pending->record;
    free(record->copy.path);
    record->copy = events_copy(store, event);
    record->kind = event->kind == BLAST_HISTOGRAM ? MINIMATE_HISTOGRAM : MINIMATE_WAVEFORM;
    record->stored_id = event->id;
    record->stored_size = event->image_size;
    if (!(event->digest.flaws & FLAW_OUTDATED))
        record->samples_match = event->digest.check == BLAST_VERIFIED;
    record->is_proven = event->proof == EVENT_PROVEN;
}

bool pending_look_up(struct pending_record *pending, struct store *store, struct error *error)
{
    const struct event_facts *facts = &pending->facts;
    struct minimate_record *record = &pending->record;
    forget_copy(record);
    if (record->kind == MINIMATE_LOG) {
        if (!intervals_find(store, facts->serial, facts->key, facts->header, &record->stored_id,
                            error))
            return false;
        if (record->stored_id)
            name_by_contents(pending, "log", facts->header);
        return true;
    }
    if (!events_find(store, facts->serial, facts->key, facts->summary, record->size,
                     &pending->event, error))
        return false;
    if (pending->event.id)
        point_at_event(pending, store);
    return true;
}

void pending_check(struct pending_record *pending)
{
    if (!copy_check(&pending->record.copy, NULL))
        forget_copy(&pending->record);
    else if (pending->record.kind != MINIMATE_LOG && pending->event.digest.flaws & FLAW_OUTDATED)
        pending->record.samples_match =
            pending_examine_copy(pending, NULL) && pending->reading.is_plausible;
}

static bool holds_all_of(const struct pending_record *pending, const char *folder, const char *name)
{
    char stem[STEM_SIZE];
    struct stat file;
    stem_of(stem, pending);
    if (pending->record.size == 0 || strncmp(name, stem, strlen(stem)) != 0)
        return false;
    char *path = xasprintf("%s/%s", folder, name);
    bool holds_all = stat(path, &file) == 0 && file.st_size > (int64_t)pending->record.size;
    free(path);
    return holds_all;
}

void pending_check_damaged(struct pending_record *pending)
{
    char *folder = xasprintf("%sminimate/damaged", pending->data_folder);
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (holds_all_of(pending, folder, entries[i]->d_name))
            pending->record.problem = "it came flawed before, and a call does not fetch it twice";
        free(entries[i]);
    }
    free(entries);
    free(folder);
}

static struct reading reading_of(const struct event_facts *facts, unsigned piece)
{
    struct reading reading = {.way = piece};
    struct blast_study study;
    pending_fingerprint(reading.sha256, facts->image);
    blast_study_facts(&study, facts);
    reading.is_plausible = study.digest.check == BLAST_VERIFIED;
    blast_study_free(&study);
    return reading;
}

void pending_examine_image(struct pending_record *pending)
{
    pending->reading = reading_of(&pending->facts, pending->piece);
}

bool pending_examine_copy(struct pending_record *pending, struct error *error)
{
    const struct copy *copy = &pending->record.copy;
    struct file_contents file;
    struct event_facts facts;
    if (!copy->path)
        return fail_with(error, "event %08" PRIx32 " is no longer stored; download again",
                         pending->record.key);
    if (!file_read(copy->path, copy->size, &file, error))
        return false;
    const char *problem = event_file_read(&facts, file.bytes, file.size);
    if (!problem)
        pending->reading = reading_of(&facts, pending->event.piece_size);
    free(file.bytes);
    return !problem || fail_with(error, "%s: %s", copy->path, problem);
}

bool pending_note_proof(struct pending_record *pending, struct store *store, struct error *error)
{
    if (!events_get(store, pending->record.stored_id, &pending->event, error) ||
        !events_note_proven(store, &pending->event, error))
        return false;
    pending->event.proof = EVENT_PROVEN;
    point_at_event(pending, store);
    return true;
}

static bool write_by_contents(struct pending_record *pending, const char *name,
                              struct event_bytes bytes, struct error *error)
{
    const struct copy *copy = &pending->record.copy;
    name_by_contents(pending, name, bytes);
    if (copy_check(copy, NULL))
        return true;
    /* Whatever has this name is a spoilt copy of these bytes. */
    unlink(copy->path);
    char *folder = xasprintf("%sminimate/%s", pending->data_folder, name);
    struct draft *draft = draft_open(folder, error);
    free(folder);
    if (draft && draft_write(draft, bytes.bytes, bytes.size, error))
        return draft_publish_as(draft, copy->path, error) || copy_check(copy, NULL);
    draft_discard(draft);
    return false;
}

bool pending_write(struct pending_record *pending, struct error *error)
{
    if (pending->record.kind == MINIMATE_LOG)
        return write_by_contents(pending, "log", pending->facts.header, error);
    if (!pending->record.problem)
        return events_write_file(pending->data_folder, &pending->facts, &pending->event, error);
    const struct event_facts *facts = &pending->facts;
    size_t size = event_file_head_size(facts) + facts->image.size;
    struct wire_writer file = wire_writer(malloc(size), size);
    if (!file.bytes)
        return fail_errno(error, "a damaged event", ENOMEM);
    event_file_write_head(&file, facts);
    wire_put(&file, facts->image.bytes, facts->image.size);
    bool ok = write_by_contents(pending, "damaged", (struct event_bytes){file.bytes, size}, error);
    free(file.bytes);
    return ok;
}

bool pending_enter(struct pending_record *pending, struct store *store, struct error *error)
{
    struct minimate_record *record = &pending->record;
    if (record->problem)
        return true;
    if (record->kind == MINIMATE_LOG) {
        struct stored_interval interval = {
            .key = record->key,
            .start_s = minimate_time_seconds(record->entry.start),
            .stop_s = minimate_time_seconds(record->entry.stop),
            .trigger_mm_s = record->entry.trigger_in_s * MM_PER_INCH,
        };
        text_copy(interval.serial, sizeof interval.serial, pending->facts.serial);
        if (!intervals_insert(store, &interval, pending->facts.header, error))
            return false;
        record->stored_id = interval.id;
    } else {
        const bool is_proven = record->is_proven;
        pending->event.piece_size = pending->piece;
        if (!events_insert(store, &pending->event, error) ||
            !events_replace_imported(store, &pending->event, error))
            return false;
        point_at_event(pending, store);
        if (is_proven && !pending_note_proof(pending, store, error))
            return false;
    }
    record->is_fresh = true;
    return true;
}
