#include "src/live/kart/catalog_scan.h"

#include "src/base/period.h"
#include "src/base/text.h"

#include <string.h>
#include <sys/stat.h>

enum {
    LISTED_LIMIT = 50000
};

void kart_entries_free(struct kart_entries *entries)
{
    for (size_t i = 0; i < entries->count; i++)
        free(entries->items[i].recording.copy.path);
    free(entries->items);
    free(entries->listed);
    *entries = (struct kart_entries){0};
}

size_t kart_entries_seek(const struct kart_entries *entries, const struct recording *recording)
{
    size_t low = 0;
    for (size_t high = entries->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (recording_compare(&entries->items[middle].recording, recording) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void kart_entries_prune(struct kart_entries *entries)
{
    size_t kept = 0;
    for (size_t i = 0; i < entries->count; i++)
        if (entries->items[i].is_on_logger || entries->items[i].recording.copy.path)
            entries->items[kept++] = entries->items[i];
    entries->count = kept;
}

static void add_entry(void *context, struct recording *recording)
{
    struct kart_entries *entries = context;
    entries->items =
        xgrow(entries->items, &entries->capacity, entries->count + 1, sizeof *entries->items);
    entries->items[entries->count] =
        (struct kart_entry){.recording = *recording, .place = entries->count};
    entries->count++;
}

static void sort(struct kart_entries *entries, int (*compare)(const void *, const void *))
{
    if (entries->count > 0)
        qsort(entries->items, entries->count, sizeof *entries->items, compare);
}

static int by_identity(const void *left, const void *right)
{
    const struct recording *first = &((const struct kart_entry *)left)->recording;
    const struct recording *second = &((const struct kart_entry *)right)->recording;
    int order = recording_compare(first, second);
    return order != 0 ? order : (first->id > second->id) - (first->id < second->id);
}

static int by_place(const void *left, const void *right)
{
    const struct kart_entry *first = left, *second = right;
    return (first->place > second->place) - (first->place < second->place);
}

static int by_name_then_place(const void *left, const void *right)
{
    const struct kart_entry *first = left, *second = right;
    int order = strcmp(first->recording.name, second->recording.name);
    return order != 0 ? order : by_place(left, right);
}

static void skip(struct kart_scan *scan, const char *name, const char *reason)
{
    const size_t number = scan->entries.skipped_count++;
    if (number < KART_SKIPS_TOLD)
        error_set(&scan->skips[number], "skipped \"%.60s\" in the list: %s", name, reason);
}

static void read_rows(struct kart_scan *scan, struct kart_entries *rows)
{
    static const char *const reasons[] = {
        [MYCHRON_ROW_UNSAFE_NAME] = "that is not a safe file name",
        [MYCHRON_ROW_NO_SIZE] = "it has no size",
        [MYCHRON_ROW_CUT_SHORT] = "the list ends inside its row",
    };
    struct mychron_list list;
    struct mychron_row row;
    struct recording recording;
    mychron_list_open(&list, scan->list.bytes, scan->list.size);
    for (enum mychron_row_kind kind; (kind = mychron_list_next(&list, &row)) != MYCHRON_ROW_NONE;) {
        if (kind != MYCHRON_ROW_GOOD) {
            skip(scan, row.name, reasons[kind]);
        } else if (rows->count < LISTED_LIMIT) {
            recording_from_row(&recording, &row);
            add_entry(rows, &recording);
        } else {
            error_set(&scan->problem, "the list has more than %d rows; is this a MyChron?",
                      LISTED_LIMIT);
            kart_entries_free(rows);
            return;
        }
    }
}

/* A name is all that a command can give, so it must stand for one row. */
static void drop_namesakes(struct kart_scan *scan, struct kart_entries *rows)
{
    sort(rows, by_name_then_place);
    for (size_t i = 0; i < rows->count; i++) {
        struct kart_entry *row = &rows->items[i];
        row->is_on_logger = i == 0 || strcmp(row->recording.name, row[-1].recording.name) != 0;
        if (!row->is_on_logger)
            skip(scan, row->recording.name, "the name is there twice");
    }
    kart_entries_prune(rows);
    sort(rows, by_place);
}

/* Two serial numbers tell recordings apart only if both are known, since a firewall can keep the
 * logger's from us. Of several copies the latest is the one that the logger was last seen with. */
static struct kart_entry *find_stored(const struct kart_scan *scan, const struct recording *listed)
{
    const struct kart_entries *entries = &scan->entries;
    struct kart_entry *best = NULL;
    for (size_t i = kart_entries_seek(entries, listed);
         i < entries->count && recording_compare(&entries->items[i].recording, listed) == 0; i++) {
        const struct recording *stored = &entries->items[i].recording;
        bool is_foreign = stored->serial && scan->serial && stored->serial != scan->serial;
        if (!stored->is_imported && !is_foreign && (!best || stored->copy.path))
            best = &entries->items[i];
    }
    return best;
}

static bool is_after(struct timespec time, int64_t wall_us)
{
    return time.tv_sec * US_PER_S + time.tv_nsec / 1000 > wall_us;
}

/* Only a file that has been touched is read; the erase gate reads them all. */
static bool copy_holds(const struct recording *recording, struct store *store)
{
    const int64_t now_us = wall_clock_us();
    struct stat file;
    if (stat(recording->copy.path, &file) != 0 || (uint64_t)file.st_size != recording->copy.size)
        return false;
    if (!is_after(file.st_mtim, recording->stored_us) &&
        !is_after(file.st_ctim, recording->stored_us))
        return true;
    if (!copy_check(&recording->copy, NULL))
        return false;
    /* If this fails, the file is only read once more. */
    if (store)
        recordings_mark_checked(store, recording->id, now_us, NULL);
    return true;
}

/* A logger lists its newest first. So a run with an unset clock lies just before the row above it;
 * or at the top, it is the latest of all. */
static void place_undated(struct kart_entries *rows)
{
    int64_t above_s = civil_seconds(wall_clock_us()) + 1;
    for (size_t i = 0; i < rows->count; i++) {
        const int64_t time_s = civil_time_of(rows->items[i].recording.start) + (int64_t)i + 1;
        above_s = time_s > above_s ? time_s : above_s;
    }
    for (size_t i = 0; i < rows->count; i++) {
        struct recording *recording = &rows->items[i].recording;
        if (recording_clock_was_unset(recording) && !*recording->sort_time)
            format_civil_time(recording->sort_time, sizeof recording->sort_time, above_s - 1);
        above_s = civil_time_of(recording_time(recording));
    }
}

static void join(struct kart_scan *scan, struct kart_entries *rows, struct store *store)
{
    struct kart_entries *entries = &scan->entries;
    for (size_t i = 0; i < rows->count && !scan->is_cancelled; i++) {
        struct kart_entry *row = &rows->items[i];
        struct kart_entry *stored = find_stored(scan, &row->recording);
        if (stored) {
            row->recording = stored->recording;
            stored->recording.copy.path = NULL; /* which has it pruned */
        }
        row->recording.is_erased = false;
        if (scan->serial)
            row->recording.serial = scan->serial;
        if (row->recording.copy.path && !copy_holds(&row->recording, store))
            recording_forget_copy(&row->recording);
        entries->new_count += row->recording.state == RECORDING_NEW;
    }
    place_undated(rows);
    kart_entries_prune(entries);
    for (size_t i = 0; i < rows->count; i++) {
        add_entry(entries, &rows->items[i].recording);
        entries->items[entries->count - 1].is_on_logger = true;
        entries->items[entries->count - 1].place = i;
    }
    entries->listed_count = rows->count;
    free(rows->items);
}

void kart_scan_read(struct kart_scan *scan, struct store *store)
{
    recordings_each(store, add_entry, &scan->entries, &scan->problem);
}

void kart_scan_run(struct kart_scan *scan)
{
    struct kart_entries *entries = &scan->entries;
    struct kart_entries rows = {0};
    struct store *store = scan->store;
    if (store)
        kart_scan_read(scan, store);
    sort(entries, by_identity);
    if (!*scan->problem.text)
        read_rows(scan, &rows);
    drop_namesakes(scan, &rows);
    join(scan, &rows, store);
    store_close(store);
    scan->store = NULL;

    sort(entries, by_identity);
    entries->listed = xcalloc(entries->listed_count + 1, sizeof(struct kart_entry *));
    for (size_t i = 0; i < entries->count; i++)
        if (entries->items[i].is_on_logger)
            entries->listed[entries->items[i].place] = &entries->items[i];
}

void kart_scan_free(struct kart_scan *scan)
{
    if (!scan)
        return;
    kart_entries_free(&scan->entries);
    buffer_free(&scan->list);
    free(scan);
}
