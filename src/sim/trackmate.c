/* A simulated TrackMate: silent until it gets a start command, the document's or Franklin's, which
 * also zeroes its clock. */
#include "src/sim/simulators.h"

#include "proto/trackmate/line.h"
#include "src/base/clock.h"
#include "src/base/text.h"

#include <inttypes.h>

#define HEARTBEAT_US US_PER_S

enum {
    FIRST_TRANSPONDER = 1001,
    START_COMMANDS = 2
};

struct racer {
    double typical_lap_s;
    int64_t due_us;
    int hits;
};

struct decoder {
    struct sim *sim;
    struct racer *racers;
    size_t racer_count;
    size_t matched[START_COMMANDS]; /* bytes of each heard so far */
    bool reporting;
    int64_t zero_us, heartbeat_due_us, sequence;
};

static void report_passing(struct decoder *decoder, size_t index, int64_t at_us)
{
    char line[TRACKMATE_LINE_LIMIT];
    int64_t hundredths = (at_us - decoder->zero_us) / (10 * US_PER_MS);
    text_format(line, sizeof line,
                "\001@\t202\t%" PRId64 "\t%zu\t%" PRId64 ".%02d\t%d\t111\t0\tx5724\r\n",
                ++decoder->sequence, FIRST_TRANSPONDER + index, hundredths / 100,
                (int)(hundredths % 100), ++decoder->racers[index].hits);
    sim_send(decoder->sim, line, strlen(line));
}

static size_t next_racer(const struct decoder *decoder)
{
    size_t next = 0;
    for (size_t i = 1; i < decoder->racer_count; i++)
        if (decoder->racers[i].due_us < decoder->racers[next].due_us)
            next = i;
    return next;
}

static void woken(void *state)
{
    struct decoder *decoder = state;
    struct random *random = sim_random(decoder->sim);
    size_t index = next_racer(decoder);
    struct racer *racer = &decoder->racers[index];
    if (decoder->heartbeat_due_us < racer->due_us) {
        char line[TRACKMATE_LINE_LIMIT];
        text_format(line, sizeof line, "\001#\t202\t%" PRId64 "\t0\txC249\r\n",
                    ++decoder->sequence);
        sim_send(decoder->sim, line, strlen(line));
        decoder->heartbeat_due_us += HEARTBEAT_US;
    } else {
        report_passing(decoder, index, racer->due_us);
        if (random_chance(random, 0.03)) /* read twice in one pass */
            report_passing(decoder, index, racer->due_us + 20 * US_PER_MS);
        double spin_s = random_chance(random, 0.05) ? random_between(random, 1, 3) : 0;
        racer->due_us += seconds_to_us(random_normal(random, racer->typical_lap_s, 0.15) + spin_s);
    }
    int64_t due_us = decoder->racers[next_racer(decoder)].due_us;
    sim_wake_at(decoder->sim,
                due_us < decoder->heartbeat_due_us ? due_us : decoder->heartbeat_due_us);
}

static void begin_reporting(struct decoder *decoder)
{
    int64_t now_us = sim_now_us(decoder->sim);
    decoder->zero_us = decoder->heartbeat_due_us = now_us;
    for (size_t i = 0; i < decoder->racer_count; i++) {
        if (!decoder->reporting || decoder->racers[i].due_us < now_us)
            decoder->racers[i].due_us =
                now_us + seconds_to_us(random_between(sim_random(decoder->sim), 0.3, 1.5));
        decoder->racers[i].hits = 0;
    }
    decoder->reporting = true;
    sim_wake_at(decoder->sim, now_us);
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    static const char *const commands[START_COMMANDS] = {TRACKMATE_INIT, FRANKLIN_INIT};
    struct decoder *decoder = state;
    for (size_t i = 0; i < size; i++)
        for (size_t which = 0; which < START_COMMANDS; which++) {
            const uint8_t *command = (const uint8_t *)commands[which];
            size_t *matched = &decoder->matched[which];
            *matched = bytes[i] == command[*matched] ? *matched + 1 : bytes[i] == command[0];
            if (command[*matched] == '\0') {
                *matched = 0;
                begin_reporting(decoder);
            }
        }
}

static void start(void *state, struct sim *sim, const struct settings *settings)
{
    struct decoder *decoder = state;
    decoder->sim = sim;
    decoder->racer_count = (size_t)settings_integer(settings, "cars");
    decoder->racers = xcalloc(decoder->racer_count, sizeof *decoder->racers);
    for (size_t i = 0; i < decoder->racer_count; i++)
        decoder->racers[i].typical_lap_s = random_between(sim_random(sim), 5.5, 6.5);
}

static void stop(void *state)
{
    free(((struct decoder *)state)->racers);
}

const struct simulator trackmate_simulator = {
    .name = "trackmate",
    .options = "cars",
    .state_size = sizeof(struct decoder),
    .start = start,
    .stop = stop,
    .woken = woken,
    .received = received,
};
