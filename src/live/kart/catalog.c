#include "src/live/kart/catalog.h"

#include "src/base/text.h"
#include "src/link/job.h"

#include <string.h>

/* A scan that is under way may have missed the change, and will be begun again. */
static void outdate_scan(struct kart_catalog *catalog)
{
    if (catalog->scan)
        catalog->scan->is_cancelled = true;
}

static void announce(struct kart_catalog *catalog)
{
    outdate_scan(catalog);
    catalog->version++;
    catalog->app->changed |= TOPIC_KARTS | TOPIC_STATUS;
}

void kart_catalog_free(struct kart_catalog *catalog)
{
    outdate_scan(catalog);
    job_join(catalog->job);
    kart_scan_free(catalog->scan);
    kart_entries_free(&catalog->entries);
    buffer_free(&catalog->list);
}

/* A recording that is not stored yet has no id. */
static void carry_marks(struct kart_entries *to, const struct kart_entries *from)
{
    for (size_t i = 0; i < from->count; i++) {
        const struct recording *marked = &from->items[i].recording;
        if (!from->items[i].is_marked)
            continue;
        for (size_t at = kart_entries_seek(to, marked);
             at < to->count && recording_compare(&to->items[at].recording, marked) == 0; at++)
            to->items[at].is_marked |= to->items[at].recording.id == marked->id;
    }
}

static void tell_of_skips(const struct kart_catalog *catalog, const struct kart_scan *scan)
{
    const size_t count = scan->entries.skipped_count;
    for (size_t i = 0; i < count && i < KART_SKIPS_TOLD; i++)
        app_notice(catalog->app, NOTICE_WARNING, "MyChron: %s", scan->skips[i].text);
    if (count > KART_SKIPS_TOLD)
        app_notice(catalog->app, NOTICE_WARNING, "MyChron: skipped %zu rows of the list in all",
                   count);
}

static void install(struct kart_catalog *catalog, struct kart_scan *scan)
{
    const struct kart_entries before = catalog->entries;
    const struct error *problem = *scan->problem.text ? &scan->problem : NULL;
    kart_joined_fn *joined = catalog->joined;
    if (problem) {
        catalog->is_listed = false;
        buffer_free(&catalog->list);
    } else if (catalog->list_is_fresh) {
        tell_of_skips(catalog, scan);
        catalog->is_listed = true;
        catalog->listed_wall_us = wall_clock_us();
        catalog->serial = scan->serial;
        catalog->shape = mychron_list_shape(scan->list.bytes, scan->list.size);
    }
    carry_marks(&scan->entries, &before);
    catalog->entries = scan->entries;
    scan->entries = before;
    catalog->list_is_fresh = catalog->awaits_store = false;
    catalog->joined = NULL;
    announce(catalog);
    if (joined)
        joined(catalog->context, problem);
    else if (problem)
        app_notice(catalog->app, NOTICE_WARNING, "%s", problem->text);
}

static void on_scanned(void *context)
{
    struct kart_catalog *catalog = context;
    struct kart_scan *scan = catalog->scan;
    catalog->scan = NULL;
    catalog->job = NULL;
    if (scan->is_cancelled)
        kart_catalog_reload(catalog);
    else
        install(catalog, scan);
    kart_scan_free(scan);
}

static void run_scan(void *catalog)
{
    kart_scan_run(((struct kart_catalog *)catalog)->scan);
}

void kart_catalog_reload(struct kart_catalog *catalog)
{
    struct store *store = catalog->app->store;
    if (catalog->scan) {
        outdate_scan(catalog);
        return;
    }
    struct kart_scan *scan = xcalloc(1, sizeof *scan);
    scan->serial = catalog->list_serial;
    buffer_append(&scan->list, catalog->list.bytes, catalog->list.size);
    scan->store = store_open_beside(store, NULL);
    if (!scan->store)
        kart_scan_read(scan, store);
    catalog->scan = scan;
    catalog->job = catalog->awaits_store
                       ? app_start_storing_job(catalog->app, run_scan, on_scanned, catalog)
                       : job_start(catalog->app->loop, run_scan, on_scanned, catalog);
}

void kart_catalog_wait(struct kart_catalog *catalog)
{
    while (catalog->scan) {
        job_join(catalog->job);
        on_scanned(catalog);
    }
}

void kart_catalog_take_list(struct kart_catalog *catalog, uint32_t serial, const uint8_t *bytes,
                            size_t size, kart_joined_fn *joined, void *context)
{
    buffer_clear(&catalog->list);
    buffer_append(&catalog->list, bytes, size);
    catalog->list_serial = serial;
    catalog->list_is_fresh = true;
    catalog->joined = joined;
    catalog->context = context;
    kart_catalog_reload(catalog);
}

void kart_catalog_forget_list(struct kart_catalog *catalog)
{
    struct kart_entries *entries = &catalog->entries;
    if (!catalog->is_listed && !catalog->list_is_fresh)
        return;
    for (size_t i = 0; i < entries->listed_count; i++)
        entries->listed[i]->is_on_logger = false;
    entries->listed_count = entries->skipped_count = entries->new_count = 0;
    kart_entries_prune(entries);
    buffer_free(&catalog->list);
    catalog->is_listed = catalog->list_is_fresh = false;
    catalog->joined = NULL;
    announce(catalog);
}

/* With no file, the one that is on the logger. */
static struct kart_entry *find(const struct kart_catalog *catalog, const char *name,
                               const char *file)
{
    const struct kart_entries *entries = &catalog->entries;
    struct recording first = {.laps = -1};
    text_copy(first.name, sizeof first.name, name);
    for (size_t i = kart_entries_seek(entries, &first);
         i < entries->count && strcmp(entries->items[i].recording.name, name) == 0; i++) {
        const char *path = entries->items[i].recording.copy.path;
        if (file ? path && strcmp(store_relative_path(catalog->app->store, path), file) == 0
                 : entries->items[i].is_on_logger)
            return &entries->items[i];
    }
    return NULL;
}

struct kart_entry *kart_catalog_named(const struct kart_catalog *catalog, const char *name)
{
    return find(catalog, name, NULL);
}

bool kart_catalog_save(struct kart_catalog *catalog, struct recording *recording,
                       struct error *error)
{
    if (!recordings_save(catalog->app->store, recording, error))
        return false;
    struct kart_entry *entry = kart_catalog_named(catalog, recording->name);
    if (!entry || recording_compare(&entry->recording, recording) != 0) {
        kart_catalog_reload(catalog);
        return true;
    }
    const bool has_left_a_row = entry->recording.id && entry->recording.id != recording->id;
    catalog->entries.new_count -= entry->recording.state == RECORDING_NEW;
    catalog->entries.new_count += recording->state == RECORDING_NEW;
    free(entry->recording.copy.path);
    entry->recording = recording_duplicate(recording);
    announce(catalog);
    if (has_left_a_row)
        kart_catalog_reload(catalog);
    return true;
}

bool kart_catalog_mark_erased(struct kart_catalog *catalog, const char *name, const char *file,
                              struct error *error)
{
    struct kart_entry *entry = find(catalog, name, file);
    if (entry)
        entry->recording.is_erased = true;
    announce(catalog);
    return recordings_mark_erased(catalog->app->store, name, file, error);
}

bool kart_catalog_knows_logger(const struct kart_catalog *catalog)
{
    const struct kart_entries *entries = &catalog->entries;
    const char *name = entries->listed_count > 0 ? entries->listed[0]->recording.logger : "";
    bool is_first = true;
    for (size_t i = 0; i < entries->count; i++) {
        const struct recording *stored = &entries->items[i].recording;
        if (!stored->copy.path || stored->is_imported)
            continue;
        if (stored->serial && catalog->serial ? stored->serial == catalog->serial
                                              : strcmp(stored->logger, name) == 0)
            return true;
        is_first = false;
    }
    return is_first;
}

char **kart_catalog_downloaded(const struct kart_catalog *catalog, bool with_unreadable,
                               size_t *count)
{
    const size_t listed = catalog->entries.listed_count;
    char **names = xcalloc(listed + 1, sizeof *names + RECORDING_TEXT_SIZE);
    char *texts = (char *)(names + listed + 1);
    *count = 0;
    for (size_t i = 0; i < listed; i++) {
        const struct recording *recording = &catalog->entries.listed[i]->recording;
        if (recording_is_verified(recording) ||
            (with_unreadable && recording->state != RECORDING_NEW))
            names[(*count)++] =
                text_copy(texts + i * RECORDING_TEXT_SIZE, RECORDING_TEXT_SIZE, recording->name);
    }
    return names;
}
