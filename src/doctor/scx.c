/* Examines an SCX track reader, by listening while the owner drives. */
#include "src/doctor/examiner.h"

#include <inttypes.h>
#include <math.h>

#include "proto/scx/packet.h"
#include "src/base/clock.h"
#include "src/device/scx/baud.h"
#include "src/device/scx/driver.h"

#define AFTER_END_US (10 * US_PER_S)
/* A lap packet that comes later than this after its finish-line packet is a repeat. */
#define PROMPT_US (150 * US_PER_MS)

enum {
    FLAGS_AT = 5,
    SPARE_BIT = 0x04,
    LAPS_ASKED = 2,
    FEWEST_LAPS_FOR_BIT = 10
};

struct timed_car {
    uint16_t crossing;
    int64_t crossed_us; /* 0 unless its lap packet came at once */
    int64_t pitted_us;
    unsigned laps;
};

/* By how much laps took longer than their ticks say. */
struct excess {
    double count, sum_ms, squares;
};

struct scx_exam {
    struct device *device;
    struct scx_parser parser;
    size_t bytes_on_trial;
    int baud;
    bool has_real_times;
    struct {
        uint64_t count;
        struct shown_bytes first;
    } kinds[UINT8_MAX + 1];
    uint64_t packets;
    int64_t first_controllers_us, controllers_us, line_us, start_us, first_crossing_us, end_us,
        standings_us;
    struct timed_car cars[SCX_CARS];
    unsigned most_laps, timed_laps, standings_compared, standings_wrong, pit_stops;
    int64_t ticks, timed_us, pit_stop_us;
    struct excess excess[2]; /* by the spare bit */
    bool follows_lap;
};

static void take_lap(struct scx_exam *exam, struct scx_lap lap, int64_t now_us)
{
    struct timed_car *car = &exam->cars[lap.car];
    if (lap.crossing <= car->crossing)
        return;
    const bool is_prompt = exam->line_us != 0 && now_us - exam->line_us < PROMPT_US;
    if (is_prompt && car->crossed_us != 0 && lap.crossing == car->crossing + 1 && lap.ticks > 0) {
        struct excess *excess = &exam->excess[(exam->parser.window[FLAGS_AT] & SPARE_BIT) != 0];
        const double excess_ms =
            (double)(now_us - car->crossed_us - (int64_t)lap.ticks * SCX_TICK_US) / 1000;
        excess->count++;
        excess->sum_ms += excess_ms;
        excess->squares += excess_ms * excess_ms;
        exam->timed_laps++;
        exam->ticks += lap.ticks;
        exam->timed_us += now_us - car->crossed_us;
    }
    car->laps += car->crossing > 0;
    car->crossing = lap.crossing;
    car->crossed_us = is_prompt ? now_us : 0;
    exam->most_laps = car->laps > exam->most_laps ? car->laps : exam->most_laps;
    exam->follows_lap = true;
    if (exam->start_us != 0 && exam->first_crossing_us == 0)
        exam->first_crossing_us = now_us;
}

/* Only straight after a lap packet are both known to be of the same moment. */
static void take_standings(struct scx_exam *exam, const struct scx_standings *standings)
{
    if (!exam->follows_lap || standings->count < 2 || exam->kinds[SCX_QUALIFYING].count > 0)
        return;
    const int leader = exam->cars[standings->cars[0]].crossing;
    bool agrees = true;
    for (size_t i = 0; i < standings->count; i++) {
        const int crossing = exam->cars[standings->cars[i]].crossing;
        agrees &= crossing == 0 || standings->laps_behind[i] == SCX_FAR_BEHIND ||
                  leader - crossing == standings->laps_behind[i];
    }
    exam->standings_compared++;
    exam->standings_wrong += !agrees;
    exam->follows_lap = false;
}

static void take_pit_news(struct scx_exam *exam, const struct scx_packet *packet, int64_t now_us)
{
    for (size_t i = 0; i < SCX_CARS; i++) {
        struct timed_car *car = &exam->cars[i];
        if (packet->type == SCX_FINISH_LINE && packet->line.pit_lane && packet->line.crossed[i] &&
            car->pitted_us == 0) {
            exam->pit_stops++;
            car->pitted_us = now_us;
        } else if (packet->type == SCX_CONTROLLERS && car->pitted_us != 0 &&
                   packet->controllers[i].throttle > SCX_PIT_THROTTLE) {
            exam->pit_stop_us = now_us - car->pitted_us;
            car->pitted_us = 0;
        }
    }
}

static void take_packet(struct scx_exam *exam, const struct scx_packet *packet, int64_t now_us)
{
    exam->packets++;
    const bool is_idle_lap = packet->type == SCX_LAP && packet->lap.ticks == 0;
    if (!is_idle_lap && exam->kinds[packet->type].count++ == 0)
        shown_bytes_add(&exam->kinds[packet->type].first, exam->parser.window, SCX_PACKET_SIZE);
    take_pit_news(exam, packet, now_us);
    if (packet->type == SCX_CONTROLLERS) {
        exam->first_controllers_us =
            exam->first_controllers_us ? exam->first_controllers_us : now_us;
        exam->controllers_us = now_us;
    } else if (packet->type == SCX_FINISH_LINE) {
        exam->line_us = now_us;
    } else if (packet->type == SCX_LAP) {
        take_lap(exam, packet->lap, now_us);
    } else if (packet->type == SCX_STANDINGS) {
        exam->standings_us = now_us;
        take_standings(exam, &packet->standings);
    } else if (packet->type == SCX_START) {
        exam->start_us = exam->first_crossing_us ? exam->start_us : now_us;
        memset(exam->cars, 0, sizeof exam->cars);
    } else if (packet->type == SCX_END && exam->end_us == 0) {
        exam->end_us = now_us;
    }
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct scx_exam *exam = state;
    const struct address *address = &link_status(exam->device->link)->address;
    struct wire_reader input = wire_reader(bytes, size);
    struct scx_packet packet;
    exam->has_real_times = address->kind != LINK_REPLAY;
    exam->bytes_on_trial += size;
    while (scx_parse(&exam->parser, &input, &packet)) {
        exam->bytes_on_trial = 0;
        exam->baud = address->kind == LINK_SERIAL ? address->baud : 0;
        device_heard(exam->device, "%02X", packet.type);
        take_packet(exam, &packet, device_now_us(exam->device));
    }
    scx_seek_baud(exam->device, &exam->bytes_on_trial);
}

static void start(void *state, struct device *device)
{
    ((struct scx_exam *)state)->device = device;
}

static bool has_laps(const void *state)
{
    return ((const struct scx_exam *)state)->most_laps >= LAPS_ASKED;
}

static bool has_pit_stop(const void *state)
{
    return ((const struct scx_exam *)state)->pit_stop_us > 0;
}

static bool has_rested(const void *state)
{
    const struct scx_exam *exam = state;
    return exam->end_us != 0 && exam->controllers_us - exam->end_us >= AFTER_END_US;
}

static const struct {
    enum scx_type type;
    const char *name;
} rare_kinds[] = {{SCX_BRAKE, "brake packet"},
                  {SCX_DISPLAY, "display packet"},
                  {SCX_PROGRAM_CAR, "programming packet"},
                  {SCX_QUALIFYING, "qualifying packet"}};

static bool has_rare_kinds(const void *state)
{
    for (size_t i = 0; i < COUNT_OF(rare_kinds); i++)
        if (((const struct scx_exam *)state)->kinds[rare_kinds[i].type].count == 0)
            return false;
    return true;
}

static void check_line(const struct scx_exam *exam, struct checks *checks)
{
    const double seconds = us_to_seconds(exam->controllers_us - exam->first_controllers_us);
    const double rate_hz = (double)exam->kinds[SCX_CONTROLLERS].count / fmax(seconds, 1);
    if (exam->baud == 0)
        checks_add(checks, "baud rate", CHECK_UNTESTED, "No packet came over a serial port.");
    else
        checks_add(checks, "baud rate",
                   held_if(exam->baud == SCX_FAST_BAUD || exam->baud == SCX_SLOW_BAUD),
                   "Packets came at %d baud. The known rates are 115200 and 57600.", exam->baud);
    checks_add(checks, "framing",
               exam->packets + exam->parser.rejected == 0
                   ? CHECK_UNTESTED
                   : held_if(exam->parser.rejected * 10 < exam->packets),
               "%" PRIu64 " packets passed their CRC, and %" PRIu64
               " did not. The public capture loses 3 in 100.",
               exam->packets, exam->parser.rejected);
    if (!exam->has_real_times || seconds < 2)
        checks_add(checks, "controller packets", CHECK_UNTESTED,
                   "They were not heard live for long enough to time them.");
    else
        checks_add(checks, "controller packets", held_if(rate_hz >= 5),
                   "%.1f came each second, such as %s. pitwall expects about 10, and takes their "
                   "silence for a pulled cable.",
                   rate_hz, exam->kinds[SCX_CONTROLLERS].first.hex);
}

static double squared_error(const struct excess *excess)
{
    const double mean_ms = excess->sum_ms / excess->count;
    return (excess->squares / excess->count - mean_ms * mean_ms) / excess->count;
}

static void check_spare_bit(const struct scx_exam *exam, struct checks *checks)
{
    const struct excess *clear = &exam->excess[0], *set = &exam->excess[1];
    const double tick_ms = SCX_TICK_US / 1000.0;
    if (!exam->has_real_times || fmin(clear->count, set->count) < FEWEST_LAPS_FOR_BIT ||
        squared_error(clear) + squared_error(set) > tick_ms * tick_ms / 16) {
        checks_add(checks, "spare bit", CHECK_UNTESTED,
                   "It was set in %.0f of %.0f laps. To tell whether it adds a tick takes ten of "
                   "each kind, timed live over a steady link.",
                   set->count, set->count + clear->count);
        return;
    }
    const double added_ms = set->sum_ms / set->count - clear->sum_ms / clear->count;
    checks_add(checks, "spare bit", held_if(fabs(added_ms - tick_ms) < tick_ms / 2),
               "Laps with the bit took %.1f ms longer than their ticks say; one tick is 10.24. "
               "pitwall leaves the bit out.",
               added_ms);
}

static void check_race(const struct scx_exam *exam, struct checks *checks)
{
    const double tick_us = (double)exam->timed_us / fmax((double)exam->ticks, 1);
    const double lead_s = us_to_seconds(exam->first_crossing_us - exam->start_us);
    if (exam->first_crossing_us == 0 || !exam->has_real_times)
        checks_add(
            checks, "start packet", CHECK_UNTESTED,
            "No start was heard live with a crossing after it. Start the race after the doctor.");
    else
        checks_add(checks, "start packet", CHECK_UNTESTED,
                   "%s came %.1f s before the first crossing. pitwall takes it for the start "
                   "signal; compare that with the lights.",
                   exam->kinds[SCX_START].first.hex, lead_s);
    if (exam->most_laps == 0)
        checks_add(checks, "lap packets", CHECK_UNTESTED, "No car did a lap.");
    else
        checks_add(checks, "lap packets", CHECK_HELD,
                   "A car's count rose by %u laps. The first packet was %s.", exam->most_laps,
                   exam->kinds[SCX_LAP].first.hex);
    if (exam->timed_laps == 0 || !exam->has_real_times)
        checks_add(checks, "tick", CHECK_UNTESTED, "No lap was timed live.");
    else
        checks_add(
            checks, "tick",
            held_if(fabs(tick_us / SCX_TICK_US - 1) < 0.02 + 0.1e6 / (double)(exam->timed_us + 1)),
            "%u laps of %" PRId64
            " ticks in all took %.2f s, so a tick is %.2f ms. pitwall takes 10.24.",
            exam->timed_laps, exam->ticks, us_to_seconds(exam->timed_us), tick_us / 1000);
    check_spare_bit(exam, checks);
    if (exam->standings_compared == 0)
        checks_add(checks, "standings", CHECK_UNTESTED,
                   "They can be compared with the lap counts only in a race of two cars or more.");
    else
        checks_add(checks, "standings",
                   held_if(exam->standings_wrong * 4 <= exam->standings_compared),
                   "The laps behind agreed with the lap counts at %u of %u crossings. A lap packet "
                   "that is lost spoils a few.",
                   exam->standings_compared - exam->standings_wrong, exam->standings_compared);
}

static void check_extras(const struct scx_exam *exam, struct checks *checks)
{
    if (exam->pit_stops == 0)
        checks_add(
            checks, "pit lane", CHECK_UNTESTED,
            "No crossing had the pit flag. If a car did go through the pits, the flag differs.");
    else
        checks_add(checks, "pit lane", CHECK_HELD, "%u crossings had the pit flag.",
                   exam->pit_stops);
    if (!has_pit_stop(exam))
        checks_add(checks, "leaving the pits", CHECK_UNTESTED, "No car left the pits.");
    else
        checks_add(
            checks, "leaving the pits", CHECK_HELD,
            "The throttle passed half %.1f s after the line, and pitwall ends the stop there.",
            us_to_seconds(exam->pit_stop_us));
    if (!has_rested(exam))
        checks_add(checks, "standings after the end", CHECK_UNTESTED,
                   "The unit was not left for 10 s after a race.");
    else
        checks_add(checks, "standings after the end",
                   held_if(exam->standings_us - exam->end_us > AFTER_END_US / 2),
                   "They went on for %.0f s after the end. pitwall needs them to make up laps that "
                   "it missed.",
                   fmax(0, us_to_seconds(exam->standings_us - exam->end_us)));
    for (size_t i = 0; i < COUNT_OF(rare_kinds); i++)
        if (exam->kinds[rare_kinds[i].type].count == 0)
            checks_add(checks, rare_kinds[i].name, CHECK_UNTESTED, "None came.");
        else
            checks_add(checks, rare_kinds[i].name, CHECK_HELD, "%s came, and reads as described.",
                       exam->kinds[rare_kinds[i].type].first.hex);
}

static void report(const void *state, struct checks *checks)
{
    check_line(state, checks);
    check_race(state, checks);
    check_extras(state, checks);
}

const struct examiner scx_examiner = {
    .driver = &scx_driver,
    .warning = "The doctor only listens to the track.",
    .options = "scx speed step-time",
    .reads_replays = true,
    .state_size = sizeof(struct scx_exam),
    .steps =
        (const struct exam_step[]){
            {STEP_NEEDED, "Start a race on the control unit, and drive two laps.", has_laps, NULL},
            {STEP_EXTRA, "Stop in the pit lane, and drive off again.", has_pit_stop, NULL},
            {STEP_EXTRA, "Finish the race, and leave the unit alone for 10 seconds.", has_rested,
             NULL},
            {STEP_EXTRA,
             "Change a car's brakes and the display, program a car, and set up qualifying.",
             has_rare_kinds, NULL},
            {0},
        },
    .start = start,
    .received = received,
    .report = report,
};
