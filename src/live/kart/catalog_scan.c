#include "src/live/kart/catalog_scan.h"

#include "src/base/text.h"

#include <string.h>
#include <sys/stat.h>

enum {
    LISTED_LIMIT = 50000
};

void kart_stock_free(struct kart_stock *stock)
{
    for (size_t i = 0; i < stock->count; i++)
        free(stock->entries[i].recording.copy.path);
    free(stock->entries);
    free(stock->listed);
    *stock = (struct kart_stock){0};
}

size_t kart_stock_seek(const struct kart_stock *stock, const struct recording *recording)
{
    size_t low = 0;
    for (size_t high = stock->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (recording_compare(&stock->entries[middle].recording, recording) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void kart_stock_prune(struct kart_stock *stock)
{
    size_t kept = 0;
    for (size_t i = 0; i < stock->count; i++)
        if (stock->entries[i].is_on_logger || stock->entries[i].recording.copy.path)
            stock->entries[kept++] = stock->entries[i];
    stock->count = kept;
}

static void add_entry(void *context, struct recording *recording)
{
    struct kart_stock *stock = context;
    stock->entries =
        xgrow(stock->entries, &stock->capacity, stock->count + 1, sizeof *stock->entries);
    stock->entries[stock->count] =
        (struct kart_entry){.recording = *recording, .place = stock->count};
    stock->count++;
}

static void sort(struct kart_stock *stock, int (*compare)(const void *, const void *))
{
    if (stock->count > 0)
        qsort(stock->entries, stock->count, sizeof *stock->entries, compare);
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

static void skip(struct kart_survey *survey, const char *name, const char *reason)
{
    const size_t number = survey->stock.skipped_count++;
    if (number < KART_SKIPS_TOLD)
        error_set(&survey->skips[number], "skipped \"%.60s\" in the list: %s", name, reason);
}

static void read_rows(struct kart_survey *survey, struct kart_stock *rows)
{
    static const char *const reasons[] = {
        [MYCHRON_ROW_UNSAFE_NAME] = "that is not a safe file name",
        [MYCHRON_ROW_NO_SIZE] = "it has no size",
        [MYCHRON_ROW_CUT_SHORT] = "the list ends inside its row",
    };
    struct mychron_list list;
    struct mychron_row row;
    struct recording recording;
    mychron_list_open(&list, survey->list.bytes, survey->list.size);
    for (enum mychron_row_kind kind; (kind = mychron_list_next(&list, &row)) != MYCHRON_ROW_NONE;) {
        if (kind != MYCHRON_ROW_GOOD) {
            skip(survey, row.name, reasons[kind]);
        } else if (rows->count < LISTED_LIMIT) {
            recording_from_row(&recording, &row);
            add_entry(rows, &recording);
        } else {
            error_set(&survey->problem, "the list has more than %d rows; is this a MyChron?",
                      LISTED_LIMIT);
            kart_stock_free(rows);
            return;
        }
    }
}

/* A name is all that a command can give, so it must stand for one row. */
static void drop_namesakes(struct kart_survey *survey, struct kart_stock *rows)
{
    sort(rows, by_name_then_place);
    for (size_t i = 0; i < rows->count; i++) {
        struct kart_entry *row = &rows->entries[i];
        row->is_on_logger = i == 0 || strcmp(row->recording.name, row[-1].recording.name) != 0;
        if (!row->is_on_logger)
            skip(survey, row->recording.name, "the name is there twice");
    }
    kart_stock_prune(rows);
    sort(rows, by_place);
}

/* Two serial numbers tell recordings apart only if both are known, since a firewall can keep the
 * logger's from us. Of several copies the latest is the one that the logger was last seen with. */
static struct kart_entry *find_stored(const struct kart_survey *survey,
                                      const struct recording *listed)
{
    const struct kart_stock *stock = &survey->stock;
    struct kart_entry *best = NULL;
    for (size_t i = kart_stock_seek(stock, listed);
         i < stock->count && recording_compare(&stock->entries[i].recording, listed) == 0; i++) {
        const struct recording *stored = &stock->entries[i].recording;
        bool is_foreign = stored->serial && survey->serial && stored->serial != survey->serial;
        if (!stored->is_imported && !is_foreign && (!best || stored->copy.path))
            best = &stock->entries[i];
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

static void join(struct kart_survey *survey, struct kart_stock *rows, struct store *store)
{
    struct kart_stock *stock = &survey->stock;
    for (size_t i = 0; i < rows->count && !survey->is_cancelled; i++) {
        struct kart_entry *row = &rows->entries[i];
        struct kart_entry *stored = find_stored(survey, &row->recording);
        if (stored) {
            row->recording = stored->recording;
            stored->recording.copy.path = NULL; /* which has it pruned */
        }
        row->recording.is_erased = false;
        if (survey->serial)
            row->recording.serial = survey->serial;
        if (row->recording.copy.path && !copy_holds(&row->recording, store))
            recording_forget_copy(&row->recording);
        stock->new_count += row->recording.state == RECORDING_NEW;
    }
    kart_stock_prune(stock);
    for (size_t i = 0; i < rows->count; i++) {
        add_entry(stock, &rows->entries[i].recording);
        stock->entries[stock->count - 1].is_on_logger = true;
        stock->entries[stock->count - 1].place = i;
    }
    stock->listed_count = rows->count;
    free(rows->entries);
}

void kart_survey_read(struct kart_survey *survey, struct store *store)
{
    recordings_each(store, add_entry, &survey->stock, &survey->problem);
}

void kart_survey_run(struct kart_survey *survey)
{
    struct kart_stock *stock = &survey->stock;
    struct kart_stock rows = {0};
    struct store *store = survey->store;
    if (store)
        kart_survey_read(survey, store);
    sort(stock, by_identity);
    if (!*survey->problem.text)
        read_rows(survey, &rows);
    drop_namesakes(survey, &rows);
    join(survey, &rows, store);
    store_close(store);
    survey->store = NULL;

    sort(stock, by_identity);
    stock->listed = xcalloc(stock->listed_count + 1, sizeof(struct kart_entry *));
    for (size_t i = 0; i < stock->count; i++)
        if (stock->entries[i].is_on_logger)
            stock->listed[stock->entries[i].place] = &stock->entries[i];
}

void kart_survey_free(struct kart_survey *survey)
{
    if (!survey)
        return;
    kart_stock_free(&survey->stock);
    buffer_free(&survey->list);
    free(survey);
}
