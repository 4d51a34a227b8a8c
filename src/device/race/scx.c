#include "src/device/race/scx.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/race/heats.h"
#include "src/device/race/race_settings.h"
#include "src/device/race/scx_json.h"

#include <string.h>

#define DEFAULT_MIN_LAP_US (500 * US_PER_MS)
#define CONTROLLER_PERIOD_US (100 * US_PER_MS)

enum {
    FAST_BAUD = 115200,
    SLOW_BAUD = 57600,
    BYTES_PER_BAUD_TRIAL = 80
};

struct scx {
    struct timing timing;
    struct scx_parser parser;
    struct scx_unit unit;
    size_t bytes_on_trial;
    int64_t arrivals_us[SCX_CARS]; /* of each car's last crossing, or 0 */
    unsigned own_start;            /* timing.starts, when the unit last started a race */
};

const struct scx_unit *scx_unit_of(const struct device *device)
{
    const struct scx *scx = device->state;
    return device->driver == &scx_driver && device->messages > 0 ? &scx->unit : NULL;
}

/* Laps or a time of the user's own replace the unit's distance. */
static void start_race(struct scx *scx, bool joined)
{
    const struct scx_setup *setup = &scx->unit.setup;
    struct race_rules rules = scx->timing.next_rules;
    if (!joined && rules_are_practice(&rules)) {
        rules.laps = setup->laps;
        if (settings_source(scx->timing.device->hub->settings, "finish") == SOURCE_FALLBACK)
            rules.finish = FINISH_DISTANCE;
    }
    if (setup->qualifying && rules.ranking == RANK_LAPS)
        rules.ranking = RANK_BEST_LAP;
    enum race_kind kind = setup->qualifying ? RACE_QUALIFYING : RACE_PLAIN;
    if (heats_need_calling(&scx->timing))
        hub_notice(scx->timing.device->hub, NOTICE_WARNING,
                   "This race is no part of the event: call the next heat, and start again");
    timing_start(&scx->timing, &rules, joined ? RACE_JOINED : kind, 0);
    scx->own_start = scx->timing.starts;
}

static bool is_in_heat(const struct timing *timing)
{
    return timing_is_running(timing) && timing->stored.race->kind == RACE_HEAT;
}

/* The unit sends lap times but no clock, so a car's crossings are chained from its first, whose
 * time is its arrival. A lost lap breaks the chain, and arrival has to mend it. */
static void add_crossing(struct scx *scx, const struct scx_event *event)
{
    struct timing *timing = &scx->timing;
    int64_t now_us = device_now_us(timing->device);
    int64_t previous_arrival_us = scx->arrivals_us[event->lap.car];
    scx->arrivals_us[event->lap.car] = now_us;
    struct entry entry = {
        .kind = ENTRY_CROSSING,
        .at_us = timing_elapsed_us(timing),
        .missed = event->missed,
        .lap_us = event->lap.crossing > 1 ? (int64_t)event->lap.ticks * SCX_TICK_US : 0,
        .device_mark = event->lap.crossing,
    };
    text_format(entry.car, sizeof entry.car, "%d", event->lap.car + 1);
    const struct car *car = race_find_car(timing->stored.race, entry.car);
    if (car && !car->was_seen)
        car = NULL;
    /* In a heat that the unit did not start, its counts go on from some earlier race. */
    if (!car && is_in_heat(timing) && scx->own_start != timing->starts) {
        entry.lap_us = entry.missed = 0;
        timing_add(timing, &entry);
        return;
    }
    int64_t previous_us = car ? car->seen_at_us : 0;
    entry.estimated = entry.missed > 0 || (entry.lap_us == 0 && event->lap.crossing > 1);
    if (entry.estimated) {
        if (car && previous_arrival_us > 0)
            entry.at_us = previous_us + now_us - previous_arrival_us;
        /* Arrival says nothing when the bytes come in a rush. */
        int64_t typical_us = entry.lap_us;
        if (typical_us == 0 && car && car->best_us != NO_TIME)
            typical_us = car->best_us;
        int64_t likely_us = (entry.missed + (car != NULL)) * typical_us;
        if (entry.at_us < previous_us + entry.lap_us + (likely_us - entry.lap_us) / 2)
            entry.at_us = previous_us + likely_us;
    } else if (car) {
        entry.at_us = previous_us + entry.lap_us;
    }
    timing_add(timing, &entry);
}

static void add_order(struct scx *scx)
{
    struct entry entry = {.kind = ENTRY_ORDER, .at_us = timing_elapsed_us(&scx->timing)};
    for (size_t place = 0; place < scx->unit.standings.count; place++)
        entry.car[place] = (char)('1' + scx->unit.standings.cars[place]);
    timing_add(&scx->timing, &entry);
}

static void handle(struct scx *scx, const struct scx_event *event)
{
    struct timing *timing = &scx->timing;
    struct hub *hub = timing->device->hub;
    /* A headless command scores one race. */
    if (!hub->is_console && timing_has_race(timing) && timing->stored.race->ending != ENDING_NONE)
        return;
    /* The first laps of a heat that began with Space, or before a crash. */
    if (event->kind == SCX_EVENT_JOIN && is_in_heat(timing) &&
        timing->stored.race->started_count == 0)
        return;
    if (event->kind == SCX_EVENT_START || event->kind == SCX_EVENT_JOIN) {
        if (!hub->is_console && timing_has_race(timing) &&
            timing->stored.race->kind != RACE_JOINED && !timing_is_running(timing))
            timing_mark(timing, ENTRY_END);
        else
            start_race(scx, event->kind == SCX_EVENT_JOIN);
    } else if (event->kind == SCX_EVENT_COUNT_FELL) {
        hub_notice(hub, NOTICE_WARNING,
                   "SCX: a lap count went down, so a restart was probably missed; the laps so far "
                   "are kept");
    } else if (event->kind == SCX_EVENT_ABSURD_COUNT) {
        timing->device->rejected++;
    } else if (!timing_has_race(timing)) {
        return;
    } else if (event->kind == SCX_EVENT_CROSSING) {
        add_crossing(scx, event);
    } else if (event->kind == SCX_EVENT_ORDER) {
        add_order(scx);
    } else {
        timing_mark(timing, ENTRY_END);
    }
}

static void follow(struct scx *scx, const struct scx_packet *packet)
{
    struct device *device = scx->timing.device;
    device_heard_json(device, device->hub->is_console ? scx_packet_json(packet) : NULL);
    bool controllers_moved = false;
    for (size_t car = 0; car < SCX_CARS; car++)
        controllers_moved |= memcmp(&scx->unit.cars[car].controller, &packet->controllers[car],
                                    sizeof(struct scx_controller)) != 0;
    struct scx_events events = scx_unit_follow(&scx->unit, packet);
    for (size_t i = 0; i < events.count; i++)
        handle(scx, &events.items[i]);
    if (packet->type == SCX_FUEL || packet->type == SCX_BRAKE || packet->type == SCX_FINISH_LINE ||
        (packet->type == SCX_CONTROLLERS && controllers_moved))
        device->hub->changed |= TOPIC_RACE;
}

static void try_other_baud(struct scx *scx)
{
    struct device *device = scx->timing.device;
    int baud = link_status(device->link)->address.baud == FAST_BAUD ? SLOW_BAUD : FAST_BAUD;
    scx->bytes_on_trial = 0;
    if (!device->baud_is_given && link_set_baud(device->link, baud))
        device_log(device, "no packets; trying %d baud", baud);
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct scx *scx = state;
    struct wire_reader input = wire_reader(bytes, size);
    struct scx_packet packet;
    scx->bytes_on_trial += size;
    while (scx_parse(&scx->parser, &input, &packet)) {
        scx->bytes_on_trial = 0;
        follow(scx, &packet);
    }
    scx->timing.device->rejected += scx->parser.rejected;
    scx->parser.rejected = 0;
    /* Once a rate has worked, it takes much more than a burst of noise to leave it. */
    if (scx->bytes_on_trial >= BYTES_PER_BAUD_TRIAL * (scx->timing.device->messages > 1 ? 10U : 1U))
        try_other_baud(scx);
}

/* Controller packets come about ten times a second, which is the only clock a capture has. */
static size_t pace(struct pace *pace, const uint8_t *bytes, size_t size)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct scx_parser parser = {0};
    struct scx_packet packet;
    if (!scx_parse(&parser, &input, &packet))
        return 0;
    pace->at_us += packet.type == SCX_CONTROLLERS ? CONTROLLER_PERIOD_US : 0;
    return size - input.left;
}

static bool resume(void *state, struct error *error)
{
    struct scx *scx = state;
    if (!timing_resume(&scx->timing, error))
        return false;
    const struct race *race = scx->timing.stored.race;
    for (size_t i = 0; timing_has_race(&scx->timing) && i < race->log_count; i++) {
        const struct entry *entry = &race->log[i];
        unsigned car = (unsigned)(entry->car[0] - '1');
        if (entry->kind == ENTRY_CROSSING && car < SCX_CARS) {
            scx->unit.cars[car].crossing = (uint16_t)entry->device_mark;
            scx->unit.phase = race->ending == ENDING_NONE ? SCX_RACING : SCX_ENDED;
        }
    }
    return true;
}

static void opened(void *state)
{
    struct scx *scx = state;
    timing_link_opened(&scx->timing);
    scx->parser = (struct scx_parser){0};
    if (scx->timing.is_history)
        scx->unit = (struct scx_unit){0};
}

static void closed(void *state)
{
    timing_link_closed(state);
}

static void describe(const void *state, char *out, size_t size)
{
    const struct device *device = ((const struct scx *)state)->timing.device;
    uint64_t percent =
        device->rejected ? 100 * device->rejected / (device->rejected + device->messages) : 0;
    if (percent > 0)
        text_append(out, size, "  %d%% noise", (int)percent);
}

static void *create(struct device *device)
{
    struct scx *scx = xcalloc(1, sizeof *scx);
    timing_init(&scx->timing, device, DEFAULT_MIN_LAP_US);
    return scx;
}

const struct driver scx_driver = {
    .name = "scx",
    .title = "SCX",
    .advice = "Plug the SCX Digital track reader into USB. The baud rate is found by itself.",
    .default_baud = FAST_BAUD,
    .settings = &race_settings,
    .pace = pace,
    .decoder = {sizeof(struct scx_parser), scx_decode},
    .create = create,
    .destroy = timing_destroy,
    .received = received,
    .opened = opened,
    .closed = closed,
    .resume = resume,
    .describe = describe,
};
