#include "src/device/minimate/contact.h"

#include <string.h>

#include "src/base/text.h"
#include "src/device/minimate/walk_state.h"
#include "src/live/saver.h"

struct contact {
    char serial[MINIMATE_SERIAL_SIZE], place[ADDRESS_SIZE];
    int64_t wall_us;
    struct minimate_block status, identity;
};

static bool write_contact(struct store *store, void *values, struct error *error)
{
    const struct contact *contact = values;
    return units_note_contact(
        store,
        &(struct unit_contact){contact->serial, contact->place, contact->wall_us,
                               wire_reader(contact->status.bytes, contact->status.size),
                               wire_reader(contact->identity.bytes, contact->identity.size)},
        error);
}

static void note_contact(struct minimate_client *client, bool with_identity)
{
    struct contact contact = {.wall_us = client->unit.contact_us,
                              .status = *client_slot(client, SLOT_STATUS)};
    text_copy(contact.serial, sizeof contact.serial, client->unit.serial);
    address_format(contact.place, &link_status(*client->host.link)->address);
    if (with_identity)
        contact.identity = *client_slot(client, SLOT_IDENTITY);
    saver_write_row(client->host.device->app, write_contact, &contact, sizeof contact,
                    "The contact with the unit was not noted");
    client_note_stored(client);
}

void client_take_status(struct minimate_client *client)
{
    struct minimate_unit *unit = &client->unit;
    unit->contact_us = wall_clock_us();
    unit->status = client->session.status;
    unit->drift_s = unit_drift_s(unit->status.clock, unit->contact_us);
    note_contact(client, false);
}

static void after_greeting(struct minimate_client *client)
{
    const struct minimate_host *host = &client->host;
    const char *serial = client->session.serial;
    struct error why;
    if (!client_went_well(client))
        return;
    if (host->admit && !host->admit(host->context, serial, &why)) {
        client_end(client, false, "%s", why.text);
        return;
    }
    if (strcmp(serial, client->unit.serial) != 0) {
        client_walk_free(client);
        client->unit = (struct minimate_unit){0};
        text_copy(client->unit.serial, sizeof client->unit.serial, serial);
    }
    client->was_awake = true;
    client_take_status(client);
    client_next(client);
}

void client_greet(struct minimate_client *client)
{
    task_doing(&client->task, "waking the unit");
    minimate_greet(&client->session, client->was_awake, monotonic_us());
    client_await(client, after_greeting);
}

void client_take_identity(struct minimate_client *client)
{
    const struct minimate_block *identity = client_slot(client, SLOT_IDENTITY);
    if (identity->size > 0) {
        client->unit.identity = minimate_identity_read(identity->bytes, identity->size);
        note_contact(client, true);
    }
    client_next(client);
}

void client_take_info(struct minimate_client *client)
{
    struct minimate_unit *unit = &client->unit;
    const struct minimate_block *setup = client_slot(client, SLOT_SETUP);
    const struct minimate_block *settings = client_slot(client, SLOT_SETTINGS);
    unit->has_info = true;
    unit->setup = minimate_setup_read(setup->bytes, setup->size);
    unit->preferences = minimate_preferences_read(settings->bytes, settings->size);
    client->setup_seen = *setup;
    client_next(client);
}
