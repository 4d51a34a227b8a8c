#include "proto/mychron/live.h"

#include "proto/xrk/header.h"

void mychron_read_live_table(struct mychron_live *live, const uint8_t *bytes, size_t size)
{
    struct wire_reader table = wire_at(wire_reader(bytes, size), MYCHRON_LIVE_HEAD_SIZE);
    struct xrk_header record;
    size_t timeout = size;
    live->count = 0;
    while (live->count < MYCHRON_LIVE_LIMIT && xrk_header_find(&table, size, &record, &timeout)) {
        struct xrk_definition *channel = &live->channels[live->count];
        if (strcmp(record.tag, "M") == 0 && xrk_definition_read(channel, record.payload) &&
            channel->type != XRK_TYPE_UNKNOWN)
            live->values[live->count++] = NAN;
    }
}

/* The head is passed over unread, as it can be stale text. */
bool mychron_read_snapshot(struct mychron_live *live, const uint8_t *bytes, size_t size)
{
    const struct wire_reader values = wire_at(wire_reader(bytes, size), MYCHRON_LIVE_HEAD_SIZE);
    bool has_any = false;
    for (size_t i = 0; i < live->count; i++) {
        const struct xrk_definition *channel = &live->channels[i];
        struct wire_reader rest = wire_at(values, channel->snapshot_offset);
        struct wire_reader slot = wire_slice(&rest, channel->size);
        const double value = slot.overrun ? NAN : xrk_sample_value(channel, slot);
        /* The ends of its range are how the logger says that a time has not been set. */
        live->values[i] = value == INT32_MAX || value == INT32_MIN ? NAN : value;
        has_any |= !slot.overrun;
    }
    return has_any && values.left > 1;
}
