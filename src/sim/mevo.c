/* The simulated Mevo+, joined to the simulator host. */
#include "src/base/clock.h"
#include "src/sim/mevo_radar.h"
#include "src/sim/simulators.h"

struct mevo_sim {
    struct mevo_radar radar; /* first, so that sim_state() is the radar */
    struct sim *sim;
};

static const struct setting_group radar_settings = {
    .title = "Simulated Mevo+",
    .settings =
        (const struct setting[]){
            {.name = "gen2", .type = SETTING_SWITCH, .help = "be a Mevo Gen2"},
            {.name = "swing",
             .type = SETTING_CHOICE,
             .choices = mevo_swing_clubs,
             .fallback = "mixed",
             .help = "the club that is hit"},
            {.name = "shot-gap",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "S",
             .max = 86400,
             .fallback = "3",
             .help = "seconds from arming to the next shot"},
            {.name = "refuse",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "S",
             .max = 3600,
             .fallback = "0.5",
             .help = "refuse to arm for S seconds after the set-up"},
            {.name = "oddities",
             .type = SETTING_NUMBER,
             .value_name = "P",
             .max = 1,
             .fallback = "0",
             .help = "share of shots with missing or late results, 0 to 1"},
            {0},
        },
};

static void send_bytes(void *sim, const uint8_t *bytes, size_t size)
{
    sim_send(sim, bytes, size);
}

static void start(void *state, struct sim *sim, const struct settings *settings)
{
    struct mevo_sim *mevo = state;
    struct mevo_radar_options options = {
        .gen2 = settings_on(settings, "gen2"),
        .club = settings_choice(settings, "swing"),
        .shot_gap_us = seconds_to_us(settings_number(settings, "shot-gap")),
        .refusal_us = seconds_to_us(settings_number(settings, "refuse")),
        .oddity_chance = settings_number(settings, "oddities"),
        .random = sim_random(sim),
        .send = send_bytes,
        .context = sim,
    };
    mevo->sim = sim;
    mevo_radar_init(&mevo->radar, &options);
}

static void set_wake(struct mevo_sim *mevo)
{
    if (mevo->radar.deadline_us != MEVO_NEVER)
        sim_wake_at(mevo->sim, mevo->radar.deadline_us);
}

static void woken(void *state)
{
    struct mevo_sim *mevo = state;
    mevo_radar_tick(&mevo->radar, sim_now_us(mevo->sim));
    set_wake(mevo);
}

static void connected(void *state)
{
    struct mevo_sim *mevo = state;
    mevo_radar_connect(&mevo->radar, sim_now_us(mevo->sim));
    set_wake(mevo);
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct mevo_sim *mevo = state;
    mevo_radar_receive(&mevo->radar, bytes, size, sim_now_us(mevo->sim));
    set_wake(mevo);
}

static void disconnected(void *state)
{
    mevo_radar_disconnect(&((struct mevo_sim *)state)->radar);
}

const struct simulator mevo_simulator = {
    .name = "mevo",
    .options = "gen2 swing shot-gap refuse oddities",
    .settings = &radar_settings,
    .state_size = sizeof(struct mevo_sim),
    .start = start,
    .woken = woken,
    .connected = connected,
    .received = received,
    .disconnected = disconnected,
};
