/* The checks of how a MiniMate's events are read, and of what they decode to. */
#include "src/doctor/minimate_findings.h"

#include <inttypes.h>
#include <math.h>

#include "proto/blast/image.h"
#include "src/base/text.h"

static void check_patterns(const struct minimate_findings *found, struct checks *checks)
{
    static const char *const names[PIECE_SIZES] = {"512-byte reads", "1024-byte reads"};
    for (size_t i = 0; i < PIECE_SIZES; i++)
        if (found->is_refused[i])
            checks_add(checks, names[i], CHECK_DIFFERS,
                       "They got no answer for an event that the other size did. pitwall changes "
                       "over by itself.");
        else
            checks_add(checks, names[i], found->reads[i] > 0 ? CHECK_HELD : CHECK_UNTESTED,
                       "%u read%s in this pattern came to an end.", found->reads[i],
                       plural(found->reads[i]));
    checks_add(checks, "skipping to the end",
               found->skipping_reads > 0 ? CHECK_HELD : CHECK_UNTESTED,
               "%u reads went from their first piece to their last, as those of a list do.",
               found->skipping_reads);
    if (found->open_read == OPEN_READ_UNTRIED)
        checks_add(
            checks, "unfinished read", CHECK_UNTESTED,
            "It is tried only on a waveform that was read, and not while the unit is monitoring.");
    else
        checks_add(checks, "unfinished read", held_if(found->open_read == OPEN_READ_HARMLESS),
                   "After a read that stopped halfway, the next %s. pitwall always asks for the "
                   "last piece.",
                   found->open_read == OPEN_READ_HARMLESS
                       ? "was answered"
                       : "got no answer until the unit was woken again");
}

static void check_openings(const struct minimate_findings *found, struct checks *checks)
{
    size_t opened = 0;
    for (size_t i = 0; i < found->record_count; i++) {
        const struct seen_record *record = &found->records[i];
        const bool is_unreadable =
            !record->is_opened && record->has_failed[0] && record->has_failed[1];
        opened += record->is_opened;
        if (record->flaw || is_unreadable) {
            checks_add(checks, "event images", CHECK_DIFFERS, "Event %08" PRIx32 ": %s.",
                       record->key,
                       record->flaw ? record->flaw : "neither size of read got an answer");
            return;
        }
    }
    checks_add(checks, "event images", opened > 0 ? CHECK_HELD : CHECK_UNTESTED,
               "%zu open at their keys, with a start record that agrees with the list. Those that "
               "were read whole close with an end record.",
               opened);
}

static size_t first_difference(const struct buffer *one, const struct buffer *other)
{
    size_t at = 0;
    while (at < one->size && at < other->size && one->bytes[at] == other->bytes[at])
        at++;
    return at;
}

static void check_twins(const struct minimate_findings *found, struct checks *checks)
{
    const struct studied_event *const events[] = {&found->waveform, &found->histogram};
    char seen[CHECK_DETAIL_SIZE] = "";
    bool are_equal = true;
    for (size_t i = 0; i < COUNT_OF(events); i++) {
        const struct studied_event *event = events[i];
        if (event->image_count < 2)
            continue;
        const size_t at = first_difference(&event->images[0], &event->images[1]);
        const bool is_equal = at == event->images[0].size && at == event->images[1].size;
        text_append(seen, sizeof seen,
                    "%sEvent %08" PRIx32 ", in pieces of %u and of %u: %s %zu%s.", *seen ? " " : "",
                    event->key, event->piece_sizes[0], event->piece_sizes[1],
                    is_equal ? "the same" : "they part at byte", at, is_equal ? " bytes" : "");
        are_equal &= is_equal;
    }
    checks_add(checks, "two reads", *seen ? held_if(are_equal) : CHECK_UNTESTED, "%s",
               *seen ? seen : "No event was read twice.");
}

static void check_peaks(const struct minimate_findings *found, const struct studied_event *studied,
                        const char *name, struct checks *checks)
{
    if (studied->image_count == 0) {
        checks_add(checks, name, CHECK_UNTESTED, "No such event was read.");
        return;
    }
    const struct event_facts facts = {.key = studied->key,
                                      .setup = {found->setup.bytes, found->setup.size},
                                      .summary = {studied->summary.bytes, studied->summary.size},
                                      .image = {studied->images[0].bytes, studied->images[0].size}};
    struct blast_event event;
    char peaks[CHECK_DETAIL_SIZE] = "";
    image_decode(&event, &facts);
    for (size_t i = 0; i < BLAST_CHANNELS; i++)
        text_append(peaks, sizeof peaks, "%s %s %.3f against %.3f %s", i > 0 ? "," : "",
                    blast_channel_names[i], blast_trace_peak(&event.traces[i]),
                    event.traces[i].reported_peak, i == BLAST_MIC ? "Pa" : "mm/s");
    checks_add(
        checks, name, held_if(event.check == BLAST_VERIFIED),
        "Event %08" PRIx32 " has %zu values a channel. Decoded against reported peaks:%s.%s%s",
        studied->key, blast_event_length(&event), peaks, *event.doubt ? " " : "", event.doubt);
    blast_event_free(&event);
}

void minimate_report_events(const struct minimate_findings *found, struct checks *checks)
{
    check_patterns(found, checks);
    check_openings(found, checks);
    check_twins(found, checks);
    check_peaks(found, &found->waveform, "waveform peaks", checks);
    check_peaks(found, &found->histogram, "histogram peaks", checks);
}
