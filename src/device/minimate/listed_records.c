#include "src/device/minimate/listed_records.h"

#include <inttypes.h>

#include "src/base/text.h"
#include "src/device/erase_log.h"
#include "src/store/events.h"

#define SAMPLES_NOTE                                                                             \
    "the samples do not match the unit's own peaks, so the copy is verified by two equal reads " \
    "in pieces of different sizes"

/* A log entry's bytes are its header, which every list reads again. */
static enum record_proof proof_of(const struct minimate_record *record)
{
    if (record->problem)
        return record->blame == BLAME_UNIT ? PROOF_UNREADABLE : PROOF_NONE;
    return record->stored_id && (record->kind == MINIMATE_LOG || record->is_proven) ? PROOF_HELD
                                                                                    : PROOF_NONE;
}

static void add_record(struct record_list *list, const struct minimate_record *record)
{
    const bool is_log = record->kind == MINIMATE_LOG;
    char time[MINIMATE_TIME_TEXT_SIZE];
    char key[RECORD_NAME_SIZE], name[RECORD_NAME_SIZE], identity[RECORD_TEXT_SIZE];
    text_format(key, sizeof key, "%08" PRIx32, record->key);
    text_format(name, sizeof name, "%s %s (%s)", is_log ? "log entry" : "event", key,
                minimate_time_format(time, record->time, ' '));
    text_format(identity, sizeof identity, "%s %" PRIu32 " %s", key, record->size,
                record->fingerprint);
    struct listed_record *listed = record_list_add(list, name, key, identity);
    /* Without its summary an event has no time, and cannot be told from another at its key. */
    if (record->time.year)
        text_copy(listed->origin, sizeof listed->origin, record->fingerprint);
    listed->proof = proof_of(record);
    if (record->stored_id || listed->proof == PROOF_UNREADABLE)
        record_set_copy(listed, &record->copy);
    if (record->problem)
        text_copy(listed->note, sizeof listed->note, record->problem);
    else if (record->stored_id && !is_log && !record->samples_match)
        text_copy(listed->note, sizeof listed->note, SAMPLES_NOTE);
}

static bool note_gone(void *store, const struct erasure *erasure, struct error *error)
{
    return events_note_gone(store, erasure->file, error);
}

struct record_list client_listed_records(const struct minimate_client *client)
{
    const struct minimate_unit *unit = &client->unit;
    struct record_list list = {.driver = client->host.device->driver,
                               .gone = note_gone,
                               .context = client->host.device->app->store};
    text_copy(list.serial, sizeof list.serial, unit->serial);
    for (size_t i = 0; i < unit->record_count; i++)
        add_record(&list, &unit->records[i]);
    if (*unit->gap)
        record_list_add_gap(&list, unit->gap);
    return list;
}

void client_settle_log(struct minimate_client *client)
{
    struct app *app = client->host.device->app;
    if (!erase_log_is_open(app->store, client->host.device->driver, client->unit.serial))
        return;
    struct record_list list = client_listed_records(client);
    erase_log_take_list(app, &list);
    record_list_free(&list);
}
