#include "src/device/timing.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/race_settings.h"

#include <string.h>

/* A race left for longer than this was abandoned, not interrupted. */
#define ABANDONED_US (3600 * US_PER_S)
#define SAVE_AGAIN_US (2 * US_PER_S)

bool timing_save(struct timing *timing)
{
    struct hub *hub = timing->device->hub;
    if (races_is_saved(&timing->stored))
        return true;
    bool was_failing = *timing->save_problem.text;
    if (races_save(hub->store, timing->device->driver->name, &timing->stored,
                   &timing->save_problem)) {
        timing->save_problem.text[0] = '\0';
        if (was_failing)
            hub_notice(hub, NOTICE_INFO, "The race is saved again, in full");
        return true;
    }
    if (!was_failing)
        hub_notice(hub, NOTICE_WARNING, "Timing goes on, but is not being saved: %s",
                   timing->save_problem.text);
    alarm_set(&timing->save_again, SAVE_AGAIN_US);
    return false;
}

static void save_now(void *timing)
{
    timing_save(timing);
}

/* One commit for each turn of the loop, and before the screen shows any of it. */
static void on_before_waiting(struct ev_loop *loop, ev_prepare *watcher, int events)
{
    (void)loop, (void)events;
    struct timing *timing = watcher->data;
    if (!alarm_is_set(&timing->save_again))
        timing_save(timing);
}

static void keep_name(void *context, const char *car, const char *name)
{
    struct timing *timing = context;
    size_t index = 0;
    while (index < timing->name_count && strcmp(timing->names[index].car, car) != 0)
        index++;
    timing->name_count += index == timing->name_count;
    timing->names =
        xgrow(timing->names, &timing->name_capacity, timing->name_count, sizeof *timing->names);
    text_copy(timing->names[index].car, CAR_ID_SIZE, car);
    text_clean(timing->names[index].name, DRIVER_NAME_SIZE, name, strlen(name));
}

void timing_init(struct timing *timing, struct device *device, int64_t default_min_lap_us)
{
    struct hub *hub = device->hub;
    timing->device = device;
    timing->default_min_lap_us = default_min_lap_us;
    timing->next_rules = rules_from_settings(hub->settings, default_min_lap_us);
    alarm_init(&timing->save_again, hub->loop, save_now, timing);
    ev_prepare_init(&timing->saver, on_before_waiting);
    timing->saver.data = timing;
    ev_prepare_start(hub->loop, &timing->saver);
    struct error why;
    if (!races_load_names(hub->store, device->driver->name, keep_name, timing, &why))
        hub_notice(hub, NOTICE_WARNING, "%s", why.text);
}

void timing_close(struct timing *timing)
{
    if (!timing_save(timing))
        hub_notice(timing->device->hub, NOTICE_WARNING, "The race was not saved in full: %s",
                   timing->save_problem.text);
    ev_prepare_stop(timing->device->hub->loop, &timing->saver);
    alarm_cancel(&timing->save_again);
    race_free(timing->stored.race);
    free(timing->names);
}

struct timing *timing_of(const struct device *device)
{
    return device->state;
}

bool timing_resume(struct timing *timing, struct error *error)
{
    struct device *device = timing->device;
    struct stored_race *stored = &timing->stored;
    if (device->link && rules_are_given(device->hub->settings, device->driver->name)) {
        timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
        return true;
    }
    if (device_is_replay(device))
        return true;
    if (!races_load_latest(device->hub->store, device->driver->name, stored, error))
        return false;
    if (!stored->race)
        return true;

    int64_t elapsed_us = wall_clock_us() - stored->started_wall_us;
    if (stored->race->log_count > 0 && elapsed_us < stored->race->latest_at_us)
        elapsed_us = stored->race->latest_at_us;
    struct address address;
    bool was_live = address_parse(&address, stored->link, NULL) && address.kind != LINK_REPLAY;
    bool was_left =
        elapsed_us - stored->race->latest_at_us > ABANDONED_US && !race_is_paused(stored->race);
    timing->is_history = !was_live || was_left;
    timing->start_us = monotonic_us() - elapsed_us;
    return device->link || !timing_is_running(timing) ||
           device_connect(device, stored->link, error);
}

bool timing_has_race(const struct timing *timing)
{
    return timing->stored.race && !timing->is_history;
}

bool timing_is_running(const struct timing *timing)
{
    return timing_has_race(timing) && !race_is_over(timing->stored.race);
}

bool timing_is_warming_up(const struct timing *timing)
{
    return timing_is_running(timing) && rules_are_practice(&timing->stored.race->rules) &&
           timing->stored.race->kind == RACE_PLAIN && !rules_are_practice(&timing->next_rules);
}

static void note_link(struct timing *timing)
{
    if (!timing->device->link)
        return;
    struct address address = link_status(timing->device->link)->address;
    if (!timing->device->baud_is_given)
        address.baud = 0;
    address_format(timing->stored.link, &address);
    timing->stored.heading_is_saved = false;
}

void timing_link_opened(struct timing *timing)
{
    if (!timing_has_race(timing))
        return;
    if (device_is_replay(timing->device) && timing->stored.race->log_count > 0)
        timing->is_history = true;
    else if (timing_is_running(timing))
        note_link(timing);
}

void timing_link_closed(struct timing *timing)
{
    if (timing->device->hub->is_console && timing->stored.race && device_is_replay(timing->device))
        timing->is_history = true;
}

int64_t timing_elapsed_us(const struct timing *timing)
{
    return timing->is_history ? timing->stored.race->latest_at_us
                              : device_now_us(timing->device) - timing->start_us;
}

void timing_start(struct timing *timing, const struct race_rules *rules, enum race_kind kind,
                  int64_t countdown_us)
{
    struct stored_race *stored = &timing->stored;
    struct race *race = race_new(rules, kind);
    /* A race in which nothing happened gives up its place in the store. */
    bool was_empty = timing_has_race(timing) && stored->race->log_count == 0;
    if (!was_empty && timing_is_running(timing))
        timing_mark(timing, ENTRY_END);
    if (!timing_save(timing))
        hub_notice(timing->device->hub, NOTICE_WARNING, "The last race was not saved in full: %s",
                   timing->save_problem.text);
    race_free(stored->race);

    *stored = (struct stored_race){.race = race,
                                   .id = was_empty ? stored->id : 0,
                                   .started_wall_us = wall_clock_us() + countdown_us};
    note_link(timing);
    timing->start_us = device_now_us(timing->device) + countdown_us;
    timing->is_history = timing->warned_of_limit = false;
    timing->starts++;
    timing->device->hub->changed |= TOPIC_RACE;
}

void timing_add(struct timing *timing, const struct entry *entry)
{
    struct hub *hub = timing->device->hub;
    if (!race_add(timing->stored.race, entry) && !timing->warned_of_limit) {
        timing->warned_of_limit = true;
        hub_notice(hub, NOTICE_WARNING, "More than %d cars; %s and later ones are not scored",
                   CAR_LIMIT, entry->car);
    }
    /* The race clock never shows less than a crossing that has happened. */
    int64_t behind_us = entry->at_us - timing_elapsed_us(timing);
    if (behind_us > 0)
        timing->start_us -= behind_us;
    hub->changed |= TOPIC_RACE;
}

void timing_mark(struct timing *timing, enum entry_kind kind)
{
    timing_add(timing, &(struct entry){.kind = kind, .at_us = timing_elapsed_us(timing)});
}

const struct race_rules *timing_rules(const struct timing *timing)
{
    return timing_is_running(timing) && !timing_is_warming_up(timing) ? &timing->stored.race->rules
                                                                      : &timing->next_rules;
}

void timing_set_rules(struct timing *timing, const struct race_rules *rules)
{
    /* A distance or ranking that a control unit chose for this race must not stick. */
    const struct race_rules *shown = timing_rules(timing);
    struct race_rules next = *rules;
    if (rules->laps == shown->laps && rules->time_us == shown->time_us &&
        rules->finish == shown->finish) {
        next.laps = timing->next_rules.laps;
        next.time_us = timing->next_rules.time_us;
        next.finish = timing->next_rules.finish;
    }
    if (rules->ranking == shown->ranking && rules->ranking == RANK_BEST_LAP)
        next.ranking = timing->next_rules.ranking;
    timing->next_rules = next;
    if (timing_is_running(timing) && !timing_is_warming_up(timing)) {
        race_set_rules(timing->stored.race, rules);
        timing->stored.heading_is_saved = false;
    }
}

const char *timing_name(const struct timing *timing, const char *car)
{
    for (size_t i = 0; i < timing->name_count; i++)
        if (strcmp(timing->names[i].car, car) == 0 && *timing->names[i].name)
            return timing->names[i].name;
    return NULL;
}

bool timing_set_name(struct timing *timing, const char *car, const char *name, struct error *error)
{
    if (!races_save_name(timing->device->hub->store, timing->device->driver->name, car, name,
                         error))
        return false;
    keep_name(timing, car, name);
    return true;
}
