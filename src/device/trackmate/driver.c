#include "src/device/trackmate/driver.h"

#include "proto/trackmate/decoder.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/trackmate/start.h"
#include "src/live/race/outage.h"
#include "src/live/race/settings.h"

#include <inttypes.h>
#include <string.h>

#define DEFAULT_MIN_LAP_US (3 * US_PER_S)
/* Heartbeats may be a minute apart, until faster ones have been seen. */
#define LONGEST_SILENCE_US (70 * US_PER_S)
#define SHORTEST_SILENCE_US (10 * US_PER_S)
/* How far a clock that we set to zero may be from ours. */
#define ZEROED_WITHIN_US (5 * US_PER_S)
/* A line takes about this long at 9600 baud, so a smaller difference between the clocks is none. */
#define USUAL_DELAY_US (50 * US_PER_MS)

struct trackmate {
    struct timing timing;
    struct device *device;
    struct trackmate_parser parser;
    struct trackmate_decoder decoder;
    uint64_t lines_lost;

    bool race_is_mapped;
    unsigned mapped_race;   /* a value of timing.starts */
    int64_t race_offset_us; /* from the decoder's steady clock to the race's */
    bool started_with_race; /* the link opened, and zeroed the clock, as the race started */

    bool may_have_lost;  /* a line, since the last good one */
    unsigned heard_race; /* a value of timing.starts */
    int64_t heard_at_us;

    struct decoder_starter starter;
    struct alarm silence;
    int64_t silence_us, heartbeat_us;
    bool is_silent;
};

static void send_init(struct trackmate *trackmate)
{
    trackmate->decoder.may_be_reset |= decoder_start(&trackmate->starter);
}

/* On the race's clock. */
static int64_t last_heard_us(const struct trackmate *trackmate)
{
    return trackmate->heard_race == trackmate->timing.starts ? trackmate->heard_at_us : 0;
}

/* The next line may be a long time coming, or never come. */
static void lose_contact(struct trackmate *trackmate)
{
    trackmate->may_have_lost = true;
    outage_begin(&trackmate->timing, last_heard_us(trackmate));
}

static void note_contact(struct trackmate *trackmate, int64_t at_us)
{
    if (trackmate->may_have_lost)
        outage_add(&trackmate->timing, last_heard_us(trackmate), at_us);
    trackmate->may_have_lost = false;
    trackmate->heard_race = trackmate->timing.starts;
    trackmate->heard_at_us = at_us;
}

static void opened(void *state)
{
    struct trackmate *trackmate = state;
    struct timing *timing = &trackmate->timing;
    timing_link_opened(timing);
    trackmate->parser = (struct trackmate_parser){0};
    trackmate->heartbeat_us = 0;
    trackmate->decoder.was_unheard = true;
    if (!timing_is_replay(timing))
        alarm_set(&trackmate->silence, trackmate->silence_us);
    /* The command zeroes the decoder's clock, so never in mid-race. */
    if (timing_is_running(timing) && timing->stored.race->log_count > 0)
        return;
    send_init(trackmate);
    trackmate->decoder = (struct trackmate_decoder){0};
    trackmate->race_is_mapped = false;
    trackmate->started_with_race =
        timing_is_running(timing) && imaxabs(timing_elapsed_us(timing)) < US_PER_S;
}

static void closed(void *state)
{
    struct trackmate *trackmate = state;
    if (trackmate->may_have_lost || !device_is_replay(trackmate->device))
        lose_contact(trackmate);
    timing_link_closed(&trackmate->timing);
    decoder_starter_stop(&trackmate->starter);
    alarm_cancel(&trackmate->silence);
    trackmate->is_silent = false;
}

/* A decoder that has lost power says nothing until it is started again, and has no clock to lose.
 */
static void on_silence(void *context)
{
    struct trackmate *trackmate = context;
    if (!trackmate->is_silent)
        app_notice(trackmate->timing.app, NOTICE_WARNING,
                   "TrackMate: no heartbeat; check its power and cable");
    trackmate->is_silent = true;
    lose_contact(trackmate);
    send_init(trackmate);
    alarm_set(&trackmate->silence, trackmate->silence_us);
}

static void note_life(struct trackmate *trackmate, const struct trackmate_message *message)
{
    int64_t now_us = monotonic_us();
    if (message->type == TRACKMATE_HEARTBEAT) {
        int64_t period_us = trackmate->heartbeat_us ? now_us - trackmate->heartbeat_us : 0;
        if (period_us > US_PER_S / 2)
            trackmate->silence_us =
                period_us < SHORTEST_SILENCE_US / 3 ? SHORTEST_SILENCE_US : LONGEST_SILENCE_US;
        trackmate->heartbeat_us = now_us;
    }
    trackmate->is_silent = false;
    if (!device_is_replay(trackmate->device))
        alarm_set(&trackmate->silence, trackmate->silence_us);
}

/* A first passing that comes well after the start, and that only older ones would put before it,
 * is the better evidence: to refuse it would cost a lap. */
static int64_t skew_at_start_us(const struct trackmate *trackmate, int64_t steady_us)
{
    const int64_t recent_us = trackmate_recent_skew_us(&trackmate->decoder);
    const int64_t own_us = trackmate->decoder.bursts[0].skew_us;
    const int64_t since_start_us = steady_us - trackmate->timing.start_us;
    return since_start_us + recent_us < 0 && since_start_us + own_us > USUAL_DELAY_US &&
                   own_us - recent_us < TRACKMATE_DISORDER_US
               ? own_us
               : recent_us;
}

/* Fixed once for each race, so that lap times owe nothing to arrival times. */
static void map_race(struct trackmate *trackmate, int64_t steady_us)
{
    const struct timing *timing = &trackmate->timing;
    bool at_decoder_zero =
        !timing->app->front_end.runs_many_races ||
        (trackmate->started_with_race && steady_us < timing_elapsed_us(timing) + ZEROED_WITHIN_US);
    trackmate->race_offset_us =
        at_decoder_zero ? 0 : skew_at_start_us(trackmate, steady_us) - timing->start_us;
    trackmate->race_is_mapped = true;
    trackmate->mapped_race = timing->starts;
    trackmate->started_with_race = false;
}

/* Pauses and flags are timed by our clock and crossings by the decoder's, so in a long race ours
 * has to keep in step. timing_add() sees to a decoder that runs fast. */
static void follow_slow_decoder(struct trackmate *trackmate)
{
    struct timing *timing = &trackmate->timing;
    const int64_t lag_us = trackmate_recent_skew_us(&trackmate->decoder) -
                           trackmate->race_offset_us - timing->start_us;
    if (trackmate->decoder.keeps_real_time && lag_us > USUAL_DELAY_US &&
        timing_elapsed_us(timing) > lag_us && !race_is_paused(timing->stored.race))
        timing->start_us += lag_us;
}

static void add_passing(struct trackmate *trackmate, const struct trackmate_message *message,
                        const struct trackmate_reading *reading)
{
    struct timing *timing = &trackmate->timing;
    if (!timing_has_race(timing) && !timing->app->front_end.runs_many_races) {
        timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    } else if (!timing_has_race(timing)) {
        /* Until the director starts a race, whoever drives is practising. */
        const struct race_rules practice = {.min_lap_us = timing->next_rules.min_lap_us,
                                            .ranking = timing->next_rules.ranking,
                                            .consecutive = timing->next_rules.consecutive};
        timing_start_practice(timing, &practice);
        timing->start_us = trackmate_recent_skew_us(&trackmate->decoder) + reading->steady_us;
    }
    if (!trackmate->race_is_mapped || trackmate->mapped_race != timing->starts)
        map_race(trackmate, reading->steady_us);

    struct entry entry = {.at_us = reading->steady_us + trackmate->race_offset_us,
                          .device_mark = message->time_ms};
    if (reading->verdict == TRACKMATE_STEPPED && timing->stored.race->log_count > 0) {
        timing_add(timing, &(struct entry){.kind = ENTRY_CLOCK_STEP, .at_us = entry.at_us});
        app_notice(timing->app, NOTICE_WARNING,
                   "TrackMate: the decoder's clock was reset; laps in progress count, with "
                   "approximate times");
    }
    text_format(entry.car, sizeof entry.car, "%" PRId64, message->transponder);
    note_contact(trackmate, entry.at_us);
    timing_add(timing, &entry);
    follow_slow_decoder(trackmate);
}

static json_t *figure_json(int64_t value)
{
    return value == TRACKMATE_ABSENT ? json_null() : json_integer(value);
}

static json_t *message_json(const struct trackmate_message *message)
{
    static const char *const names[] = {"heartbeat", "lap", "status"};
    json_t *json = json_pack("{ss}", "type", names[message->type]);
    if (message->type == TRACKMATE_PASSING) {
        json_put(json, "transponder", json_sprintf("%" PRId64, message->transponder));
        json_put(json, "time_ms", json_integer(message->time_ms));
        json_put(json, "hits", figure_json(message->hits));
        json_put(json, "strength", figure_json(message->strength));
    }
    json_put(json, "sequence", figure_json(message->sequence));
    json_put(json, "decoder", figure_json(message->decoder));
    return json;
}

static void follow(struct trackmate *trackmate, const struct trackmate_message *message)
{
    struct device *device = trackmate->device;
    device_heard_json(device, device->app->front_end.shows_devices ? message_json(message) : NULL);
    note_life(trackmate, message);
    struct trackmate_reading reading =
        trackmate_follow(&trackmate->decoder, message, device_now_us(device));
    if (reading.lines_lost > 0) {
        trackmate->lines_lost += (uint64_t)reading.lines_lost;
        app_notice(device->app, NOTICE_WARNING,
                   "TrackMate: a gap in the sequence; %" PRId64
                   " line%s lost, so a lap may be missing",
                   reading.lines_lost, plural((size_t)reading.lines_lost));
    }
    trackmate->may_have_lost |= reading.lines_lost > 0 || reading.sequence_restarted ||
                                reading.verdict == TRACKMATE_ABSURD ||
                                reading.verdict == TRACKMATE_STEPPED;
    const struct timing *timing = &trackmate->timing;
    if (reading.verdict == TRACKMATE_ABSURD)
        device->rejected++;
    else if (message->type == TRACKMATE_PASSING && reading.verdict != TRACKMATE_DUPLICATE)
        add_passing(trackmate, message, &reading);
    /* In a capture, only a passing says what the time is. */
    else if (message->type != TRACKMATE_PASSING && timing_has_race(timing) &&
             !(trackmate->may_have_lost && device_is_replay(device)))
        note_contact(trackmate, timing_elapsed_us(timing));
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct trackmate *trackmate = state;
    struct wire_reader input = wire_reader(bytes, size);
    struct trackmate_message message;
    for (bool is_whole = true; is_whole;) {
        is_whole = trackmate_parse(&trackmate->parser, &input, &message);
        /* Without sequence numbers, damage is the only sign of a lost line. */
        trackmate->may_have_lost |= trackmate->parser.rejected > 0;
        trackmate->device->rejected += trackmate->parser.rejected;
        trackmate->parser.rejected = 0;
        if (is_whole)
            follow(trackmate, &message);
    }
}

static size_t decode(void *state, const uint8_t *bytes, size_t size, FILE *out)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct trackmate_message message;
    size_t count = 0;
    for (; trackmate_parse(state, &input, &message); count++)
        json_write_line(out, message_json(&message));
    return count;
}

/* A capture is played by the decoder's own clock, from its first passing. */
static size_t pace(struct pace *pace, const uint8_t *bytes, size_t size)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct trackmate_parser parser = {0};
    struct trackmate_message message;
    if (!trackmate_parse(&parser, &input, &message))
        return 0;
    if (message.type != TRACKMATE_PASSING)
        return size - input.left;
    int64_t time_us = message.time_ms * US_PER_MS;
    int64_t step_us = time_us - pace->mark_us;
    if (pace->mark_us == 0)
        step_us = time_us < ZEROED_WITHIN_US ? time_us : 0;
    else if (step_us < -TRACKMATE_DISORDER_US)
        step_us = time_us;
    else if (step_us < 0 || step_us > TRACKMATE_ABSURD_LEAP_US)
        return size - input.left;
    pace->mark_us = time_us;
    pace->at_us += step_us;
    return size - input.left;
}

static bool resume(void *state, struct error *error)
{
    struct trackmate *trackmate = state;
    struct timing *timing = &trackmate->timing;
    const unsigned starts = timing->starts;
    if (!lap_counter_resume(trackmate->device, error))
        return false;
    const struct race *race = timing->stored.race;
    for (size_t i = timing_has_race(timing) ? race->log_count : 0;
         i-- > 0 && !trackmate->race_is_mapped;) {
        const struct entry *entry = &race->log[i];
        if (entry->kind != ENTRY_CROSSING)
            continue;
        trackmate_resume(&trackmate->decoder, entry->device_mark * US_PER_MS, entry->at_us,
                         timing->start_us + entry->at_us);
        trackmate->race_is_mapped = true;
        trackmate->mapped_race = timing->starts;
        if (timing->has_chosen_rules)
            continue;
        /* Practice may have begun by itself, with none of the rules but the minimum lap. */
        if (rules_are_practice(&race->rules))
            timing->next_rules.min_lap_us = race->rules.min_lap_us;
        else if (race->kind != RACE_HEAT)
            timing->next_rules = race->rules;
    }
    if (timing_is_running(timing) && timing->starts == starts) {
        note_contact(trackmate, race->latest_at_us);
        lose_contact(trackmate);
    }
    return true;
}

static void configure_link(void *state, struct link_options *options)
{
    options->rts_off = decoder_wants_rts_off(&((struct trackmate *)state)->starter);
}

static void describe(const void *state, char *out, size_t size)
{
    const struct trackmate *trackmate = state;
    if (trackmate->is_silent)
        text_append(out, size, "  SILENT");
    if (trackmate->lines_lost > 0)
        text_append(out, size, "  %" PRIu64 " lost", trackmate->lines_lost);
}

static void *create(struct device *device)
{
    struct trackmate *trackmate = xcalloc(1, sizeof *trackmate);
    trackmate->device = device;
    lap_counter_init(&trackmate->timing, device, DEFAULT_MIN_LAP_US);
    decoder_starter_init(&trackmate->starter, device);
    alarm_init(&trackmate->silence, device->app->loop, on_silence, trackmate);
    trackmate->silence_us = LONGEST_SILENCE_US;
    return trackmate;
}

static void destroy(void *state)
{
    struct trackmate *trackmate = state;
    decoder_starter_stop(&trackmate->starter);
    alarm_cancel(&trackmate->silence);
    timing_destroy(trackmate);
}

const struct driver trackmate_driver = {
    .name = "trackmate",
    .title = "TrackMate",
    .advice = "Plug the TrackMate decoder into USB; it runs at 9600 baud.",
    .default_baud = 9600,
    .settings = &race_settings,
    .pace = pace,
    .decoder = {sizeof(struct trackmate_parser), decode},
    .create = create,
    .destroy = destroy,
    .received = received,
    .configure_link = configure_link,
    .resume = resume,
    .opened = opened,
    .closed = closed,
    .describe = describe,
};
