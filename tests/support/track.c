#include "tests/support/track.h"

#include "src/base/text.h"
#include "src/device/drivers.h"
#include "src/device/lap_counter.h"
#include "src/device/scx/driver.h"
#include "src/race/marks.h"
#include "src/race/standings.h"
#include "ui/shell.h"

#include <inttypes.h>

#define CONTROLLER_PERIOD_US (102 * US_PER_MS)
#define HEARTBEAT_US (60 * US_PER_S)
#define SOME_DAY_US (1800000000 * US_PER_S)

/* A console that restarts has only the date to say how long it was away. */
int64_t made_up_date_us(void) __asm__("__wrap_wall_clock_us");

int64_t made_up_date_us(void)
{
    return SOME_DAY_US + monotonic_us();
}

static bool is_scx(const struct track *track)
{
    return track->driver == &scx_driver;
}

static void send_damaged(struct track *track, uint8_t *bytes, size_t size, double chance)
{
    if (random_chance(&track->random, chance))
        bytes[2 + random_below(&track->random, 6)] ^= 0x80;
    world_reply(NULL, bytes, size);
}

static void send_packet(struct track *track, enum scx_type type, const uint8_t data[static 6])
{
    uint8_t bytes[SCX_PACKET_SIZE];
    scx_encode(bytes, type, data);
    send_damaged(track, bytes, sizeof bytes, type == SCX_STANDINGS ? track->noise / 10 : 0);
}

static void send_lap(struct track *track, const struct slot *slot)
{
    uint8_t bytes[SCX_PACKET_SIZE];
    scx_encode_lap(bytes, slot->lap);
    send_damaged(track, bytes, sizeof bytes, track->noise);
}

static bool is_ahead(const struct slot *one, const struct slot *other)
{
    return one->lap.crossing != other->lap.crossing ? one->lap.crossing > other->lap.crossing
                                                    : one->crossed_us < other->crossed_us;
}

static const struct slot *leading_slot(const struct track *track)
{
    const struct slot *leader = track->slots;
    for (size_t car = 1; car < SCX_CARS; car++)
        leader = is_ahead(&track->slots[car], leader) ? &track->slots[car] : leader;
    return leader;
}

static void send_standings(struct track *track)
{
    uint8_t places[] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
    for (size_t car = 0; car < SCX_CARS; car++) {
        const struct slot *slot = &track->slots[car];
        const int behind = leading_slot(track)->lap.crossing - slot->lap.crossing;
        size_t place = 0;
        for (size_t other = 0; other < SCX_CARS; other++)
            place += is_ahead(&track->slots[other], slot) ||
                     (other < car && !is_ahead(slot, &track->slots[other]));
        if (slot->lap.crossing > 0)
            places[place] =
                (uint8_t)((behind < SCX_FAR_BEHIND ? 0x80 | behind << 3 : 0) | (int)car);
    }
    send_packet(track, SCX_STANDINGS, places);
}

/* The lines have no checksum, so only damage that spoils their form can be told. */
static void send_line(struct track *track, char *line)
{
    if (random_chance(&track->random, track->noise))
        line[1] = '~';
    world_reply(NULL, (const uint8_t *)line, strlen(line));
}

static void tick(struct track *track)
{
    char line[PATH_SIZE];
    if (!is_scx(track)) {
        send_line(track, text_format(line, sizeof line, "\001#\t202\t%" PRId64 "\t0\txC249\r\n",
                                     ++track->sequence));
        return;
    }
    send_packet(track, SCX_CONTROLLERS, (const uint8_t[]){0xF0, 0xF0, 0xF0, 0xF0, 0xF0, 0xF0});
    if (track->ticks++ % 3 == 0 && leading_slot(track)->lap.crossing > 0) {
        send_lap(track, leading_slot(track));
        send_standings(track);
    }
}

void track_cross(struct track *track, size_t car)
{
    const int64_t now_us = track->world->now_us;
    if (is_scx(track)) {
        struct slot *slot = &track->slots[car];
        const int64_t ticks =
            slot->lap.crossing > 0 ? (now_us - slot->crossed_us) / SCX_TICK_US : 0;
        *slot = (struct slot){{(uint8_t)car, slot->lap.crossing + 1, (uint16_t)ticks}, now_us};
        send_lap(track, slot);
        send_standings(track);
        return;
    }
    char line[PATH_SIZE];
    const double seconds = us_to_seconds(now_us - track->zero_us) * (1 + track->drift_ppm / 1e6);
    send_line(track, text_format(line, sizeof line,
                                 "\001@\t202\t%" PRId64 "\t%zu\t%.2f\t9\t111\t0\tx5724\r\n",
                                 ++track->sequence, car + 1, seconds));
}

void track_start_unit(struct track *track, int laps)
{
    const int limit = laps > 0 ? laps : 0xFFF;
    memset(track->slots, 0, sizeof track->slots);
    send_packet(
        track, SCX_RACE_SETUP,
        (const uint8_t[]){0, (uint8_t)(limit >> 8), limit >> 4 & 15, limit & 15, 0xFF, 0xFF});
    send_packet(track, SCX_RESET, (const uint8_t[]){0xFF, 0x0A, 0x05, 0xAA, 0xAA, 0xAA});
    send_packet(track, SCX_START, (const uint8_t[]){0x00, 0xAA, 0xAA, 0xAA, 0xAA, 0xAA});
}

void track_end_unit(struct track *track)
{
    send_packet(track, SCX_END, (const uint8_t[]){0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF});
}

void track_reset_decoder(struct track *track)
{
    track->zero_us = track->world->now_us;
    track->sequence = 0;
}

static void on_connect(void *track, int64_t now_us)
{
    (void)track, (void)now_us;
}

static void on_command(void *context, const uint8_t *bytes, size_t size, int64_t now_us)
{
    struct track *track = context;
    buffer_append(&track->commands, bytes, size);
    if (memchr(bytes, '?', size))
        track->zero_us = now_us;
}

static void on_time(void *has_rung)
{
    *(bool *)has_rung = true;
}

static void run_world_to(const struct track *track, int64_t until_us)
{
    bool has_rung = false;
    struct alarm alarm;
    alarm_init(&alarm, track->world->hub.app.loop, on_time, &has_rung);
    alarm_set(&alarm, until_us - track->world->now_us);
    world_run_until(has_rung);
    /* The drivers save and pass on their news before the loop waits. */
    if (track->world->hub.app.changed & TOPIC_RACE)
        ev_run(track->world->hub.app.loop, EVRUN_NOWAIT);
    track->world->hub.app.changed = 0;
}

void track_run_to(struct track *track, int64_t until_us)
{
    while (track->next_tick_us <= until_us) {
        run_world_to(track, track->next_tick_us);
        tick(track);
        track->next_tick_us += track->tick_us;
    }
    run_world_to(track, until_us);
}

void track_wait(struct track *track, double seconds)
{
    track_run_to(track, track->world->now_us + seconds_to_us(seconds));
}

struct track *track_open(const char *driver, uint64_t seed)
{
    struct track *track = xcalloc(1, sizeof *track);
    *track =
        (struct track){.world = world_open(), .driver = driver_named(driver), .random = {seed}};
    track->tick_us = is_scx(track) ? CONTROLLER_PERIOD_US : HEARTBEAT_US;
    track->next_tick_us = track->world->now_us;
    track->world->far_end = (struct far_end){track, on_connect, on_command, NULL};
    track->world->hub.app.loop = allocated(ev_loop_new(EVFLAG_AUTO));
    track->world->hub.app.front_end = console_front_end;
    track_restart_console(track);
    track_wait(track, 0.1);
    return track;
}

void track_close(struct track *track)
{
    struct ev_loop *loop = track->world->hub.app.loop;
    world_close();
    ev_loop_destroy(loop);
    buffer_free(&track->commands);
    free(track);
}

struct timing *track_timing(const struct track *track)
{
    return timing_of(hub_device(&track->world->hub, track->driver));
}

void track_kill_console(struct track *track)
{
    /* So that the driver is not told of its link's closing. */
    hub_device(&track->world->hub, track->driver)->is_open = false;
    hub_close_devices(&track->world->hub);
}

void track_restart_console(struct track *track)
{
    struct device *device = hub_device(&track->world->hub, track->driver);
    assert_true(device_connect(device, "127.0.0.1:5100", NULL));
    assert_true(track->driver->resume(device->state, NULL));
}

void track_play(struct track *track, const char *script)
{
    const int64_t from_us = track->world->now_us;
    for (char *word; *script; script = word + 2 + (word[2] == ' ')) {
        track_run_to(track, from_us + seconds_to_us(strtod(script, &word)));
        if (word[1] == 'u' || word[1] == 'p')
            track->world->is_unplugged = word[1] == 'u';
        else if (word[1] == 'k')
            track_kill_console(track);
        else if (word[1] == 'r')
            track_restart_console(track);
        else if (word[1] == 'e')
            track_end_unit(track);
        else
            track_cross(track, (size_t)(word[1] - '1'));
    }
    track_wait(track, 0.01);
}

char *track_result(char out[static PATH_SIZE], const struct track *track)
{
    const struct race *race = track_timing(track)->stored.race;
    struct standing *standings = standings_of(race);
    out[0] = '\0';
    for (size_t place = 0; place < race->car_count; place++) {
        const struct car *car = standings[place].car;
        const char *label = mark_names[car_mark(race, car).kind].label;
        text_append(out, PATH_SIZE, "%s%s:%d%s%s", *out ? " " : "", car->id, car_laps(car),
                    *label ? " " : "", label);
    }
    free(standings);
    return out;
}
