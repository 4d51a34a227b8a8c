/* Examines a TrackMate, or a decoder like it, while the owner drives. */
#include "src/doctor/examiner.h"

#include <inttypes.h>
#include <math.h>

#include "proto/trackmate/decoder.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/trackmate/driver.h"
#include "src/device/trackmate/start.h"

#define RESTART_AFTER_US (10 * US_PER_S)
#define LONGEST_HEARTBEAT_US (70 * US_PER_S)
#define ZEROED_WITHIN_US (2 * US_PER_S)
#define SHORTEST_LAP_MS 1000

enum {
    USUAL_BAUD = 9600,
    LAPS_ASKED = 2,
    FOLLOWED_CARS = 32
};

struct followed_car {
    int64_t transponder, time_ms, lap_ms;
    unsigned laps;
};

struct timed_passing {
    int64_t decoder_us, arrival_us;
};

struct trackmate_exam {
    struct device *device;
    struct decoder_starter starter;
    struct alarm silence;
    struct trackmate_parser parser;
    struct trackmate_decoder decoder;
    int baud;
    bool is_live, awaits_reset;
    int64_t started_us; /* 0 if no command was sent */
    int64_t first_line_us, longest_beat_us, heard_us;
    uint64_t lines, heartbeats, passings, numbered, lost, double_reads, absurd, resets;
    struct trackmate_message first_passing;
    struct timed_passing first, latest; /* before any reset */
    struct followed_car cars[FOLLOWED_CARS];
    size_t car_count;
    const struct followed_car *busiest;
};

static void follow_car(struct trackmate_exam *exam, const struct trackmate_message *message)
{
    struct followed_car *car = exam->cars;
    while (car < exam->cars + exam->car_count && car->transponder != message->transponder)
        car++;
    if (car == exam->cars + FOLLOWED_CARS)
        return;
    const int64_t lap_ms = message->time_ms - car->time_ms;
    if (car == exam->cars + exam->car_count) {
        exam->car_count++;
    } else if (lap_ms >= SHORTEST_LAP_MS) {
        car->laps++;
        car->lap_ms = lap_ms;
        exam->busiest = exam->busiest && exam->busiest->laps >= car->laps ? exam->busiest : car;
    } else if (lap_ms >= 0) {
        exam->double_reads++;
        return;
    }
    car->transponder = message->transponder;
    car->time_ms = message->time_ms;
}

static void take_line(struct trackmate_exam *exam, const struct trackmate_message *message,
                      int64_t now_us)
{
    const struct trackmate_reading reading = trackmate_follow(&exam->decoder, message, now_us);
    exam->first_line_us = exam->lines++ == 0 ? now_us : exam->first_line_us;
    exam->numbered += message->sequence != TRACKMATE_ABSENT;
    exam->lost += (uint64_t)reading.lines_lost;
    exam->absurd += reading.verdict == TRACKMATE_ABSURD;
    exam->resets += reading.verdict == TRACKMATE_STEPPED;
    if (message->type != TRACKMATE_PASSING) {
        if (exam->heartbeats++ > 0 && !exam->awaits_reset &&
            now_us - exam->heard_us > exam->longest_beat_us)
            exam->longest_beat_us = now_us - exam->heard_us;
    } else if (reading.verdict == TRACKMATE_FRESH || reading.verdict == TRACKMATE_STEPPED) {
        const struct timed_passing passing = {message->time_ms * US_PER_MS, now_us};
        if (exam->passings++ == 0) {
            exam->first = passing;
            exam->first_passing = *message;
        }
        if (exam->resets == 0)
            exam->latest = passing;
        follow_car(exam, message);
    }
    exam->heard_us = now_us;
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct trackmate_exam *exam = state;
    const struct address *address = &link_status(exam->device->link)->address;
    struct wire_reader input = wire_reader(bytes, size);
    struct trackmate_message message;
    while (trackmate_parse(&exam->parser, &input, &message)) {
        exam->baud = address->kind == LINK_SERIAL ? address->baud : 0;
        device_heard(exam->device, "a line");
        take_line(exam, &message, device_now_us(exam->device));
        if (exam->awaits_reset)
            alarm_set(&exam->silence, RESTART_AFTER_US);
    }
}

static void opened(void *state)
{
    struct trackmate_exam *exam = state;
    exam->is_live = !device_is_replay(exam->device);
    exam->decoder.may_be_reset = exam->passings > 0;
    if (exam->is_live && decoder_start(&exam->starter) && exam->passings == 0)
        exam->started_us = monotonic_us();
}

/* As in a race, a decoder that has fallen silent is started again. */
static void on_silence(void *context)
{
    struct trackmate_exam *exam = context;
    exam->decoder.may_be_reset |= decoder_start(&exam->starter);
    alarm_set(&exam->silence, RESTART_AFTER_US);
}

static void await_reset(void *state)
{
    struct trackmate_exam *exam = state;
    exam->awaits_reset = true;
    alarm_set(&exam->silence, RESTART_AFTER_US);
}

static void configure_link(void *state, struct link_options *options)
{
    options->rts_off = decoder_wants_rts_off(&((struct trackmate_exam *)state)->starter);
}

static void start(void *state, struct device *device)
{
    struct trackmate_exam *exam = state;
    exam->device = device;
    decoder_starter_init(&exam->starter, device);
    alarm_init(&exam->silence, device->app->loop, on_silence, exam);
}

static void stop(void *state)
{
    struct trackmate_exam *exam = state;
    decoder_starter_stop(&exam->starter);
    alarm_cancel(&exam->silence);
}

static bool has_laps(const void *state)
{
    const struct trackmate_exam *exam = state;
    return exam->busiest && exam->busiest->laps >= LAPS_ASKED;
}

static bool has_heartbeats(const void *state)
{
    return ((const struct trackmate_exam *)state)->heartbeats >= 2;
}

static bool has_reset(const void *state)
{
    return ((const struct trackmate_exam *)state)->resets > 0;
}

static void check_start(const struct trackmate_exam *exam, struct checks *checks)
{
    const char *command = settings_text(exam->device->app->settings, "decoder-init");
    const int64_t since_start_us = exam->first.arrival_us - exam->started_us;
    if (exam->baud == 0)
        checks_add(checks, "baud rate", CHECK_UNTESTED, "No line came over a serial port.");
    else
        checks_add(checks, "baud rate", held_if(exam->baud == USUAL_BAUD),
                   "Lines came at %d baud. pitwall expects 9600.", exam->baud);
    if (exam->started_us == 0)
        checks_add(checks, "start command", CHECK_UNTESTED, "None was sent.");
    else if (exam->lines == 0)
        checks_add(checks, "start command", CHECK_UNTESTED,
                   "No line came after the %s command. If a transponder did pass, try "
                   "--decoder-init franklin, or ilap.",
                   command);
    else
        checks_add(checks, "start command", CHECK_HELD,
                   "The first line came %.1f s after the %s command.",
                   us_to_seconds(exam->first_line_us - exam->started_us), command);
    if (exam->started_us == 0 || exam->passings == 0)
        checks_add(checks, "clock zeroed", CHECK_UNTESTED, "No passing followed a start command.");
    else
        checks_add(checks, "clock zeroed",
                   held_if(imaxabs(exam->first.decoder_us - since_start_us) < ZEROED_WITHIN_US),
                   "%.2f s after the command, the decoder's clock said %.2f s. The race command "
                   "counts from its zero.",
                   us_to_seconds(since_start_us), us_to_seconds(exam->first.decoder_us));
}

static void check_lines(const struct trackmate_exam *exam, struct checks *checks)
{
    const struct trackmate_message *first = &exam->first_passing;
    /* Joining a decoder that is already talking cuts one line. */
    checks_add(checks, "lines",
               exam->lines + exam->parser.rejected == 0
                   ? CHECK_UNTESTED
                   : held_if(exam->lines > 0 && exam->parser.rejected <= 1 && exam->absurd == 0),
               "%" PRIu64 " had a known layout, and %" PRIu64 " did not. %" PRIu64
               " had an absurd time.",
               exam->lines, exam->parser.rejected, exam->absurd);
    if (exam->numbered < 2)
        checks_add(
            checks, "sequence numbers", CHECK_UNTESTED,
            "Fewer than two lines had one. An I-Lap has none, so a lost line does not show.");
    else
        checks_add(checks, "sequence numbers", held_if(exam->lost == 0),
                   "%" PRIu64 " were missing among %" PRIu64
                   ". pitwall takes each gap for a lost line.",
                   exam->lost, exam->numbered);
    if (!exam->is_live || !has_heartbeats(exam))
        checks_add(checks, "heartbeat", CHECK_UNTESTED,
                   "%" PRIu64 " came, and two must come live. They can be a minute apart.",
                   exam->heartbeats);
    else
        checks_add(checks, "heartbeat", held_if(exam->longest_beat_us < LONGEST_HEARTBEAT_US),
                   "%" PRIu64 " came, after at most %.1f s of silence. pitwall allows 70 s.",
                   exam->heartbeats, us_to_seconds(exam->longest_beat_us));
    if (exam->passings == 0)
        checks_add(checks, "lap records", CHECK_UNTESTED, "No transponder passed.");
    else
        checks_add(checks, "lap records", CHECK_HELD,
                   "%" PRIu64 " came in %s layout, %" PRIu64
                   " of them double reads. The first was of transponder %" PRId64
                   ", from decoder %" PRId64 ".",
                   exam->passings, first->sequence == TRACKMATE_ABSENT ? "I-Lap's" : "TrackMate's",
                   exam->double_reads, first->transponder, first->decoder);
}

static void check_clock(const struct trackmate_exam *exam, struct checks *checks)
{
    const double own_s = us_to_seconds(exam->latest.arrival_us - exam->first.arrival_us);
    const double decoder_s = us_to_seconds(exam->latest.decoder_us - exam->first.decoder_us);
    if (exam->busiest)
        checks_add(checks, "laps", CHECK_HELD,
                   "Transponder %" PRId64 " did %u lap%s, the last in %.3f s.",
                   exam->busiest->transponder, exam->busiest->laps, plural(exam->busiest->laps),
                   (double)exam->busiest->lap_ms / 1000);
    else
        checks_add(checks, "laps", CHECK_UNTESTED, "No transponder passed twice.");
    if (!exam->is_live || !exam->busiest)
        checks_add(checks, "drift", CHECK_UNTESTED, "No lap was timed live.");
    else
        checks_add(checks, "drift", held_if(fabs(decoder_s - own_s) < 0.3 + own_s / 1000),
                   "The decoder counted %.2f s while this computer counted %.2f s.", decoder_s,
                   own_s);
    if (has_reset(exam))
        checks_add(checks, "reset", held_if(exam->awaits_reset),
                   "The decoder's clock stepped %" PRIu64 " time%s, %s.", exam->resets,
                   plural(exam->resets),
                   exam->awaits_reset ? "and pitwall took that for a reset"
                                      : "though nobody was asked to switch it off");
    else
        checks_add(checks, "reset", CHECK_UNTESTED, "The decoder's clock was never reset.");
}

static void report(const void *state, struct checks *checks)
{
    check_start(state, checks);
    check_lines(state, checks);
    check_clock(state, checks);
}

const struct examiner trackmate_examiner = {
    .driver = &trackmate_driver,
    .warning = "The doctor starts the decoder as a race does, which sets its clock to zero.",
    .options = "trackmate decoder-init speed step-time",
    .reads_replays = true,
    .state_size = sizeof(struct trackmate_exam),
    .steps =
        (const struct exam_step[]){
            {STEP_NEEDED, "Drive two laps, or carry a transponder through the gate three times.",
             has_laps, NULL},
            {STEP_EXTRA, "Wait for two heartbeats.", has_heartbeats, NULL},
            {STEP_EXTRA, "Switch the decoder off and on, wait 10 seconds, and pass again.",
             has_reset, await_reset},
            {0},
        },
    .start = start,
    .received = received,
    .report = report,
    .configure_link = configure_link,
    .opened = opened,
    .stop = stop,
};
