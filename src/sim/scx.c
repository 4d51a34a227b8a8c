/* A simulated SCX control unit and reader. It runs one race after another, and as on the real
 * track only the leader's lap packet is ever repeated. */
#include "src/sim/simulators.h"

#include "proto/scx/packet.h"
#include "src/base/clock.h"

#include <math.h>

#define STEP_US (100 * US_PER_MS)
#define REST_US (10 * US_PER_S)

enum {
    RACE_LAPS = 25,
    READER_MARK = 0x05,
    LOW_FUEL = 2
};

struct slot_car {
    double typical_lap_s, fuel;
    int64_t crossed_us, due_us;
    struct scx_lap lap;
    bool pitting;
    int64_t stopped_until_us;
};

struct track {
    struct sim *sim;
    struct slot_car cars[SCX_CARS];
    size_t car_count;
    bool powered, racing;
    int64_t now_us, next_start_us;
    unsigned steps;
};

static void send_bytes(struct track *track, const uint8_t packet[static SCX_PACKET_SIZE])
{
    uint8_t bytes[SCX_PACKET_SIZE + 1] = {[SCX_PACKET_SIZE] = READER_MARK};
    memcpy(bytes, packet, SCX_PACKET_SIZE);
    sim_send(track->sim, bytes, sizeof bytes);
}

static void send_packet(struct track *track, int copies, enum scx_type type,
                        const uint8_t data[static 6])
{
    uint8_t packet[SCX_PACKET_SIZE];
    scx_encode(packet, type, data);
    while (copies-- > 0)
        send_bytes(track, packet);
}

static void send_lap(struct track *track, const struct slot_car *car)
{
    uint8_t packet[SCX_PACKET_SIZE];
    scx_encode_lap(packet, car->lap);
    send_bytes(track, packet);
}

static int compare_places(const void *one, const void *other)
{
    const struct slot_car *first = one;
    const struct slot_car *second = other;
    if (first->lap.crossing != second->lap.crossing)
        return second->lap.crossing - first->lap.crossing;
    return (first->crossed_us > second->crossed_us) - (first->crossed_us < second->crossed_us);
}

static void send_standings(struct track *track, bool repeat_leader)
{
    struct slot_car order[SCX_CARS];
    memcpy(order, track->cars, sizeof order);
    qsort(order, track->car_count, sizeof *order, compare_places);
    uint8_t data[] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
    for (size_t i = 0; i < track->car_count && order[i].lap.crossing > 0; i++) {
        int behind = order[0].lap.crossing - order[i].lap.crossing;
        data[i] = (uint8_t)((behind < SCX_FAR_BEHIND ? 0x80 | behind << 3 : 0) | order[i].lap.car);
    }
    if (repeat_leader)
        send_lap(track, &order[0]);
    send_packet(track, 1, SCX_STANDINGS, data);
}

static void start_race(struct track *track)
{
    send_packet(track, 2, SCX_RACE_SETUP,
                (uint8_t[]){0xFF, 0, RACE_LAPS >> 4, RACE_LAPS & 0x0F, 0xFF, 0xFF});
    send_packet(track, 2, SCX_RESET, (uint8_t[]){0xFF, 0x0A, 0x05, 0xAA, 0xAA, 0xAA});
    send_packet(track, 2, SCX_START, (uint8_t[]){0x00, 0xAA, 0xAA, 0xAA, 0xAA, 0xAA});
    struct random *random = sim_random(track->sim);
    for (size_t i = 0; i < track->car_count; i++) {
        const double typical_lap_s = random_between(random, 2.8, 3.2);
        track->cars[i] = (struct slot_car){
            .typical_lap_s = typical_lap_s,
            .fuel = SCX_FULL_TANK,
            .due_us = track->now_us + seconds_to_us(random_between(random, 0.4, 1.0)),
            .lap.car = (uint8_t)i,
        };
    }
    track->racing = true;
}

static void cross_line(struct track *track, struct slot_car *car)
{
    uint8_t line[] = {0xAA, 0xAA, 0xAA, 0xAA, 0xAA, 0xAA};
    memset(line, car->pitting ? 0xF0 : 0xFE, track->car_count);
    line[car->lap.car] = 0xE7;
    send_packet(track, 2, SCX_BUS_FREE, (uint8_t[]){0x0C, 0x06, 0xF0, 0xF0, 0xF0, 0xF0});
    send_packet(track, 2, SCX_FINISH_LINE, line);
    car->lap.ticks =
        car->lap.crossing++ > 0 ? (uint16_t)((car->due_us - car->crossed_us) / SCX_TICK_US) : 0;
    car->crossed_us = car->due_us;
    send_lap(track, car);
    send_standings(track, false);

    struct random *random = sim_random(track->sim);
    double lost_s = random_chance(random, 0.06) ? random_between(random, 0.5, 2) : 0;
    car->due_us +=
        seconds_to_us(random_normal(random, car->typical_lap_s, 0.08) + lost_s + 2 * car->pitting);
    car->stopped_until_us = car->pitting ? car->crossed_us + 2 * US_PER_S : 0;
    car->fuel = car->pitting ? SCX_FULL_TANK : car->fuel - random_between(random, 0.3, 0.7);
    car->pitting = car->fuel < LOW_FUEL;
}

static struct slot_car *next_car(struct track *track)
{
    struct slot_car *next = NULL;
    for (struct slot_car *car = track->cars; car < track->cars + track->car_count; car++)
        if (car->lap.crossing <= RACE_LAPS && (!next || car->due_us < next->due_us))
            next = car;
    return next;
}

static void drive(struct track *track)
{
    struct slot_car *car;
    while ((car = next_car(track)) && car->due_us <= track->now_us)
        cross_line(track, car);
    if (car)
        return;
    send_packet(track, 2, SCX_END, (uint8_t[]){0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF});
    track->racing = false;
    track->next_start_us = track->now_us + REST_US;
}

static void send_state(struct track *track)
{
    uint8_t controllers[] = {0xAA, 0xAA, 0xAA, 0xAA, 0xAA, 0xAA};
    uint8_t fuel[] = {0x00, 0x00, 0x00, 0x14, 0x50, 0xAA};
    for (size_t i = 0; i < track->car_count; i++) {
        const struct slot_car *car = &track->cars[i];
        double since_s = us_to_seconds(track->now_us - car->crossed_us);
        const bool is_driving =
            car->lap.crossing <= RACE_LAPS && track->now_us >= car->stopped_until_us;
        long throttle = is_driving ? lround(7 - 5 * cos(4 * since_s)) : 0;
        controllers[i] = (uint8_t)(0xC0 | (throttle == 2 ? 0 : 0x10 | throttle));
        fuel[i / 2] |= (uint8_t)(lround(car->fuel) << (i % 2 ? 0 : 4));
    }
    send_packet(track, 1, SCX_CONTROLLERS, controllers);
    if (track->steps % 5 == 0)
        send_packet(track, 1, SCX_FUEL, fuel);
    if (track->steps++ % 3 == 0)
        send_standings(track, true);
}

static void woken(void *state)
{
    struct track *track = state;
    if (!track->racing && track->now_us >= track->next_start_us)
        start_race(track);
    if (track->racing)
        drive(track);
    send_state(track);
    track->now_us += STEP_US;
    sim_wake_at(track->sim, track->now_us);
}

/* The first race waits for an audience; after that the track runs with or without one. */
static void connected(void *state)
{
    struct track *track = state;
    if (track->powered)
        return;
    track->powered = true;
    track->now_us = sim_now_us(track->sim);
    sim_wake_at(track->sim, track->now_us);
}

static void start(void *state, struct sim *sim, const struct settings *settings)
{
    struct track *track = state;
    size_t cars = (size_t)settings_integer(settings, "cars");
    track->sim = sim;
    track->car_count = cars < SCX_CARS ? cars : SCX_CARS;
}

const struct simulator scx_simulator = {
    .name = "scx",
    .options = "cars",
    .state_size = sizeof(struct track),
    .start = start,
    .woken = woken,
    .connected = connected,
};
