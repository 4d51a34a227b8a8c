#include "src/device/minimate/walk_state.h"

#include <stdlib.h>

#include "proto/minimate/walk.h"
#include "src/base/text.h"

struct minimate_record *walk_current(const struct minimate_client *client)
{
    return &client->unit.records[client->walk->index];
}

void walk_cut_list(struct minimate_unit *unit, size_t count)
{
    while (unit->record_count > count)
        free(unit->records[--unit->record_count].copy.path);
}

void client_walk_free(struct minimate_client *client)
{
    walk_cut_list(&client->unit, 0);
    free(client->unit.records);
    client->unit.records = NULL;
    if (client->walk)
        free(client->walk->pending.record.copy.path);
    free(client->walk);
    client->walk = NULL;
}

void client_walk_reset(struct minimate_client *client, bool tries_again)
{
    struct record_walk *walk = client->walk;
    if (!walk)
        return;
    walk->reads_fail = false;
    walk->fetched_bytes = walk->readings.count = 0;
    walk->rounds = 0;
    for (size_t i = 0; tries_again && i < client->unit.record_count; i++) {
        struct minimate_record *record = &client->unit.records[i];
        record->is_fresh = false;
        record->problem = NULL;
        record->blame = BLAME_LINK;
        record->attempts = record->silences = 0;
        record->furthest = 0;
    }
}

size_t client_new_count(const struct minimate_client *client)
{
    size_t count = 0;
    for (size_t i = 0; i < client->unit.record_count; i++)
        count += client->unit.records[i].stored_id == 0;
    return count;
}

struct download_counts download_counts(const struct minimate_client *client)
{
    struct download_counts counts = {0};
    for (size_t i = 0; i < client->unit.record_count; i++) {
        const struct minimate_record *record = &client->unit.records[i];
        counts.intervals += record->is_fresh && record->kind == MINIMATE_LOG;
        counts.events += record->is_fresh && record->kind != MINIMATE_LOG;
    }
    return counts;
}

void walk_on(struct minimate_client *client)
{
    client->walk->passed_bytes += walk_current(client)->size;
    client->walk->index++;
    minimate_walk_on(&client->session, monotonic_us());
    client_await(client, client->walk->on_stop);
}

struct event_bytes walk_bytes_in(const struct minimate_client *client, enum minimate_slot slot)
{
    return (struct event_bytes){client_slot(client, slot)->bytes, client_slot(client, slot)->size};
}

struct pending_record *walk_lend_record(struct minimate_client *client)
{
    struct pending_record *pending = &client->walk->pending;
    free(pending->record.copy.path);
    *pending = (struct pending_record){
        .data_folder = client->data_folder,
        .record = *walk_current(client),
        .facts = {.key = walk_current(client)->key,
                  .identity = walk_bytes_in(client, SLOT_IDENTITY),
                  .setup = walk_bytes_in(client, SLOT_SETUP),
                  .header = walk_bytes_in(client, SLOT_HEADER),
                  .summary = walk_bytes_in(client, SLOT_SUMMARY),
                  .image = {client->session.image.bytes, client->session.image.size}},
    };
    pending->record.copy = (struct copy){0};
    text_copy(pending->facts.serial, sizeof pending->facts.serial, client->unit.serial);
    return pending;
}

void walk_take_record_back(struct minimate_client *client)
{
    struct minimate_record *lent = &client->walk->pending.record;
    free(walk_current(client)->copy.path);
    *walk_current(client) = *lent;
    lent->copy.path = NULL;
    client->host.device->app->changed |= TOPIC_BLAST;
}
