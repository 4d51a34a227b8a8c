/* The simulated MiniMate's quirks by name, and those that lie in what its memory holds. */
#include "src/sim/minimate_unit.h"

const char *const unit_quirk_names[UNIT_QUIRKS + 1] = {
    [UNIT_PLAIN] = "none",
    [UNIT_TERSE] = "terse",
    [UNIT_LOW_BYTE_LENGTHS] = "low-byte-lengths",
    [UNIT_BARE_REPLIES] = "bare-replies",
    [UNIT_RANGE_IS_END] = "range-is-end",
    [UNIT_LOOSE_MEMORY] = "loose-memory",
    [UNIT_NO_LAST_SIZE] = "no-last-size",
    [UNIT_KEY_WHEN_EMPTY] = "key-when-empty",
    [UNIT_SHORT_HEADERS] = "short-headers",
    [UNIT_LONG_LOG_HEADER] = "long-log-header",
    [UNIT_SMALL_PIECES] = "small-pieces",
    [UNIT_LARGE_PIECES] = "large-pieces",
    [UNIT_MUST_END_READS] = "must-end-reads",
    [UNIT_OTHER_CODEC] = "other-codec",
    [UNIT_ERASES_AT_ONCE] = "erases-at-once",
    [UNIT_KEEPS_RECORDS] = "keeps-records",
    [UNIT_ASTRAY_PIECE] = "astray-piece",
    [UNIT_NO_END_RECORD] = "no-end-record",
    [UNIT_REFUSES_EVENT] = "refuses-event",
    [UNIT_SKIPS_FIRST] = "skips-first",
    [UNIT_CHAIN_LOOPS] = "chain-loops",
    [UNIT_LIVE_HISTOGRAM] = "live-histogram",
};

enum {
    SHORT_EVENT_HEADER = 0x30,
    SHORT_LOG_HEADER = 0x26,
    LONG_LOG_HEADER = 0x38,
    FIRST_MODE_AT = 26, /* in an image: how its first segment is coded */
    END_RECORD_SIZE = 26
};

bool unit_has(const struct simulated_unit *unit, enum unit_quirk quirk)
{
    return unit->quirks & QUIRK(quirk);
}

static void change_record(struct simulated_unit *unit, struct simulated_record *record)
{
    uint8_t *image = unit->memory.bytes.bytes + (record->key - MINIMATE_FIRST_KEY);
    if (unit_has(unit, UNIT_SHORT_HEADERS))
        record->header_size = record->is_log ? SHORT_LOG_HEADER : SHORT_EVENT_HEADER;
    if (unit_has(unit, UNIT_LONG_LOG_HEADER) && record->is_log)
        record->header_size = LONG_LOG_HEADER;
    if (unit_has(unit, UNIT_OTHER_CODEC) && !record->is_log && image[FIRST_MODE_AT] == 2)
        image[FIRST_MODE_AT] = 1;
    if (unit_has(unit, UNIT_NO_END_RECORD) && !record->is_log && record == unit->memory.records)
        image[record->size - END_RECORD_SIZE] = 0;
}

void unit_set_quirks(struct simulated_unit *unit, uint32_t quirks)
{
    unit->quirks = quirks;
    for (size_t i = 0; i < unit->memory.count; i++)
        change_record(unit, &unit->memory.records[i]);
    if (unit_has(unit, UNIT_LIVE_HISTOGRAM)) {
        unit->is_monitoring = true;
        unit->memory.setup[SIMULATED_MODE_AT] = SIMULATED_HISTOGRAM_MODE;
    }
}
