#include "src/live/race/timing.h"

#include "src/base/clock.h"
#include "src/base/random.h"
#include "src/base/text.h"
#include "src/live/race/amend.h"
#include "src/live/race/backlog.h"
#include "src/live/race/broadcast.h"
#include "src/live/race/chosen_rules.h"
#include "src/live/race/drivers.h"
#include "src/live/race/heats.h"
#include "src/live/race/settings.h"
#include "src/race/announcements.h"

#include <string.h>

/* A race left for longer than this was abandoned, not interrupted. */
#define ABANDONED_US (3600 * US_PER_S)
/* A crossing made within the grace period may still be on its way to us. */
#define REPORTING_DELAY_US US_PER_S
/* A control unit signals one start twice, within this. */
#define SAME_START_US US_PER_S

enum {
    LONGEST_RESUMING_S = 3
};

static void note_news(void *context)
{
    struct timing *timing = context;
    timing->has_news = true;
    timing->app->changed |= TOPIC_RACE | TOPIC_URGENT;
}

static int64_t sooner(int64_t one_us, int64_t other_us)
{
    return one_us < other_us ? one_us : other_us;
}

/* On the race clock: the time limit, a call, or the end of the grace period. */
static int64_t next_due_us(const struct race *race, int64_t clock_us, int64_t grace_due_us)
{
    const int64_t due_us = sooner(grace_due_us, announcements_due_us(race, clock_us));
    return clock_us < race->rules.time_us ? sooner(due_us, race->rules.time_us) : due_us;
}

/* Does what time alone has brought about, and waits for the next such thing. */
static void watch_flags(struct timing *timing)
{
    const struct race *race = timing->stored.race;
    alarm_cancel(&timing->flag_due);
    if (!timing_is_running(timing))
        return;
    if (race_is_paused(race) && timing->resume_due_us != 0 &&
        monotonic_us() >= timing->resume_due_us) {
        timing->resume_due_us = 0;
        timing_mark(timing, ENTRY_RESUME);
    }
    const int64_t step_us = timing_countdown_step_us(timing);
    if (step_us != NO_TIME)
        alarm_set(&timing->flag_due, step_us);
    if (step_us != NO_TIME || race_is_paused(race))
        return;

    const int64_t clock_us = race_clock_us(race, timing_elapsed_us(timing));
    const int64_t grace_end_us = race_grace_end_us(race);
    const int64_t grace_due_us =
        grace_end_us == NO_TIME ? NO_TIME : grace_end_us + REPORTING_DELAY_US;
    const int64_t due_us = next_due_us(race, clock_us, grace_due_us);
    if (clock_us >= grace_due_us)
        timing_add(timing,
                   &(struct entry){.kind = ENTRY_END, .at_us = race_at_us(race, grace_end_us)});
    else if (due_us != NO_TIME)
        alarm_set(&timing->flag_due, due_us - clock_us);
}

void timing_settle(struct timing *timing)
{
    /* After a crash only the system clock can say how long ago the start was. */
    const int64_t step_us = clock_watch_step_us(&timing->clock);
    if (step_us != 0 && timing_is_running(timing)) {
        timing->stored.started_wall_us += step_us;
        timing->stored.heading_is_saved = false;
        timing->has_news = true;
    }
    if (!timing->has_news)
        return;
    watch_flags(timing);
    backlog_save_races(timing->control);
    if (timing->stored.race)
        control_take_result(timing->control, &timing->stored);
    broadcast_update(timing->control->broadcast, timing);
    timing->has_news = false;
}

static void on_before_waiting(struct ev_loop *loop, ev_prepare *watcher, int events)
{
    (void)loop, (void)events;
    timing_settle(watcher->data);
}

void timing_init(struct timing *timing)
{
    struct app *app = timing->app;
    struct race_control *control = timing->control;
    timing->counter = counter_named(timing->counter_name);
    timing->next_rules = rules_from_settings(app->settings, timing->default_min_lap_us);
    alarm_init(&timing->flag_due, app->loop, note_news, timing);
    ev_prepare_init(&timing->saver, on_before_waiting);
    timing->saver.data = timing;
    ev_prepare_start(app->loop, &timing->saver);
    control->timings[timing->counter] = timing;
    if (!control->broadcast)
        control->broadcast = broadcast_open(app);
}

void timing_destroy(void *state)
{
    struct timing *timing = state;
    timing_settle(timing);
    backlog_put_away(timing->control, &timing->stored);
    ev_prepare_stop(timing->app->loop, &timing->saver);
    alarm_cancel(&timing->flag_due);
    timing->control->timings[timing->counter] = NULL;
    broadcast_forget(timing->control->broadcast, timing);
    free(timing);
}

/* What its event does not decide holds for the next race too. */
static void carry_over_rules(struct timing *timing, const struct race_rules *rules)
{
    const struct heat *heat = heat_of(timing->control, &timing->stored);
    const struct class_format plain = {0};
    timing->next_rules =
        rules_without_stage(rules, heat ? heat_format(timing->control->meeting, heat) : &plain,
                            heat ? heat->stage : STAGE_HEATS, &timing->next_rules);
}

/* A race that is not the console's own to go on with is only put on show. */
static bool reopen(struct timing *timing, int64_t id, struct error *error)
{
    struct store *store = timing->app->store;
    struct stored_race *stored = &timing->stored;
    races_close(store, stored);
    if (!races_load(store, id, stored, error))
        return false;
    int64_t elapsed_us = wall_clock_us() - stored->started_wall_us;
    if (stored->race->log_count > 0 && elapsed_us < stored->race->latest_at_us)
        elapsed_us = stored->race->latest_at_us;
    struct address address;
    bool was_live = address_parse(&address, stored->link, NULL) && address.kind != LINK_REPLAY;
    bool was_left =
        elapsed_us - stored->race->latest_at_us > ABANDONED_US && !race_is_paused(stored->race);
    timing->is_history = !was_live || was_left || stored->owner != OWNER_CONSOLE ||
                         !races_claim(store, stored, NULL);
    timing->start_us = monotonic_us() - elapsed_us;
    timing->has_teams = settings_on(timing->app->settings, "teams");
    timing->has_news = true;
    return true;
}

static bool has_work_left(const struct timing *timing)
{
    const struct meeting *meeting = timing->control->meeting;
    return timing_is_running(timing) ||
           (timing_has_race(timing) && meeting && !meeting_is_over(meeting) &&
            meeting->plan.counter == timing->counter);
}

static bool reopen_last(struct timing *timing, struct error *error)
{
    struct store *store = timing->app->store;
    const char *device = timing->counter_name;
    int64_t own = 0, last = 0;
    if (!races_latest_id(store, device, OWNER_CONSOLE, &own, error) ||
        !races_latest_id(store, device, OWNER_ANY, &last, error) ||
        (own && !reopen(timing, own, error)))
        return false;
    return last == own || has_work_left(timing) || store_race_is_claimed(store, last) ||
           reopen(timing, last, error);
}

bool timing_resume(struct timing *timing, const char **link_to_open, struct error *error)
{
    const struct stored_race *stored = &timing->stored;
    const bool has_rules = chosen_rules_load(timing, error);
    if (*timing->link && rules_are_given(timing->app->settings, timing->counter_name)) {
        timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
        return has_rules;
    }
    if (timing_is_replay(timing))
        return has_rules;
    if (!reopen_last(timing, error))
        return false;
    if (timing_has_race(timing) && stored->race->kind == RACE_HEAT && !timing->has_chosen_rules)
        carry_over_rules(timing, &stored->race->rules);
    if (!*timing->link && has_work_left(timing))
        *link_to_open = stored->link;
    return has_rules;
}

bool timing_is_warming_up(const struct timing *timing)
{
    return timing_is_running(timing) && rules_are_practice(&timing->stored.race->rules) &&
           timing->stored.race->kind == RACE_PLAIN &&
           (!rules_are_practice(&timing->next_rules) || heats_called(timing));
}

static void note_link(struct timing *timing)
{
    if (!*timing->link)
        return;
    text_copy(timing->stored.link, sizeof timing->stored.link, timing->link_name);
    timing->stored.heading_is_saved = false;
    timing->has_news = true;
}

void timing_link_opened(struct timing *timing)
{
    if (!timing_has_race(timing))
        return;
    if (timing_is_replay(timing) && timing->stored.race->log_count > 0)
        timing->is_history = true;
    else if (timing_is_running(timing))
        note_link(timing);
}

void timing_link_closed(struct timing *timing)
{
    if (timing->app->front_end.runs_many_races && timing->stored.race && timing_is_replay(timing))
        timing->is_history = true;
}

static void start(struct timing *timing, const struct race_rules *rules, enum race_kind kind,
                  int64_t countdown_us, int64_t hold_us, bool may_be_heat)
{
    struct stored_race *stored = &timing->stored;
    struct race *race = race_new(rules, kind);
    /* A race in which nothing happened gives up its place in the store. */
    bool was_empty = timing_has_race(timing) && stored->race->log_count == 0;
    const bool is_same_start = was_empty && countdown_us == 0 && timing_elapsed_us(timing) >= 0 &&
                               timing_elapsed_us(timing) < SAME_START_US;
    const int unfinished = may_be_heat ? heats_unfinished(timing) : 0;
    if (!was_empty && timing_has_race(timing) && stored->race->ending == ENDING_NONE)
        timing_mark(timing, unfinished ? ENTRY_ABORT : ENTRY_END);
    timing_settle(timing);
    const int64_t id = was_empty ? stored->id : backlog_provisional_id(timing->control);
    const bool is_claimed = was_empty && stored->is_claimed;
    if (was_empty)
        race_free(stored->race);
    else
        backlog_put_away(timing->control, stored);

    *stored = (struct stored_race){.race = race,
                                   .id = id,
                                   .is_claimed = is_claimed,
                                   .owner = timing->app->front_end.runs_many_races ? OWNER_CONSOLE
                                                                                   : OWNER_COMMAND,
                                   .started_wall_us = wall_clock_us() + countdown_us};
    const char *track = settings_text(timing->app->settings, "track");
    text_clean(stored->track, sizeof stored->track, track ? track : "", track ? strlen(track) : 0);
    text_copy(stored->device, sizeof stored->device, timing->counter_name);
    if (may_be_heat)
        heats_begin(timing, unfinished);
    note_link(timing);
    timing->start_us = timing_now_us(timing) + countdown_us;
    timing->is_history = timing->warned_of_limit = false;
    timing->starts += !is_same_start;
    timing->hold_us = hold_us;
    timing->resume_due_us = 0;
    timing->has_teams = settings_on(timing->app->settings, "teams");
    broadcast_update(timing->control->broadcast, timing);
    note_news(timing);
}

void timing_start(struct timing *timing, const struct race_rules *rules, enum race_kind kind,
                  int64_t countdown_us)
{
    start(timing, rules, kind, countdown_us, 0, kind != RACE_JOINED);
}

void timing_start_practice(struct timing *timing, const struct race_rules *rules)
{
    start(timing, rules, RACE_PLAIN, 0, 0, false);
}

void timing_start_lights(struct timing *timing)
{
    const struct settings *settings = timing->app->settings;
    const int64_t countdown_us = settings_integer(settings, "countdown") * US_PER_S;
    const double longest_s = countdown_us > 0 ? settings_number(settings, "hold") : 0;
    struct random random = {(uint64_t)wall_clock_us()};
    const int64_t hold_us = seconds_to_us(random_between(&random, longest_s / 6, longest_s));
    start(timing, &timing->next_rules, RACE_PLAIN, countdown_us + hold_us, hold_us, true);
}

void timing_add(struct timing *timing, const struct entry *entry)
{
    struct app *app = timing->app;
    if (entry->kind == ENTRY_CROSSING)
        control_meet_car(timing->control, timing, entry->car);
    const bool is_scored = race_add(timing->stored.race, entry);
    if (!is_scored && !timing->warned_of_limit) {
        timing->warned_of_limit = true;
        app_notice(app, NOTICE_WARNING, "More than %d cars; %s and later ones are not scored",
                   CAR_LIMIT, entry->car);
    }
    /* The race clock never shows less than a crossing that has happened. */
    int64_t behind_us = entry->at_us - timing_elapsed_us(timing);
    if (behind_us > 0)
        timing->start_us -= behind_us;
    const struct car *car =
        entry->kind == ENTRY_CROSSING ? race_find_car(timing->stored.race, entry->car) : NULL;
    if (car)
        broadcast_crossing(timing->control->broadcast, timing, car);
    note_news(timing);
}

void timing_mark(struct timing *timing, enum entry_kind kind)
{
    timing_add(timing, &(struct entry){.kind = kind, .at_us = timing_elapsed_us(timing)});
}

void timing_pause_or_resume(struct timing *timing)
{
    const int64_t countdown_s =
        sooner(settings_integer(timing->app->settings, "countdown"), LONGEST_RESUMING_S);
    if (!race_is_paused(timing->stored.race))
        timing_mark(timing, ENTRY_PAUSE);
    else if (countdown_s == 0)
        timing_mark(timing, ENTRY_RESUME);
    else
        timing->resume_due_us =
            timing->resume_due_us != 0 ? 0 : monotonic_us() + countdown_s * US_PER_S;
    note_news(timing);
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
    if (timing_is_running(timing) && timing->stored.race->kind == RACE_HEAT)
        carry_over_rules(timing, rules);
    else
        timing->next_rules = next;
    if (timing_is_running(timing) && !timing_is_warming_up(timing)) {
        timing->stored.race->rules = *rules;
        race_rescore(timing->stored.race);
        note_news(timing);
        timing->stored.heading_is_saved = false;
    }
    timing->has_chosen_rules = true;
    chosen_rules_save(timing);
}
