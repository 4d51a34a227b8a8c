/* What to beware of in an event: all that was not read, failed its test or had to be assumed. */
#include "src/base/text.h"
#include "src/blast/report.h"

#include <math.h>

/* The words follow the channels' names, and differ for one and for several. */
static void say_of(struct blast_report *report, unsigned channels, const char *one,
                   const char *several)
{
    char names[BLAST_NOTE_SIZE];
    if (channels)
        report_say(report->cautions, "%s %s", blast_channels_text(names, channels),
                   __builtin_popcount(channels) == 1 ? one : several);
}

static void list_marks(struct blast_report *report)
{
    const struct event_marks *marks = &report->marks;
    if (marks->false_trigger)
        report_say(report->cautions, "Flagged as a FALSE TRIGGER.");
    if (marks->is_contradicted)
        report_say(report->cautions, "This copy is CONTRADICTED: it was read once, and later reads "
                                     "of the unit agreed on other bytes.");
    if (marks->twin_of)
        report_say(report->cautions,
                   "It is a twin of event %lld: the serial, key and summary are the same, but the "
                   "bytes differ.",
                   (long long)marks->twin_of);
}

static void list_channels(struct blast_report *report)
{
    const struct blast_event *event = &report->study->event;
    const unsigned recorded = channels_in_state(event, CHANNEL_RECORDED);
    unsigned flat = 0;
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        flat |= (unsigned)channel_is_flat(event, channel) << channel;
    say_of(report, channels_failing_their_check(event), "did not pass its sensor check.",
           "did not pass their sensor checks.");
    say_of(report, channels_in_state(event, CHANNEL_OFF), "was switched off, and not measured.",
           "were switched off, and not measured.");
    /* With no samples at all, the reason has been given. */
    if (!recorded)
        return;
    say_of(report, channels_in_state(event, CHANNEL_MISSING),
           "was measured, but its samples are missing.",
           "were measured, but their samples are missing.");
    say_of(report, channels_lacking(event) & channels_in_state(event, CHANNEL_ABSENT),
           "is missing.", "are missing.");
    say_of(report, flat & recorded, "is flat: its sensor may be dead or unplugged.",
           "are flat: their sensors may be dead or unplugged.");
}

void blast_report_caution(struct blast_report *report)
{
    const struct blast_event *event = &report->study->event;
    list_marks(report);
    if (event->check != BLAST_VERIFIED)
        report_say(report->cautions, "The %s is UNVERIFIED.", blast_kind_name(event->kind));
    report_say(report->cautions, "%s", event->doubt);
    report_say(report->cautions, "%s", event->unread);
    if (!blast_samples_are_trusted(event) && !isnan(blast_digest_ppv(&report->study->digest)))
        report_say(report->cautions, "The peaks given are the unit's own.");
    list_channels(report);
    report_say(report->cautions, "%s", event->assumed);
}
