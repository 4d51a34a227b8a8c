#include "src/device/mychron/listed_records.h"

#include "src/base/text.h"
#include "src/device/erase_log.h"

struct listed_record *mychron_list_record(struct record_list *list,
                                          const struct recording *recording)
{
    char identity[RECORD_TEXT_SIZE];
    text_format(identity, sizeof identity, "%s %u %s %d %d %d %s|%s|%s", recording->name,
                recording->size, recording->start, recording->laps, recording->best_ms,
                recording->duration_ms, recording->logger, recording->driver, recording->track);
    struct listed_record *record =
        record_list_add(list, recording->name, recording->name, identity);
    text_copy(record->origin, sizeof record->origin, recording->start);
    return record;
}

static bool note_gone(void *catalog, const struct erasure *erasure, struct error *error)
{
    return kart_catalog_mark_erased(catalog, erasure->record, erasure->file, error);
}

struct record_list mychron_empty_list(struct mychron *mychron)
{
    struct kart_catalog *catalog = &mychron->catalog;
    struct record_list list = {
        .driver = mychron->device->driver, .gone = note_gone, .context = catalog};
    if (catalog->serial)
        text_format(list.serial, sizeof list.serial, "%u", catalog->serial);
    return list;
}

struct record_list mychron_whole_list(struct mychron *mychron)
{
    struct kart_catalog *catalog = &mychron->catalog;
    struct record_list list = mychron_empty_list(mychron);
    list.is_partial = !catalog->is_listed || catalog->shape == MYCHRON_LIST_BROKEN;
    list.is_inferred = catalog->shape == MYCHRON_LIST_BLANK;
    if (catalog->entries.skipped_count > 0)
        list.unread_text = wire_reader(catalog->list.bytes, catalog->list.size);
    for (size_t i = 0; i < catalog->entries.listed_count; i++)
        mychron_list_record(&list, &catalog->entries.listed[i]->recording);
    return list;
}

void mychron_settle_log(struct mychron *mychron)
{
    if (!erase_log_is_open(mychron->app->store, mychron->device->driver,
                           mychron_empty_list(mychron).serial))
        return;
    struct record_list list = mychron_whole_list(mychron);
    erase_log_take_list(mychron->app, &list);
    record_list_free(&list);
}
