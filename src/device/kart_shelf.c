#include "src/device/kart_shelf.h"

#include "src/base/clock.h"
#include "src/base/text.h"

#include <string.h>
#include <sys/stat.h>

enum {
    SKIPS_TOLD = 5,
    LISTED_LIMIT = 50000
};

static void free_entries(struct kart_entry *entries, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(entries[i].recording.copy.path);
    free(entries);
}

void kart_shelf_free(struct kart_shelf *shelf)
{
    free_entries(shelf->entries, shelf->count);
    free(shelf->listed);
}

static void announce(struct kart_shelf *shelf)
{
    shelf->version++;
    shelf->hub->changed |= TOPIC_KARTS | TOPIC_STATUS;
}

static int by_identity(const void *left, const void *right)
{
    const struct recording *first = &((const struct kart_entry *)left)->recording;
    const struct recording *second = &((const struct kart_entry *)right)->recording;
    int order = recording_compare(first, second);
    return order != 0 ? order : (first->id > second->id) - (first->id < second->id);
}

static void sort(struct kart_shelf *shelf)
{
    if (shelf->count > 0)
        qsort(shelf->entries, shelf->count, sizeof *shelf->entries, by_identity);
}

/* The first of the sorted entries that does not come before the recording. */
static size_t place_of(const struct kart_entry *entries, size_t count,
                       const struct recording *recording)
{
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (recording_compare(&entries[middle].recording, recording) < 0)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static struct kart_entry *add_entry(struct kart_shelf *shelf, const struct recording *recording)
{
    shelf->entries =
        xgrow(shelf->entries, &shelf->capacity, shelf->count + 1, sizeof *shelf->entries);
    shelf->entries[shelf->count] = (struct kart_entry){.recording = *recording};
    return &shelf->entries[shelf->count++];
}

static void add_stored(void *shelf, struct recording *recording)
{
    add_entry(shelf, recording);
}

/* Among the first `count` entries. Two serial numbers tell recordings apart only if both are known,
 * since a firewall can keep the logger's from us. */
static struct kart_entry *find_stored(const struct kart_shelf *shelf, size_t count,
                                      const struct recording *listed)
{
    struct kart_entry *best = NULL;
    for (size_t i = place_of(shelf->entries, count, listed);
         i < count && recording_compare(&shelf->entries[i].recording, listed) == 0; i++) {
        const struct recording *stored = &shelf->entries[i].recording;
        bool is_foreign = stored->serial && shelf->serial && stored->serial != shelf->serial;
        if (!stored->is_imported && !is_foreign && (!best || stored->state > best->recording.state))
            best = &shelf->entries[i];
    }
    return best;
}

/* A glance only: the erase gate reads every byte. */
static void look_at_file(struct kart_entry *entry)
{
    struct recording *recording = &entry->recording;
    struct stat file;
    if (!recording->copy.path)
        return;
    if (stat(recording->copy.path, &file) == 0 && file.st_size == recording->size) {
        entry->is_doubted =
            file.st_mtim.tv_sec * US_PER_S + file.st_mtim.tv_nsec / 1000 > recording->stored_us;
        return;
    }
    free(recording->copy.path);
    recording->copy.path = NULL;
    recording->state = RECORDING_NEW;
}

static bool is_new(const struct kart_entry *entry)
{
    return entry->recording.state == RECORDING_NEW;
}

static void join_list(struct kart_shelf *shelf)
{
    const size_t stored_count = shelf->count;
    shelf->new_count = 0;
    for (size_t i = 0; i < shelf->listed_count; i++) {
        struct kart_entry *entry = find_stored(shelf, stored_count, &shelf->listed[i]);
        if (!entry)
            entry = add_entry(shelf, &shelf->listed[i]);
        entry->is_on_logger = true;
        entry->recording.is_erased = false;
        if (shelf->serial)
            entry->recording.serial = shelf->serial;
        look_at_file(entry);
        shelf->new_count += is_new(entry);
    }
    size_t kept = 0;
    for (size_t i = 0; i < shelf->count; i++)
        if (shelf->entries[i].is_on_logger || shelf->entries[i].recording.copy.path)
            shelf->entries[kept++] = shelf->entries[i];
    shelf->count = kept;
}

bool kart_shelf_reload(struct kart_shelf *shelf, struct error *error)
{
    struct kart_entry *before = shelf->entries;
    const size_t count_before = shelf->count;
    shelf->entries = NULL;
    shelf->count = shelf->capacity = 0;
    bool ok = recordings_each(shelf->hub->store, add_stored, shelf, error);
    sort(shelf);
    join_list(shelf);
    sort(shelf);
    for (size_t i = 0; i < count_before && shelf->count > 0; i++) {
        struct kart_entry *same =
            bsearch(&before[i], shelf->entries, shelf->count, sizeof *same, by_identity);
        if (same)
            same->is_marked = before[i].is_marked;
    }
    free_entries(before, count_before);
    announce(shelf);
    return ok;
}

static void skip(struct kart_shelf *shelf, const char *name, const char *reason)
{
    if (shelf->skipped_count++ < SKIPS_TOLD)
        hub_notice(shelf->hub, NOTICE_WARNING, "MyChron: skipped \"%.60s\" in the list: %s", name,
                   reason);
}

static int by_name_then_place(const void *left, const void *right)
{
    const struct recording *first = *(struct recording *const *)left;
    const struct recording *second = *(struct recording *const *)right;
    int order = strcmp(first->name, second->name);
    return order != 0 ? order : (first > second) - (first < second);
}

/* A name is all that a command can give, so it must stand for one row. */
static void drop_namesakes(struct kart_shelf *shelf)
{
    struct recording **sorted = xcalloc(shelf->listed_count + 1, sizeof(struct recording *));
    for (size_t i = 0; i < shelf->listed_count; i++)
        sorted[i] = &shelf->listed[i];
    qsort(sorted, shelf->listed_count, sizeof(struct recording *), by_name_then_place);
    for (size_t i = shelf->listed_count; i > 1; i--) {
        if (strcmp(sorted[i - 1]->name, sorted[i - 2]->name) == 0) {
            skip(shelf, sorted[i - 1]->name, "the name is there twice");
            sorted[i - 1]->name[0] = '\0';
        }
    }
    free(sorted);
    size_t kept = 0;
    for (size_t i = 0; i < shelf->listed_count; i++)
        if (*shelf->listed[i].name)
            shelf->listed[kept++] = shelf->listed[i];
    shelf->listed_count = kept;
}

static void clear_list(struct kart_shelf *shelf)
{
    free(shelf->listed);
    shelf->listed = NULL;
    shelf->listed_count = shelf->skipped_count = 0;
    shelf->is_listed = false;
}

bool kart_shelf_take_list(struct kart_shelf *shelf, uint32_t serial, const uint8_t *bytes,
                          size_t size, struct error *error)
{
    struct mychron_list list;
    struct mychron_row row;
    size_t capacity = 0;
    clear_list(shelf);
    mychron_list_open(&list, bytes, size);
    for (enum mychron_row_kind kind; (kind = mychron_list_next(&list, &row)) != MYCHRON_ROW_NONE;) {
        if (kind != MYCHRON_ROW_GOOD) {
            skip(shelf, row.name,
                 kind == MYCHRON_ROW_NO_SIZE ? "it has no size" : "that is not a safe file name");
        } else if (shelf->listed_count < LISTED_LIMIT) {
            shelf->listed =
                xgrow(shelf->listed, &capacity, shelf->listed_count + 1, sizeof *shelf->listed);
            recording_from_row(&shelf->listed[shelf->listed_count++], &row);
        } else {
            clear_list(shelf);
            kart_shelf_reload(shelf, NULL);
            return fail_with(error, "the list has more than %d rows; is this a MyChron?",
                             LISTED_LIMIT);
        }
    }
    drop_namesakes(shelf);
    if (shelf->skipped_count > SKIPS_TOLD)
        hub_notice(shelf->hub, NOTICE_WARNING, "MyChron: skipped %zu rows of the list in all",
                   shelf->skipped_count);
    shelf->is_listed = true;
    shelf->listed_wall_us = wall_clock_us();
    shelf->serial = serial;
    return kart_shelf_reload(shelf, error);
}

void kart_shelf_forget_list(struct kart_shelf *shelf)
{
    struct error error;
    if (!shelf->is_listed)
        return;
    clear_list(shelf);
    if (!kart_shelf_reload(shelf, &error))
        hub_notice(shelf->hub, NOTICE_WARNING, "%s", error.text);
}

struct kart_entry *kart_shelf_named(const struct kart_shelf *shelf, const char *name)
{
    struct recording first = {.laps = -1};
    text_copy(first.name, sizeof first.name, name);
    for (size_t i = place_of(shelf->entries, shelf->count, &first);
         i < shelf->count && strcmp(shelf->entries[i].recording.name, name) == 0; i++)
        if (shelf->entries[i].is_on_logger)
            return &shelf->entries[i];
    return NULL;
}

bool kart_shelf_save(struct kart_shelf *shelf, struct recording *recording, struct error *error)
{
    if (!recordings_save(shelf->hub->store, recording, error))
        return false;
    struct kart_entry *entry = kart_shelf_named(shelf, recording->name);
    if (!entry || recording_compare(&entry->recording, recording) != 0)
        return kart_shelf_reload(shelf, error);
    shelf->new_count -= is_new(entry);
    free(entry->recording.copy.path);
    entry->recording = recording_duplicate(recording);
    entry->is_doubted = false;
    shelf->new_count += is_new(entry);
    announce(shelf);
    return true;
}

bool kart_shelf_knows_logger(const struct kart_shelf *shelf)
{
    const char *name = shelf->listed_count > 0 ? shelf->listed[0].logger : "";
    bool is_first = true;
    for (size_t i = 0; i < shelf->count; i++) {
        const struct recording *stored = &shelf->entries[i].recording;
        if (!stored->copy.path || stored->is_imported)
            continue;
        if (stored->serial && shelf->serial ? stored->serial == shelf->serial
                                            : strcmp(stored->logger, name) == 0)
            return true;
        is_first = false;
    }
    return is_first;
}
