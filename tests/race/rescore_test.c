/* Scoring again only what a change touches must give what scoring everything again gives. */
#include "src/base/clock.h"
#include "src/base/random.h"
#include "src/base/text.h"
#include "src/race/corrections.h"
#include "src/race/standings.h"
#include "tests/support/support.h"

#include <inttypes.h>

enum {
    RACES = 150,
    STEPS = 400,
    TRANSPONDERS = 5
};

struct trial {
    struct random random;
    struct race *race;
    int64_t now_us, seen_us[TRANSPONDERS], counts[TRANSPONDERS];
    bool is_on_a_unit;
};

static int64_t below(struct trial *trial, uint32_t limit)
{
    return random_below(&trial->random, limit);
}

static struct race_rules draw_rules(struct trial *trial)
{
    const bool is_timed = below(trial, 2);
    return (struct race_rules){.laps = is_timed ? 0 : 20 + (int32_t)below(trial, 50),
                               .time_us = is_timed ? (100 + below(trial, 400)) * US_PER_S : 0,
                               .min_lap_us = US_PER_S,
                               .has_grace = below(trial, 4) == 0,
                               .grace_us = 5 * US_PER_S,
                               .start = (enum start_rule)below(trial, 3),
                               .finish = (enum finish_rule)below(trial, 3),
                               .ranking = (enum ranking)below(trial, 3),
                               .consecutive = 3};
}

static void cross(struct trial *trial)
{
    const size_t index = (size_t)below(trial, TRANSPONDERS);
    struct entry entry = {.at_us = trial->now_us, .car = {(char)('1' + index)}};
    if (trial->is_on_a_unit) {
        const int64_t since_us = trial->now_us - trial->seen_us[index];
        entry.missed = below(trial, 8) == 0 ? (int32_t)below(trial, 4) : 0;
        entry.amount = below(trial, 6) == 0 ? below(trial, 4) : 0;
        entry.at_us -= entry_is_belated(&entry) ? since_us / 2 : 0;
        entry.lap_us =
            below(trial, 8) == 0 ? 0 : (entry.at_us - trial->seen_us[index]) / (entry.missed + 1);
        entry.estimated = entry.missed > 0 || entry.lap_us == 0;
        entry.device_mark = trial->counts[index] += entry.missed + 1;
    }
    trial->seen_us[index] = entry.at_us;
    race_add(trial->race, &entry);
}

static void signal_something(struct trial *trial)
{
    static const enum entry_kind usual[] = {ENTRY_PAUSE,     ENTRY_RESUME, ENTRY_RESUME,
                                            ENTRY_RESUME,    ENTRY_YELLOW, ENTRY_OUTAGE,
                                            ENTRY_CLOCK_STEP};
    static const enum entry_kind endings[] = {ENTRY_LAST_LAP, ENTRY_CHEQUERED, ENTRY_END};
    struct entry entry = {.kind = below(trial, 40) == 0 ? endings[below(trial, COUNT_OF(endings))]
                                                        : usual[below(trial, COUNT_OF(usual))],
                          .at_us = trial->now_us};
    if (entry.kind == ENTRY_OUTAGE && !trial->is_on_a_unit) {
        entry.amount = trial->now_us;
        entry.at_us -= 3 * US_PER_S;
    }
    race_add(trial->race, &entry);
}

static void give_order(struct trial *trial)
{
    struct entry entry = {.kind = ENTRY_ORDER, .at_us = trial->now_us};
    const int64_t first = below(trial, TRANSPONDERS);
    for (int place = 0; place < TRANSPONDERS; place++)
        entry.car[place] = (char)('1' + (first + place) % TRANSPONDERS);
    race_add(trial->race, &entry);
}

static void correct(struct trial *trial)
{
    struct race *race = trial->race;
    const struct car *car = race->cars[below(trial, (uint32_t)race->car_count)];
    const enum entry_kind kind =
        ENTRY_DELETE + (int)below(trial, ENTRY_CLEAR_MARK - ENTRY_DELETE + 1);
    struct entry entry = {.kind = kind};
    if (kind == ENTRY_UNDO && !correction_undoing(race, &entry))
        return;
    if (entry_names_a_crossing(&entry) && car->crossing_count == 0)
        return;
    if (entry_names_a_crossing(&entry))
        entry =
            correction_to(kind, car, &car->crossings[below(trial, (uint32_t)car->crossing_count)]);
    else if (kind == ENTRY_ADD)
        assert_true(correction_adding(&entry, race, car, trial->now_us / 100 * below(trial, 100),
                                      NO_TIME, NULL));
    else if (kind != ENTRY_UNDO)
        assert_true(correction_penalising(&entry, kind, car, 1, NULL));
    if (kind == ENTRY_ADD && below(trial, 3) == 0) {
        entry.missed = (int32_t)below(trial, 12);
        entry.lap_us = entry.amount / 20;
    }
    entry.at_us = trial->now_us;
    race_add(race, &entry);
}

static void reseat(struct trial *trial)
{
    struct entrant driver = {.id = below(trial, 5)};
    text_format(driver.name, sizeof driver.name, "Driver %d", (int)below(trial, 100));
    race_set_seat(trial->race, (const char[]){(char)('1' + below(trial, TRANSPONDERS + 1)), '\0'},
                  driver.id ? &driver : NULL);
    race_rescore(trial->race);
}

static void change_rules(struct trial *trial)
{
    const enum start_rule start = trial->race->rules.start;
    trial->race->rules = draw_rules(trial);
    if (below(trial, 4) > 0)
        trial->race->rules.start = start;
    race_rescore(trial->race);
}

static void describe_car(struct buffer *out, const struct race *race, const struct car *car)
{
    const int64_t figures[] = {car->laps,
                               car->finished,
                               car->clock_start_us,
                               car->counted_us,
                               car->paused_us,
                               car->seen_at_us,
                               car->last_us,
                               car->best_us,
                               car->second_best_us,
                               car->best_set_us,
                               car->best_lap,
                               car->window_laps,
                               car->window_us,
                               car->unit.count,
                               car->unit.place,
                               car->penalty_laps,
                               car->penalty_us,
                               car->disqualified,
                               car->total_is_estimate,
                               car->quickest_untimed_us,
                               car_mark(race, car).kind};
    buffer_printf(out, "\n%s %s:", car->id, car->driver.name);
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        buffer_printf(out, " %" PRId64, figures[i]);
    uint64_t digest = 0;
    for (size_t i = 0; i < car->crossing_count; i++) {
        const struct crossing *crossing = &car->crossings[i];
        const int64_t parts[] = {crossing->race_us, crossing->lap_us,      crossing->id.entry,
                                 crossing->id.part, crossing->lap,         crossing->verdict,
                                 crossing->struck,  crossing->approximate, crossing->after_outage,
                                 crossing->cleared, crossing->guessed};
        for (size_t part = 0; part < COUNT_OF(parts); part++)
            digest = digest * 1000003 + (uint64_t)parts[part];
    }
    for (int32_t lap = 0; lap < car->laps; lap++)
        digest =
            digest * 1000003 + (uint64_t)car->lap_ends_us[lap] + (uint64_t)race->first_ends_us[lap];
    buffer_printf(out, " %zu crossings %" PRIx64, car->crossing_count, digest);
}

static struct buffer describe(const struct race *race)
{
    struct buffer out = {0};
    const int64_t figures[] = {(int64_t)race->started_count,
                               (int64_t)race->finished_count,
                               (int64_t)race->given_up_count,
                               race->leader_laps,
                               race->fastest_us,
                               race->last_lap_us,
                               race->chequered_us,
                               race->distance_done_us,
                               race->latest_start_us,
                               race->stopped_us,
                               race->latest_at_us,
                               race->ending,
                               race->is_yellow,
                               race->clock_steps,
                               (int64_t)race->pause_count,
                               (int64_t)race->outage_count};
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        buffer_printf(&out, "%" PRId64 " ", figures[i]);
    struct standing *standings = standings_of(race);
    for (size_t i = 0; i < race->car_count; i++)
        describe_car(&out, race, standings[i].car);
    free(standings);
    return out;
}

static void assert_same_as_afresh(const struct race *race)
{
    struct race *fresh = race_new(&race->rules, race->kind);
    for (size_t i = 0; i < race->seat_count; i++)
        race_set_seat(fresh, race->seats[i].transponder, &race->seats[i].driver);
    for (size_t i = 0; i < race->log_count; i++)
        race_append(fresh, &race->log[i]);
    race_rescore_all(fresh);
    struct buffer ours = describe(race), theirs = describe(fresh);
    assert_string_equal(buffer_text(&ours), buffer_text(&theirs));
    buffer_free(&ours);
    buffer_free(&theirs);
    race_free(fresh);
}

/* Returns whether it was a change to what had been scored. */
static bool step(struct trial *trial)
{
    const int64_t dice = below(trial, 100);
    trial->now_us += below(trial, 3 * US_PER_S);
    if (dice < 75 || trial->race->car_count == 0)
        cross(trial);
    else if (dice < 88)
        (trial->is_on_a_unit && dice < 85 ? give_order : signal_something)(trial);
    else if (dice < 99)
        (dice < 96 ? correct : reseat)(trial);
    else
        change_rules(trial);
    return dice >= 88;
}

static void any_run_of_changes_scores_as_it_would_afresh(void **state)
{
    (void)state;
    size_t changes = 0, from_checkpoint = 0;
    for (uint64_t seed = 1; seed <= RACES; seed++) {
        struct trial trial = {.random = {seed}, .is_on_a_unit = seed % 2};
        const struct race_rules rules = draw_rules(&trial);
        trial.race = race_new(&rules, seed % 5 == 0 ? RACE_HEAT : RACE_PLAIN);
        for (int i = 0; i < STEPS; i++) {
            const bool had_checkpoint = trial.race->checkpoint.index > 0;
            const unsigned rescorings = trial.race->rescorings;
            const bool is_change = step(&trial);
            changes += is_change;
            /* Falling back on the whole log counts as a second scoring. */
            from_checkpoint +=
                is_change && had_checkpoint && trial.race->rescorings == rescorings + 1;
            if (is_change || i % 16 == 0)
                assert_same_as_afresh(trial.race);
        }
        race_free(trial.race);
    }
    assert_true(from_checkpoint > changes / 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_run_of_changes_scores_as_it_would_afresh),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
