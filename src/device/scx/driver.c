#include "src/device/scx/driver.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/scx/baud.h"
#include "src/device/scx/chain.h"
#include "src/device/scx/decode.h"
#include "src/device/scx/pits.h"
#include "src/live/race/heats.h"
#include "src/live/race/outage.h"
#include "src/live/race/settings.h"

#include <signal.h>
#include <string.h>

#define DEFAULT_MIN_LAP_US (500 * US_PER_MS)
#define CONTROLLER_PERIOD_US (100 * US_PER_MS)
#define LONGEST_SILENCE_US (2 * US_PER_S)
/* Bytes that waited out a stop of ours are read within this. */
#define CATCHING_UP_US (50 * US_PER_MS)

enum starter {
    STARTED_BY_DIRECTOR, /* so the unit's counts go on from whatever came before */
    STARTED_BY_UNIT,
    STARTED_BY_OPTIONS, /* and gives way to whatever race the unit is running */
};

struct scx {
    struct timing timing;
    struct device *device;
    struct scx_parser parser;
    struct scx_unit unit;
    size_t bytes_on_trial;
    struct alarm settling, silence;
    ev_signal continued;
    int64_t opened_us, continued_us;
    int64_t held_since_us; /* if the bytes in hand may have been held up; or else 0 */

    /* Of the race that is number `race` by timing.starts. */
    unsigned race;
    enum starter starter;
    struct scx_chain chains[SCX_CARS];
    struct scx_pits pits;
};

const struct scx_unit *scx_unit_of(const struct device *device)
{
    const struct scx *scx = device->state;
    return device->driver == &scx_driver && device->messages > 0 ? &scx->unit : NULL;
}

static void adopt_race(struct scx *scx, enum starter starter)
{
    scx->race = scx->timing.starts;
    scx->starter = starter;
    memset(scx->chains, 0, sizeof scx->chains);
    scx->pits = (struct scx_pits){0};
}

/* Laps or a time of the user's own replace the unit's distance. */
static void start_race(struct scx *scx, bool joined)
{
    const struct scx_setup *setup = &scx->unit.setup;
    struct race_rules rules = scx->timing.next_rules;
    if (!joined && rules_are_practice(&rules)) {
        rules.laps = setup->laps;
        if (settings_source(scx->timing.app->settings, "finish") == SOURCE_FALLBACK)
            rules.finish = FINISH_DISTANCE;
    }
    if (setup->qualifying && rules.ranking == RANK_LAPS)
        rules.ranking = RANK_BEST_LAP;
    enum race_kind kind = setup->qualifying ? RACE_QUALIFYING : RACE_PLAIN;
    if (heats_need_calling(&scx->timing))
        app_notice(scx->timing.app, NOTICE_WARNING,
                   "This race is no part of the event: call the next heat, and start again");
    timing_start(&scx->timing, &rules, joined ? RACE_JOINED : kind, 0);
    adopt_race(scx, STARTED_BY_UNIT);
    /* Every total counts from this moment. */
    if (scx->held_since_us != 0 && !joined)
        timing_mark(&scx->timing, ENTRY_CLOCK_STEP);
}

static void add_crossing(struct scx *scx, const struct scx_event *event)
{
    const struct entry entry =
        scx_chain_crossing(&scx->chains[event->lap.car], event, &scx->timing, &scx->unit.standings);
    timing_add(&scx->timing, &entry);
}

static void add_crossings(struct scx *scx, struct scx_event event)
{
    struct scx_event opening;
    if (scx->held_since_us != 0 && scx->held_since_us < event.earliest_us) {
        event.earliest_us = scx->held_since_us;
        event.follows_outage = true;
    }
    if (scx->starter != STARTED_BY_UNIT &&
        !scx_drop_warm_up(&scx->chains[event.lap.car], &event, &scx->timing))
        return;
    if (scx_split_opening(&event, &opening, scx->timing.stored.race))
        add_crossing(scx, &opening);
    add_crossing(scx, &event);
}

static void add_order(struct scx *scx)
{
    const struct scx_unit *unit = &scx->unit;
    struct entry entry = {.kind = ENTRY_ORDER, .at_us = timing_elapsed_us(&scx->timing)};
    for (size_t place = 0; place < unit->standings.count; place++) {
        const uint8_t car = unit->standings.cars[place];
        entry.car[place] = (char)(unit->cars[car].is_in_order ? '1' + car : '-');
    }
    /* It says nothing of a race in which nobody has crossed the line. */
    if (scx->timing.stored.race->log_count > 0)
        timing_add(&scx->timing, &entry);
}

static void handle_start(struct scx *scx, bool joined)
{
    struct timing *timing = &scx->timing;
    const struct race *race = timing->stored.race;
    /* The first laps of a race that began with Space, or just before a crash. */
    if (joined && timing_is_running(timing) && race->started_count == 0 &&
        (race->kind == RACE_HEAT || scx->starter == STARTED_BY_DIRECTOR))
        return;
    if (!timing->app->front_end.runs_many_races && timing_has_race(timing) &&
        race->kind != RACE_JOINED && !timing_is_running(timing))
        timing_mark(timing, ENTRY_END);
    else
        start_race(scx, joined);
}

static void handle_in_race(struct scx *scx, const struct scx_event *event)
{
    struct timing *timing = &scx->timing;
    const int64_t at_us = event->earliest_us - timing->start_us;
    if (event->kind == SCX_EVENT_CROSSING)
        add_crossings(scx, *event);
    else if (event->kind == SCX_EVENT_ORDER)
        add_order(scx);
    else if (event->kind == SCX_EVENT_LOST)
        outage_begin(timing, at_us);
    else if (event->kind == SCX_EVENT_CAUGHT_UP && scx_unit_hides_a_count(&scx->unit))
        outage_end(timing, at_us);
    else if (event->kind == SCX_EVENT_CAUGHT_UP)
        outage_make_good(timing);
    else if (at_us >= 0 || event->earliest_us == scx->unit.heard_us)
        timing_add(timing, &(struct entry){.kind = ENTRY_END, .at_us = at_us});
}

static void handle(struct scx *scx, const struct scx_event *event)
{
    struct timing *timing = &scx->timing;
    struct app *app = timing->app;
    /* A headless command scores one race. */
    if (!app->front_end.runs_many_races && timing_has_race(timing) &&
        timing->stored.race->ending != ENDING_NONE)
        return;
    if (scx->race != timing->starts)
        adopt_race(scx, STARTED_BY_DIRECTOR);
    if (event->kind == SCX_EVENT_START || event->kind == SCX_EVENT_JOIN)
        handle_start(scx, event->kind == SCX_EVENT_JOIN);
    else if (event->kind == SCX_EVENT_COUNT_FELL)
        app_notice(app, NOTICE_WARNING,
                   "SCX: a lap count went down, so a restart was probably missed; the laps so far "
                   "are kept");
    else if (event->kind == SCX_EVENT_ABSURD_COUNT)
        scx->device->rejected++;
    else if (timing_has_race(timing))
        handle_in_race(scx, event);
}

static void handle_all(struct scx *scx, const struct scx_events *events)
{
    for (size_t i = 0; i < events->count; i++)
        handle(scx, &events->items[i]);
}

static void settle(void *context)
{
    struct scx *scx = context;
    if (scx->unit.settle_us == 0)
        return;
    const struct scx_events events = scx_unit_settle(&scx->unit);
    handle_all(scx, &events);
}

static void on_silence(void *context)
{
    struct scx *scx = context;
    outage_begin(&scx->timing, scx->unit.heard_us - scx->timing.start_us);
    scx->unit.was_cut_off = true;
}

/* A replay has its own clock, which moves only with its packets. */
static void set_alarms(struct scx *scx)
{
    const struct device *device = scx->device;
    if (device_is_replay(device))
        return;
    if (scx->unit.settle_us != 0)
        alarm_set(&scx->settling, scx->unit.settle_us - device_now_us(device));
    else
        alarm_cancel(&scx->settling);
    if (scx->unit.never_rests)
        alarm_set(&scx->silence, LONGEST_SILENCE_US);
}

static void follow(struct scx *scx, const struct scx_packet *packet)
{
    struct device *device = scx->device;
    device_heard_json(device,
                      device->app->front_end.shows_devices ? scx_packet_json(packet) : NULL);
    bool controllers_moved = false;
    for (size_t car = 0; car < SCX_CARS; car++)
        controllers_moved |= memcmp(&scx->unit.cars[car].controller, &packet->controllers[car],
                                    sizeof(struct scx_controller)) != 0;
    const struct scx_events events = scx_unit_follow(&scx->unit, packet, device_now_us(device));
    handle_all(scx, &events);
    if (scx->race == scx->timing.starts)
        scx_pits_follow(&scx->pits, &scx->unit, packet, &scx->timing);
    if (packet->type == SCX_FUEL || packet->type == SCX_BRAKE || packet->type == SCX_FINISH_LINE ||
        (packet->type == SCX_CONTROLLERS && controllers_moved))
        device->app->changed |= TOPIC_RACE;
}

static void on_continued(struct ev_loop *loop, ev_signal *watcher, int events)
{
    (void)loop, (void)events;
    ((struct scx *)watcher->data)->continued_us = monotonic_us();
}

/* Arrival is the only clock, and it says little after a stop of ours, or for what a stalled link
 * lets go all at once. */
static int64_t held_since_us(const struct scx *scx, const uint8_t *bytes, size_t size)
{
    const int64_t now_us = device_now_us(scx->device);
    if (scx->continued_us != 0 && now_us - scx->continued_us < CATCHING_UP_US)
        return scx->unit.heard_us != 0 ? scx->unit.heard_us : scx->opened_us;
    if (!scx->unit.never_rests || now_us - scx->unit.heard_us <= SCX_PROMPT_US)
        return 0;
    struct wire_reader input = wire_reader(bytes, size);
    struct scx_parser parser = {0};
    struct scx_packet packet;
    int64_t covered_us = 0;
    while (scx_parse(&parser, &input, &packet))
        covered_us += packet.type == SCX_CONTROLLERS ? CONTROLLER_PERIOD_US : 0;
    return covered_us > CONTROLLER_PERIOD_US ? scx->unit.heard_us : 0;
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct scx *scx = state;
    struct wire_reader input = wire_reader(bytes, size);
    struct scx_packet packet;
    scx->bytes_on_trial += size;
    scx->held_since_us = held_since_us(scx, bytes, size);
    while (scx_parse(&scx->parser, &input, &packet)) {
        scx->bytes_on_trial = 0;
        follow(scx, &packet);
    }
    scx->held_since_us = 0;
    if (scx->bytes_on_trial < size)
        set_alarms(scx);
    scx->device->rejected += scx->parser.rejected;
    scx->parser.rejected = 0;
    scx_seek_baud(scx->device, &scx->bytes_on_trial);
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

static void resume_counts(struct scx *scx)
{
    const struct race *race = scx->timing.stored.race;
    struct scx_unit *unit = &scx->unit;
    bool counts_from_start = true;
    for (size_t i = 0; i < race->log_count; i++) {
        const struct entry *entry = &race->log[i];
        const unsigned car = (unsigned)(entry->car[0] - '1');
        if (entry->kind != ENTRY_CROSSING || car >= SCX_CARS)
            continue;
        counts_from_start &=
            unit->cars[car].crossing > 0 || entry->device_mark == entry->missed + 1;
        scx_unit_resume_car(unit, car, (uint16_t)entry->device_mark,
                            scx->timing.start_us + entry->at_us);
        scx->chains[car].is_adrift = entry->amount & CROSSING_GUESSED;
        unit->phase = race->ending == ENDING_NONE ? SCX_RACING : SCX_ENDED;
    }
    unit->is_qualifying = race->kind == RACE_QUALIFYING;
    unit->was_cut_off = true;
    if (unit->phase == SCX_UNSEEN)
        return;
    if (counts_from_start)
        scx->starter = STARTED_BY_UNIT;
    outage_begin(&scx->timing, race->latest_at_us);
}

static bool resume(void *state, struct error *error)
{
    struct scx *scx = state;
    const unsigned starts = scx->timing.starts;
    if (!lap_counter_resume(scx->device, error))
        return false;
    adopt_race(scx, scx->timing.starts != starts ? STARTED_BY_OPTIONS : STARTED_BY_DIRECTOR);
    if (timing_has_race(&scx->timing) && scx->timing.starts == starts)
        resume_counts(scx);
    return true;
}

static void opened(void *state)
{
    struct scx *scx = state;
    timing_link_opened(&scx->timing);
    scx->parser = (struct scx_parser){0};
    scx->opened_us = device_now_us(scx->device);
    if (!device_is_replay(scx->device))
        ev_signal_start(scx->timing.app->loop, &scx->continued);
    if (scx->timing.is_history)
        scx->unit = (struct scx_unit){0};
}

static void stop_watching(struct scx *scx)
{
    alarm_cancel(&scx->settling);
    alarm_cancel(&scx->silence);
    ev_signal_stop(scx->timing.app->loop, &scx->continued);
    scx->continued_us = 0;
}

static void closed(void *state)
{
    struct scx *scx = state;
    settle(scx);
    if (!device_is_replay(scx->device))
        on_silence(scx);
    stop_watching(scx);
    timing_link_closed(&scx->timing);
}

static void describe(const void *state, char *out, size_t size)
{
    const struct device *device = ((const struct scx *)state)->device;
    uint64_t percent =
        device->rejected ? 100 * device->rejected / (device->rejected + device->messages) : 0;
    if (percent > 0)
        text_append(out, size, "  %d%% noise", (int)percent);
}

static void *create(struct device *device)
{
    struct scx *scx = xcalloc(1, sizeof *scx);
    scx->device = device;
    lap_counter_init(&scx->timing, device, DEFAULT_MIN_LAP_US);
    alarm_init(&scx->settling, device->app->loop, settle, scx);
    alarm_init(&scx->silence, device->app->loop, on_silence, scx);
    ev_signal_init(&scx->continued, on_continued, SIGCONT);
    /* Before the bytes are read. */
    ev_set_priority(&scx->continued, EV_MAXPRI);
    scx->continued.data = scx;
    return scx;
}

static void destroy(void *state)
{
    stop_watching(state);
    timing_destroy(state);
}

const struct driver scx_driver = {
    .name = "scx",
    .title = "SCX",
    .advice = "Plug the SCX Digital track reader into USB. The baud rate is found by itself.",
    .default_baud = SCX_FAST_BAUD,
    .settings = &race_settings,
    .pace = pace,
    .decoder = {sizeof(struct scx_parser), scx_decode},
    .create = create,
    .destroy = destroy,
    .received = received,
    .opened = opened,
    .closed = closed,
    .resume = resume,
    .describe = describe,
};
