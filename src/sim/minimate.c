/* The simulated MiniMate Plus and its modem, joined to the simulator host. */
#include "proto/minimate/status.h"
#include "src/base/clock.h"
#include "src/sim/minimate_unit.h"
#include "src/sim/simulators.h"

#include <time.h>

#define NEVER INT64_MAX
#define FAILED_CALL_GAP_US (15 * US_PER_S)

enum {
    HOUR_S = 3600,
    DAY_S = 86400,
    CLOCK_DRIFT_S = 37
};

struct minimate_sim {
    struct simulated_unit unit; /* first, so that sim_state() is the unit */
    struct sim *sim;
    bool has_modem, is_calling;
    int64_t wake_delay_us, awake_us;
    int64_t blast_gap_us, blast_us;
    struct address home;
    int64_t redial_us, dial_us;
};

static bool check_serial(const char *text, struct error *error)
{
    char serial[MINIMATE_SERIAL_SIZE];
    return (strlen(text) <= 7 &&
            minimate_serial_read(serial, (const uint8_t *)text, strlen(text))) ||
           fail_with(error, "a serial number is 3 to 7 letters and digits, such as BE11529");
}

static const struct setting_group unit_settings = {
    .title = "Simulated MiniMate Plus",
    .settings =
        (const struct setting[]){
            {.name = "unit-serial",
             .value_name = "TEXT",
             .fallback = "BE18003",
             .check = check_serial,
             .help = "its serial number"},
            {.name = "blasts",
             .type = SETTING_INTEGER,
             .value_name = "N",
             .max = 1000,
             .fallback = "5",
             .help = "blasts in its memory; with 2 or more, also a histogram and a log entry"},
            {.name = "monitoring", .type = SETTING_SWITCH, .help = "be monitoring from the start"},
            {.name = "blast-gap",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "S",
             .min = 0.01,
             .max = 1e7,
             .fallback = "60",
             .help = "seconds between blasts while it is monitoring"},
            {.name = "sensor-check",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "S",
             .max = 3600,
             .fallback = "40",
             .help = "seconds from the start command to monitoring"},
            {.name = "asleep",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "S",
             .max = 3600,
             .help = "ignore the first S seconds of requests"},
            {.name = "terse", .type = SETTING_SWITCH, .help = "the same as --quirk terse"},
            {.name = "dial",
             .value_name = "HOST:PORT",
             .check = address_check,
             .help = "call home at the start and after each blast"},
            {.name = "redial",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "S",
             .max = 1e7,
             .help = "call again S seconds after every call, as with a stuck geophone"},
            {0},
        },
};

static void send_bytes(void *sim, const uint8_t *bytes, size_t size)
{
    sim_send(sim, bytes, size);
}

static void hang_up(void *sim)
{
    sim_hang_up(sim);
}

static uint64_t next_seed(const struct minimate_sim *minimate)
{
    return random_below(sim_random(minimate->sim), UINT32_MAX);
}

/* One blast a day, the last of them yesterday; one of five is over the usual limits. */
static void fill_memory(struct minimate_sim *minimate, int64_t blasts)
{
    static const struct blast_recipe shots[] = {
        {.ppv_in_s = 0.21, .ground_hz = 24}, {.ppv_in_s = 0.46, .ground_hz = 38},
        {.ppv_in_s = 0.09, .ground_hz = 17}, {.ppv_in_s = 1.1, .ground_hz = 12},
        {.ppv_in_s = 0.34, .ground_hz = 29},
    };
    struct simulated_memory *memory = &minimate->unit.memory;
    int64_t today_s = minimate->unit.clock_at_zero_s / DAY_S * DAY_S;
    int64_t first_s = today_s - blasts * DAY_S;
    if (blasts >= 2)
        memory_add_event(memory, (struct blast_recipe){.seed = next_seed(minimate),
                                                       .kind = BLAST_HISTOGRAM,
                                                       .time_s = first_s + 7 * HOUR_S});
    for (int64_t i = 0; i < blasts; i++) {
        struct blast_recipe recipe = shots[(size_t)i % COUNT_OF(shots)];
        recipe.seed = next_seed(minimate);
        recipe.time_s = first_s + i * DAY_S + 11 * HOUR_S + (int64_t)(recipe.seed % (4 * HOUR_S));
        memory_add_event(memory, recipe);
    }
    if (blasts >= 2)
        memory_add_log_entry(memory, first_s + 10 * HOUR_S, today_s - 7 * HOUR_S);
}

static void set_wake(struct minimate_sim *minimate)
{
    const struct simulated_unit *unit = &minimate->unit;
    if (!unit->is_monitoring)
        minimate->blast_us = NEVER;
    else if (minimate->blast_us == NEVER)
        minimate->blast_us = unit->monitoring_from_us + minimate->blast_gap_us;
    int64_t wake_us =
        minimate->blast_us < minimate->dial_us ? minimate->blast_us : minimate->dial_us;
    if (wake_us != NEVER)
        sim_wake_at(minimate->sim, wake_us);
}

static void start(void *state, struct sim *sim, const struct settings *settings)
{
    struct minimate_sim *minimate = state;
    struct simulated_unit *unit = &minimate->unit;
    const char *home = settings_text(settings, "dial");
    time_t now = (time_t)(wall_clock_us() / US_PER_S);
    struct tm local = {0};
    localtime_r(&now, &local);
    unit_init(unit, settings_text(settings, "unit-serial"));
    unit->clock_at_zero_s = now + local.tm_gmtoff + CLOCK_DRIFT_S;
    unit->sensor_check_us = seconds_to_us(settings_number(settings, "sensor-check"));
    unit->fault = sim_fault(sim);
    unit->is_monitoring = settings_on(settings, "monitoring");
    unit->send = send_bytes;
    unit->hang_up = hang_up;
    unit->context = minimate->sim = sim;

    minimate->has_modem = *sim_link(sim) != '/';
    minimate->wake_delay_us = seconds_to_us(settings_number(settings, "asleep"));
    minimate->blast_gap_us = seconds_to_us(settings_number(settings, "blast-gap"));
    minimate->redial_us = seconds_to_us(settings_number(settings, "redial"));
    minimate->blast_us = minimate->awake_us = NEVER;
    minimate->dial_us = home ? 0 : NEVER;
    struct error why;
    error_set(&why, "--dial needs HOST:PORT, and a simulator that has --listen");
    if (home && (!address_parse(&minimate->home, home, &why) || minimate->home.port == 0 ||
                 !minimate->has_modem))
        sim_refuse(sim, &why);
    fill_memory(minimate, settings_integer(settings, "blasts"));
    unit_set_quirks(unit,
                    sim_quirks(sim) | (settings_on(settings, "terse") ? QUIRK(UNIT_TERSE) : 0));
    set_wake(minimate);
}

static void stop(void *state)
{
    memory_free(&((struct minimate_sim *)state)->unit.memory);
}

static void woken(void *state)
{
    struct minimate_sim *minimate = state;
    int64_t now_us = sim_now_us(minimate->sim);
    if (now_us >= minimate->blast_us) {
        memory_add_event(&minimate->unit.memory,
                         (struct blast_recipe){.seed = next_seed(minimate),
                                               .time_s = unit_clock_s(&minimate->unit, now_us)});
        minimate->blast_us = now_us + minimate->blast_gap_us;
        if (minimate->home.port)
            minimate->dial_us = now_us;
    }
    if (now_us >= minimate->dial_us) {
        bool has_dialled = sim_dial(minimate->sim, &minimate->home);
        minimate->is_calling |= has_dialled;
        minimate->dial_us = has_dialled ? NEVER : now_us + US_PER_S;
    }
    set_wake(minimate);
}

static void connected(void *state)
{
    static const char ring[] = "\r\nRING\r\n\r\nCONNECT\r\n";
    struct minimate_sim *minimate = state;
    unit_connect(&minimate->unit);
    minimate->is_calling = false;
    if (minimate->has_modem)
        sim_send(minimate->sim, ring, strlen(ring));
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    static const char boot[] = "Operating System";
    struct minimate_sim *minimate = state;
    int64_t now_us = sim_now_us(minimate->sim);
    if (minimate->awake_us == NEVER) {
        minimate->awake_us = now_us + minimate->wake_delay_us;
        sim_send(minimate->sim, boot, strlen(boot));
    }
    if (now_us >= minimate->awake_us)
        unit_receive(&minimate->unit, bytes, size, now_us);
    set_wake(minimate);
}

static void disconnected(void *state)
{
    struct minimate_sim *minimate = state;
    if (minimate->home.port && minimate->redial_us > 0)
        minimate->dial_us = sim_now_us(minimate->sim) + minimate->redial_us;
    else if (minimate->is_calling)
        minimate->dial_us = sim_now_us(minimate->sim) + FAILED_CALL_GAP_US;
    set_wake(minimate);
}

const struct simulator minimate_simulator = {
    .name = "minimate",
    .options =
        "quirk fault unit-serial blasts monitoring blast-gap sensor-check asleep terse dial redial",
    .settings = &unit_settings,
    .quirks = unit_quirk_names,
    .state_size = sizeof(struct minimate_sim),
    .start = start,
    .stop = stop,
    .woken = woken,
    .connected = connected,
    .received = received,
    .disconnected = disconnected,
};
