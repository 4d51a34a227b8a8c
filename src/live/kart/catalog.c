#include "src/live/kart/catalog.h"

#include "src/base/text.h"
#include "src/link/job.h"

#include <string.h>

/* A survey that is under way may have missed the change, and will be begun again. */
static void outdate_survey(struct kart_shelf *shelf)
{
    if (shelf->survey)
        shelf->survey->is_cancelled = true;
}

static void announce(struct kart_shelf *shelf)
{
    outdate_survey(shelf);
    shelf->version++;
    shelf->hub->changed |= TOPIC_KARTS | TOPIC_STATUS;
}

void kart_shelf_free(struct kart_shelf *shelf)
{
    outdate_survey(shelf);
    job_join(shelf->job);
    kart_survey_free(shelf->survey);
    kart_stock_free(&shelf->stock);
    buffer_free(&shelf->list);
}

/* A recording that is not stored yet has no id. */
static void carry_marks(struct kart_stock *to, const struct kart_stock *from)
{
    for (size_t i = 0; i < from->count; i++) {
        const struct recording *marked = &from->entries[i].recording;
        if (!from->entries[i].is_marked)
            continue;
        for (size_t at = kart_stock_seek(to, marked);
             at < to->count && recording_compare(&to->entries[at].recording, marked) == 0; at++)
            to->entries[at].is_marked |= to->entries[at].recording.id == marked->id;
    }
}

static void tell_of_skips(const struct kart_shelf *shelf, const struct kart_survey *survey)
{
    const size_t count = survey->stock.skipped_count;
    for (size_t i = 0; i < count && i < KART_SKIPS_TOLD; i++)
        hub_notice(shelf->hub, NOTICE_WARNING, "MyChron: %s", survey->skips[i].text);
    if (count > KART_SKIPS_TOLD)
        hub_notice(shelf->hub, NOTICE_WARNING, "MyChron: skipped %zu rows of the list in all",
                   count);
}

static void install(struct kart_shelf *shelf, struct kart_survey *survey)
{
    const struct kart_stock before = shelf->stock;
    const struct error *problem = *survey->problem.text ? &survey->problem : NULL;
    kart_shelved_fn *shelved = shelf->shelved;
    if (problem) {
        shelf->is_listed = false;
        buffer_free(&shelf->list);
    } else if (shelf->list_is_fresh) {
        tell_of_skips(shelf, survey);
        shelf->is_listed = true;
        shelf->listed_wall_us = wall_clock_us();
        shelf->serial = survey->serial;
        shelf->shape = mychron_list_shape(survey->list.bytes, survey->list.size);
    }
    carry_marks(&survey->stock, &before);
    shelf->stock = survey->stock;
    survey->stock = before;
    shelf->list_is_fresh = shelf->awaits_store = false;
    shelf->shelved = NULL;
    announce(shelf);
    if (shelved)
        shelved(shelf->context, problem);
    else if (problem)
        hub_notice(shelf->hub, NOTICE_WARNING, "%s", problem->text);
}

static void on_surveyed(void *context)
{
    struct kart_shelf *shelf = context;
    struct kart_survey *survey = shelf->survey;
    shelf->survey = NULL;
    shelf->job = NULL;
    if (survey->is_cancelled)
        kart_shelf_reload(shelf);
    else
        install(shelf, survey);
    kart_survey_free(survey);
}

static void run_survey(void *shelf)
{
    kart_survey_run(((struct kart_shelf *)shelf)->survey);
}

void kart_shelf_reload(struct kart_shelf *shelf)
{
    struct store *store = shelf->hub->store;
    if (shelf->survey) {
        outdate_survey(shelf);
        return;
    }
    struct kart_survey *survey = xcalloc(1, sizeof *survey);
    survey->serial = shelf->list_serial;
    buffer_append(&survey->list, shelf->list.bytes, shelf->list.size);
    survey->store = store_open_beside(store, NULL);
    if (!survey->store)
        kart_survey_read(survey, store);
    shelf->survey = survey;
    shelf->job = shelf->awaits_store
                     ? hub_start_storing_job(shelf->hub, run_survey, on_surveyed, shelf)
                     : job_start(shelf->hub->loop, run_survey, on_surveyed, shelf);
}

void kart_shelf_wait(struct kart_shelf *shelf)
{
    while (shelf->survey) {
        job_join(shelf->job);
        on_surveyed(shelf);
    }
}

void kart_shelf_take_list(struct kart_shelf *shelf, uint32_t serial, const uint8_t *bytes,
                          size_t size, kart_shelved_fn *shelved, void *context)
{
    buffer_clear(&shelf->list);
    buffer_append(&shelf->list, bytes, size);
    shelf->list_serial = serial;
    shelf->list_is_fresh = true;
    shelf->shelved = shelved;
    shelf->context = context;
    kart_shelf_reload(shelf);
}

void kart_shelf_forget_list(struct kart_shelf *shelf)
{
    struct kart_stock *stock = &shelf->stock;
    if (!shelf->is_listed && !shelf->list_is_fresh)
        return;
    for (size_t i = 0; i < stock->listed_count; i++)
        stock->listed[i]->is_on_logger = false;
    stock->listed_count = stock->skipped_count = stock->new_count = 0;
    kart_stock_prune(stock);
    buffer_free(&shelf->list);
    shelf->is_listed = shelf->list_is_fresh = false;
    shelf->shelved = NULL;
    announce(shelf);
}

/* With no file, the one that is on the logger. */
static struct kart_entry *find(const struct kart_shelf *shelf, const char *name, const char *file)
{
    const struct kart_stock *stock = &shelf->stock;
    struct recording first = {.laps = -1};
    text_copy(first.name, sizeof first.name, name);
    for (size_t i = kart_stock_seek(stock, &first);
         i < stock->count && strcmp(stock->entries[i].recording.name, name) == 0; i++) {
        const char *path = stock->entries[i].recording.copy.path;
        if (file ? path && strcmp(store_relative_path(shelf->hub->store, path), file) == 0
                 : stock->entries[i].is_on_logger)
            return &stock->entries[i];
    }
    return NULL;
}

struct kart_entry *kart_shelf_named(const struct kart_shelf *shelf, const char *name)
{
    return find(shelf, name, NULL);
}

bool kart_shelf_save(struct kart_shelf *shelf, struct recording *recording, struct error *error)
{
    if (!recordings_save(shelf->hub->store, recording, error))
        return false;
    struct kart_entry *entry = kart_shelf_named(shelf, recording->name);
    if (!entry || recording_compare(&entry->recording, recording) != 0) {
        kart_shelf_reload(shelf);
        return true;
    }
    const bool has_left_a_row = entry->recording.id && entry->recording.id != recording->id;
    shelf->stock.new_count -= entry->recording.state == RECORDING_NEW;
    shelf->stock.new_count += recording->state == RECORDING_NEW;
    free(entry->recording.copy.path);
    entry->recording = recording_duplicate(recording);
    announce(shelf);
    if (has_left_a_row)
        kart_shelf_reload(shelf);
    return true;
}

bool kart_shelf_mark_erased(struct kart_shelf *shelf, const char *name, const char *file,
                            struct error *error)
{
    struct kart_entry *entry = find(shelf, name, file);
    if (entry)
        entry->recording.is_erased = true;
    announce(shelf);
    return recordings_mark_erased(shelf->hub->store, name, file, error);
}

bool kart_shelf_knows_logger(const struct kart_shelf *shelf)
{
    const struct kart_stock *stock = &shelf->stock;
    const char *name = stock->listed_count > 0 ? stock->listed[0]->recording.logger : "";
    bool is_first = true;
    for (size_t i = 0; i < stock->count; i++) {
        const struct recording *stored = &stock->entries[i].recording;
        if (!stored->copy.path || stored->is_imported)
            continue;
        if (stored->serial && shelf->serial ? stored->serial == shelf->serial
                                            : strcmp(stored->logger, name) == 0)
            return true;
        is_first = false;
    }
    return is_first;
}
