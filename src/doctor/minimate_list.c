/* The checks of a MiniMate's list, and of what it should add up to. */
#include "src/doctor/minimate_findings.h"

#include <inttypes.h>
#include <stdlib.h>

#include "src/base/text.h"

enum {
    EVENT_HEADER_SIZE = 0x46,
    LOG_HEADER_SIZE = 0x2C
};

static const struct seen_record *last_record(const struct minimate_findings *found)
{
    return &found->records[found->record_count - 1];
}

static uint32_t size_of(const struct seen_record *record)
{
    return record->size == 0 && record->is_log ? MINIMATE_LOG_SIZE : record->size;
}

static void check_keys(const struct minimate_findings *found, struct checks *checks)
{
    uint32_t expected = MINIMATE_FIRST_KEY;
    for (const struct seen_record *record = found->records; record <= last_record(found);
         record++) {
        if (record->key != expected || record->size == 0) {
            checks_add(checks, "keys and sizes", CHECK_DIFFERS,
                       "Where %08" PRIx32 " and a size were due, the list has %08" PRIx32
                       " and %" PRIu32 " bytes.",
                       expected, record->key, record->size);
            return;
        }
        expected += record->size;
    }
    checks_add(checks, "keys and sizes", CHECK_HELD,
               "Each key is the one before plus its size, from %08x to %08" PRIx32 ".",
               MINIMATE_FIRST_KEY, last_record(found)->key);
}

static void check_headers(const struct minimate_findings *found, struct checks *checks)
{
    const struct seen_record *odd = NULL;
    size_t events = 0, summaries = 0;
    for (const struct seen_record *record = found->records; record <= last_record(found);
         record++) {
        events += !record->is_log;
        summaries += !record->is_log && record->has_time && record->has_peaks;
        if (!odd && record->header_size != (record->is_log ? LOG_HEADER_SIZE : EVENT_HEADER_SIZE))
            odd = record;
    }
    if (odd)
        checks_add(checks, "headers", CHECK_DIFFERS,
                   "Record %08" PRIx32 " of %" PRIu32
                   " bytes has a header of %zu, and was taken for %s. Events usually have 70, and "
                   "log entries 44.",
                   odd->key, odd->size, odd->header_size, odd->is_log ? "a log entry" : "an event");
    else
        checks_add(checks, "headers", CHECK_HELD,
                   "Events (%zu) have headers of 70 bytes, and log entries (%zu) of 44.", events,
                   found->record_count - events);
    checks_add(checks, "summaries", events == 0 ? CHECK_UNTESTED : held_if(summaries == events),
               "%zu of %zu events have a time, and peaks that fit their vector sum.", summaries,
               events);
}

static const char *range_reading(const struct minimate_findings *found, struct minimate_range range)
{
    if (found->record_count == 0)
        return minimate_range_is_empty(range) ? "an empty unit's" : NULL;
    const struct seen_record *last = last_record(found);
    if (range.low == last->key && range.high > last->key &&
        (last->size == 0 || range.high == last->key + last->size))
        return "the last key and the next free address";
    for (size_t i = 0; range.high == last->key && i < found->record_count; i++)
        if (found->records[i].key == range.low)
            return i == 0 ? "the first key and the last" : "a listed key and the last";
    return NULL;
}

static void check_account(const struct minimate_findings *found, struct checks *checks)
{
    const struct minimate_range range = minimate_range_read(found->range.bytes, found->range.size);
    const char *reading = range.is_known ? range_reading(found, range) : NULL;
    const int64_t used = (int64_t)found->status.memory_total - found->status.memory_free;
    int64_t listed = 0;
    for (size_t i = 0; i < found->record_count; i++)
        listed += size_of(&found->records[i]);
    if (range.is_known)
        checks_add(checks, "SUB 06 addresses", held_if(reading),
                   "They are %08" PRIx32 " and %08" PRIx32 ": %s.", range.low, range.high,
                   reading ? reading : "neither reading fits the list, so pitwall will not erase");
    else
        checks_add(checks, "SUB 06 addresses", CHECK_DIFFERS,
                   "The unit did not give them, so pitwall will not erase.");
    checks_add(checks, "memory in use", held_if(used == listed),
               "The unit has %" PRId64 " bytes in use, and its list adds up to %" PRId64 ".%s",
               used, listed,
               used == listed ? ""
               : llabs(used - listed) < MINIMATE_SLACK_BYTES
                   ? " pitwall allows up to 1 kB."
                   : " pitwall takes such a list for incomplete.");
}

void minimate_report_list(const struct minimate_findings *found, struct checks *checks)
{
    static const char *const of_records[] = {"keys and sizes", "headers", "summaries"};
    const bool has_list = found->is_listed || *found->list_problem;
    if (*found->list_problem)
        checks_add(checks, "list", CHECK_DIFFERS, "After %zu records: %s.", found->record_count,
                   found->list_problem);
    else
        checks_add(checks, "list", has_list ? CHECK_HELD : CHECK_UNTESTED, "%s %zu record%s.",
                   has_list ? "It ends by itself after" : "It has not ended after",
                   found->record_count, plural(found->record_count));
    if (has_list && found->record_count > 0) {
        check_keys(found, checks);
        check_headers(found, checks);
    } else {
        for (size_t i = 0; i < COUNT_OF(of_records); i++)
            checks_add(checks, of_records[i], CHECK_UNTESTED, "No record was listed.");
    }
    if (has_list) {
        check_account(found, checks);
    } else {
        checks_add(checks, "SUB 06 addresses", CHECK_UNTESTED,
                   "There is no list to compare them with.");
        checks_add(checks, "memory in use", CHECK_UNTESTED, "There is no list to compare it with.");
    }
    if (found->is_listed && found->record_count == 0)
        checks_add(checks, "empty unit", held_if(!found->names_key_when_empty),
                   "Asked for its first record, it gave %s.",
                   found->names_key_when_empty ? "a key with nothing behind it" : "zeros");
    else
        checks_add(checks, "empty unit", CHECK_UNTESTED, "Run the doctor again after an erase.");
}
