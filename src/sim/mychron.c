/* The simulated MyChron, joined to the simulator host, and its answers on UDP. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/alarm.h"
#include "src/sim/mychron_logger.h"
#include "src/sim/mychron_probes.h"
#include "src/sim/simulators.h"

#define KEEPALIVE_TIMEOUT_US (1500 * US_PER_MS)

enum {
    MYCHRON_6 = 437,
    USUAL_BYTES_PER_S = 160000
};

struct mychron_sim {
    struct mychron_logger logger; /* first, so that sim_state() is the logger */
    struct sim *sim;
    struct mychron_probes probes;
    struct alarm neglected;
};

static bool check_quirks(const char *text, struct error *error)
{
    return quirks_parse(&(uint32_t){0}, text, logger_quirk_names, error);
}

static const struct setting_group logger_settings = {
    .title = "Simulated MyChron",
    .settings =
        (const struct setting[]){
            {.name = "recordings",
             .type = SETTING_PATH,
             .value_name = "DIR",
             .help = "serve these files; erasing leaves them on disk"},
            {.name = "outings",
             .type = SETTING_INTEGER,
             .value_name = "N",
             .max = 1000,
             .fallback = "3",
             .help = "otherwise make up this many recordings"},
            {.name = "chunk-size",
             .type = SETTING_INTEGER,
             .value_name = "BYTES",
             .min = 1,
             .max = MYCHRON_PAYLOAD_LIMIT - MYCHRON_OFFSET_SIZE,
             .fallback = "65472",
             .help = "the most that one frame carries"},
            {.name = "stall",
             .type = SETTING_NUMBER,
             .value_name = "P",
             .max = 1,
             .help = "stall before this share of chunks, 0 to 1"},
            {.name = "stall-for",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "S",
             .max = 3600,
             .fallback = "2",
             .help = "the length of a stall"},
            {.name = "deaf-for",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "S",
             .max = 60,
             .fallback = "0.3",
             .help = "ignore a hello that comes this soon after connecting"},
            {.name = "logger-quirk",
             .value_name = "NAMES",
             .check = check_quirks,
             .fallback = "none",
             .help = "the same as --quirk"},
            {.name = "logger-udp-port",
             .type = SETTING_INTEGER,
             .value_name = "PORT",
             .max = UINT16_MAX,
             .fallback = "36002",
             .help = "answer discovery here; 0 takes the number of the TCP port"},
            {0},
        },
};

static void send_bytes(void *sim, const uint8_t *bytes, size_t size)
{
    sim_send(sim, bytes, size);
}

static void expect_keepalive(struct mychron_sim *mychron)
{
    if (logger_has(&mychron->logger, LOGGER_NEEDS_KEEPALIVE) && mychron->logger.self.has_client)
        alarm_set(&mychron->neglected, KEEPALIVE_TIMEOUT_US);
}

static void hang_up(void *sim)
{
    sim_hang_up(sim);
}

static void answer_probe(void *context, struct wire_writer *datagram)
{
    struct mychron_sim *mychron = context;
    const struct mychron_answer self = mychron_logger_answer(&mychron->logger);
    mychron_put_answer(datagram, &self);
    expect_keepalive(mychron);
}

static void start(void *state, struct sim *sim, const struct settings *settings)
{
    struct mychron_sim *mychron = state;
    struct mychron_logger *logger = &mychron->logger;
    const bool is_demo = settings_find(settings, "demo") && settings_on(settings, "demo");
    const char *folder = settings_text(settings, "recordings");
    const uint32_t seed = (uint32_t)settings_integer(settings, "seed");
    struct error error;
    mychron->sim = sim;
    mychron->probes = (struct mychron_probes){.answer = answer_probe, .context = mychron};
    alarm_init(&mychron->neglected, sim_loop(sim), hang_up, sim);
    logger->self.identity = (struct mychron_identity){MYCHRON_6, 35000000 + seed, {2, 36, 55}};
    text_format(logger->self.name, sizeof logger->self.name, "Kart %u", seed);
    quirks_parse(&logger->quirks, settings_text(settings, "logger-quirk"), logger_quirk_names,
                 NULL);
    logger->quirks |= sim_quirks(sim);
    logger->fault = sim_fault(sim);
    logger->chunk_size = (uint32_t)settings_integer(settings, "chunk-size");
    logger->stall_chance = settings_number(settings, "stall");
    logger->stall_us = seconds_to_us(settings_number(settings, "stall-for"));
    logger->deaf_us = seconds_to_us(settings_number(settings, "deaf-for"));
    logger->random = sim_random(sim);
    logger->send = send_bytes;
    logger->hang_up = hang_up;
    logger->context = sim;
    if (is_demo)
        sim_set_rate(sim, USUAL_BYTES_PER_S);

    mychron_probes_start(&mychron->probes, sim, settings);
    if (!folder)
        mychron_memory_make_up(&logger->memory, (int)settings_integer(settings, "outings"), seed,
                               &logger->self);
    else if (!mychron_memory_add_files(&logger->memory, folder, &error))
        sim_refuse(sim, &error);
}

static void stop(void *state)
{
    struct mychron_sim *mychron = state;
    mychron_probes_stop(&mychron->probes);
    alarm_cancel(&mychron->neglected);
    mychron_logger_free(&mychron->logger);
}

static void set_wake(struct mychron_sim *mychron)
{
    if (mychron->logger.stalled_until_us)
        sim_wake_at(mychron->sim, mychron->logger.stalled_until_us);
}

static void woken(void *state)
{
    struct mychron_sim *mychron = state;
    mychron_logger_tick(&mychron->logger, sim_now_us(mychron->sim));
    set_wake(mychron);
}

static void connected(void *state)
{
    struct mychron_sim *mychron = state;
    mychron->logger.self.has_client = true;
    mychron_logger_connect(&mychron->logger, sim_now_us(mychron->sim));
    expect_keepalive(mychron);
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct mychron_sim *mychron = state;
    mychron_logger_receive(&mychron->logger, bytes, size, sim_now_us(mychron->sim));
    set_wake(mychron);
}

static void disconnected(void *state)
{
    struct mychron_sim *mychron = state;
    mychron->logger.self.has_client = false;
    alarm_cancel(&mychron->neglected);
}

const struct simulator mychron_simulator = {
    .name = "mychron",
    .options = "quirk fault recordings outings chunk-size stall stall-for deaf-for logger-quirk "
               "logger-udp-port",
    .settings = &logger_settings,
    .quirks = logger_quirk_names,
    .state_size = sizeof(struct mychron_sim),
    .start = start,
    .woken = woken,
    .stop = stop,
    .connected = connected,
    .received = received,
    .disconnected = disconnected,
};
