/* Races whose true result is known, sent as bytes through each counter's driver with everything
 * that goes wrong on a club night. The result must be the true one, or say where it may not be.
 * PITWALL_SEED picks other races, and PITWALL_RACES says how many. */
#include "src/base/text.h"
#include "src/race/corrections.h"
#include "src/race/standings.h"
#include "tests/faults/true_race.h"
#include "tests/support/track.h"

#include <inttypes.h>

#define COUNTDOWN_US (3 * US_PER_S)
#define COASTING_US (200 * US_PER_MS)

enum {
    USUAL_RACES = 250,
    STEP_LIMIT = 400,
    CREDIT_LIMIT = 40
};

enum deed {
    CROSS,
    PAUSE,
    RESUME,
    UNPLUG,
    PLUG_IN,
    HANG_UP,
    KILL,
    RESTART,
    RESET_DECODER
};

struct step {
    int64_t at_us; /* since the start signal */
    enum deed deed;
    size_t car;
};

struct trial {
    struct random random;
    struct true_race truth;
    struct track *track;
    bool is_scx, unit_starts, unit_ends;
    int64_t pause_us, pause_length_us; /* 0 for none */
    struct step steps[STEP_LIMIT];
    size_t step_count;
    bool has_outage;
    bool may_lose_laps; /* or else no mark is excused but that of an estimate */
};

static bool happens(struct trial *trial, double chance)
{
    return random_chance(&trial->random, chance);
}

static int64_t some_us(struct trial *trial, int64_t least_us, int64_t most_us)
{
    return (int64_t)random_between(&trial->random, (double)least_us, (double)most_us);
}

static void plan(struct trial *trial, int64_t at_us, enum deed deed, size_t car)
{
    assert_true(trial->step_count < STEP_LIMIT);
    size_t place = trial->step_count++;
    for (; place > 0 && trial->steps[place - 1].at_us > at_us; place--)
        trial->steps[place] = trial->steps[place - 1];
    trial->steps[place] = (struct step){at_us, deed, car};
}

/* The cars stand still in a pause, after rolling on for a moment. */
static int64_t real_time_us(const struct trial *trial, int64_t clock_us)
{
    return clock_us > trial->pause_us + COASTING_US ? clock_us + trial->pause_length_us : clock_us;
}

static void plan_pause(struct trial *trial)
{
    const struct true_car *car = trial->truth.cars;
    trial->pause_us =
        car->passes_us[1] - some_us(trial, 0, happens(trial, 0.5) ? COASTING_US : US_PER_S);
    trial->pause_length_us = some_us(trial, 2 * US_PER_S, 20 * US_PER_S);
    trial->may_lose_laps = true;
    plan(trial, trial->pause_us, PAUSE, 0);
    plan(trial, trial->pause_us + trial->pause_length_us, RESUME, 0);
}

/* On either side of its fourth pass. */
static bool has_spin(const struct true_car *car)
{
    const int64_t *passes_us = car->passes_us;
    return (passes_us[4] - passes_us[2]) * 100 > (passes_us[2] - passes_us[1]) * 215;
}

static void plan_car(struct trial *trial, size_t index)
{
    const struct true_car *car = &trial->truth.cars[index];
    const enum start_rule start = trial->truth.rules.start;
    /* If an SCX unit miscounts while it is unheard, its count is all that there is to go by. */
    const bool can_misread = !trial->is_scx || !trial->has_outage;
    /* On its own clock a car loses no lap at the start, and runs another race than the true one.
     * Nothing at all shows a lap that every car lost, or the last that one drove; and a missed
     * read with a spin looks like a crash. */
    const bool can_miss = !(trial->is_scx && trial->track->noise > 0) && can_misread &&
                          start != START_STAGGERED && index > 0 && car->laps > 4 && !has_spin(car);
    const size_t unread =
        can_miss && happens(trial, 0.08) ? 3 * random_below(&trial->random, 2) : TRUE_PASS_LIMIT;
    const bool jumps = start == START_BEFORE_LINE && !trial->unit_starts && happens(trial, 0.06);
    trial->may_lose_laps |= jumps || unread < TRUE_PASS_LIMIT;
    for (size_t pass = 0; pass < car->pass_count; pass++) {
        const int64_t at_us = pass == 0 && jumps ? -some_us(trial, 50 * US_PER_MS, US_PER_S / 2)
                                                 : real_time_us(trial, car->passes_us[pass]);
        if (pass != unread)
            plan(trial, at_us, CROSS, index);
        /* Read twice in one pass, which an SCX unit counts as a lap. */
        if (pass != unread && pass > 0 && can_misread && !trial->unit_ends && happens(trial, 0.02))
            plan(trial, at_us + some_us(trial, 30 * US_PER_MS, 150 * US_PER_MS), CROSS, index);
    }
}

static void plan_outage(struct trial *trial, int64_t earliest_us)
{
    const struct true_race *truth = &trial->truth;
    const int64_t length_us = some_us(trial, US_PER_S / 5, 4 * truth->lap_us);
    const int64_t finish_us = real_time_us(trial, truth->cars[0].total_us);
    int64_t from_us = happens(trial, 0.4) ? finish_us - some_us(trial, 0, length_us)
                                          : some_us(trial, earliest_us, finish_us);
    from_us = from_us < earliest_us ? earliest_us : from_us;
    const bool is_crash = happens(trial, 0.4);
    plan(trial, from_us, is_crash ? KILL : UNPLUG, 0);
    plan(trial, from_us + length_us, is_crash ? RESTART : PLUG_IN, 0);
    if (!is_crash && happens(trial, 0.4))
        plan(trial, from_us + 1, HANG_UP, 0);
    if (!trial->is_scx && happens(trial, 0.3))
        plan(trial, from_us + length_us / 2, RESET_DECODER, 0);
    /* Until a car has crossed, a crash takes with it how many warm-up laps the unit counted. */
    trial->may_lose_laps |=
        !trial->is_scx || (is_crash && !trial->unit_starts && from_us < 2 * truth->lap_us);
}

static void plan_race(struct trial *trial)
{
    const struct race_rules *rules = &trial->truth.rules;
    trial->unit_starts = trial->is_scx && happens(trial, 0.5);
    trial->unit_ends = trial->unit_starts && rules->laps > 0 && rules->start == START_BEFORE_LINE &&
                       rules->finish == FINISH_DISTANCE;
    if (happens(trial, 0.5))
        trial->track->noise = trial->is_scx ? 0.28 : 0.03;
    trial->may_lose_laps = !trial->is_scx && trial->track->noise > 0;
    trial->has_outage = happens(trial, 0.5);
    if (happens(trial, 0.2))
        plan_pause(trial);
    for (size_t car = 0; car < trial->truth.car_count; car++)
        plan_car(trial, car);
    if (trial->has_outage)
        plan_outage(trial, trial->pause_us + trial->pause_length_us + 20 * US_PER_MS);
}

/* Each car does its own number of laps; a TrackMate's evening may have begun hours before. */
static void warm_up(struct trial *trial)
{
    struct track *track = trial->track;
    if (trial->is_scx && happens(trial, 0.7))
        track_start_unit(track, 0);
    track_wait(track, 1);
    if (!trial->is_scx) {
        track->drift_ppm = random_between(&trial->random, -150, 150);
        track_cross(track, 0);
        track_wait(track, random_between(&trial->random, 1, 3 * 3600));
        track->tick_us = US_PER_S;
        track->next_tick_us = track->world->now_us;
    }
    for (int lap = (int)random_below(&trial->random, 5); lap > 0; lap--) {
        for (size_t car = 0; car < trial->truth.car_count; car++) {
            track_wait(track, 0.5);
            if (happens(trial, 0.6))
                track_cross(track, car);
        }
        track_wait(track, 2);
    }
}

/* Returns the time of the start signal. */
static int64_t start(struct trial *trial)
{
    struct track *track = trial->track;
    struct timing *timing = track_timing(track);
    if (trial->unit_starts && happens(trial, 0.3)) {
        track_start_unit(track, 5); /* a false start */
        track_wait(track, 0.5);
        track_cross(track, 1);
        track_wait(track, 2);
    }
    timing->next_rules = trial->truth.rules;
    if (trial->unit_ends)
        timing->next_rules.laps = 0;
    if (trial->unit_starts)
        track_start_unit(track, trial->unit_ends ? trial->truth.rules.laps : 0);
    else
        timing_start(timing, &timing->next_rules, RACE_PLAIN, COUNTDOWN_US);
    return track->world->now_us + (trial->unit_starts ? 0 : COUNTDOWN_US);
}

static void take_step(struct trial *trial, const struct step *step)
{
    struct track *track = trial->track;
    switch (step->deed) {
    case CROSS:
        /* A unit's count stops at its distance. */
        if (!trial->unit_ends || track->slots[step->car].lap.crossing <= trial->truth.rules.laps)
            track_cross(track, step->car);
        break;
    case PAUSE:
    case RESUME:
        timing_mark(track_timing(track), step->deed == PAUSE ? ENTRY_PAUSE : ENTRY_RESUME);
        break;
    case UNPLUG:
    case PLUG_IN:
        track->world->is_unplugged = step->deed == UNPLUG;
        break;
    case HANG_UP:
        world_hang_up(NULL);
        break;
    case KILL:
        track_kill_console(track);
        break;
    case RESTART:
        track_restart_console(track);
        break;
    case RESET_DECODER:
        track_reset_decoder(track);
        break;
    }
}

static void run_race(struct trial *trial)
{
    struct track *track = trial->track;
    warm_up(trial);
    const int64_t start_us = start(trial);
    size_t last_crossing = 0;
    for (size_t i = 0; i < trial->step_count; i++)
        last_crossing = trial->steps[i].deed == CROSS ? i : last_crossing;
    for (size_t i = 0; i < trial->step_count; i++) {
        track_run_to(track, start_us + trial->steps[i].at_us);
        take_step(trial, &trial->steps[i]);
        if (i == last_crossing && trial->unit_ends)
            track_end_unit(track);
    }
    track_wait(track, 8);
    if (timing_is_running(track_timing(track)))
        timing_mark(track_timing(track), ENTRY_END);
}

static const struct car *car_of(const struct race *race, size_t index)
{
    return race_find_car(race, (const char[]){(char)('1' + index), '\0'});
}

static bool is_marked(const struct race *race, size_t index)
{
    return car_of(race, index) && car_mark(race, car_of(race, index)).kind != MARK_NONE;
}

static int position_of(const struct race *race, size_t index)
{
    struct standing *standings = standings_of(race);
    int position = 0;
    for (size_t i = 0; i < race->car_count; i++)
        position = standings[i].car == car_of(race, index) ? standings[i].position : position;
    free(standings);
    return position;
}

/* Whether the cars that have no mark stand in their true order. */
static bool is_in_true_order(const struct true_race *truth, const struct race *race,
                             const bool *marked)
{
    for (size_t one = 0; one < truth->car_count; one++)
        for (size_t other = 0; other < truth->car_count; other++)
            if (!marked[one] && !marked[other] &&
                true_car_beats(&truth->cars[one], &truth->cars[other]) &&
                position_of(race, one) >= position_of(race, other))
                return false;
    return true;
}

/* False if some mark does not go away. */
static bool credit_every_mark(struct race *race, size_t car_count)
{
    struct entry entry;
    for (size_t index = 0; index < car_count; index++)
        for (int credits = 0; car_of(race, index); credits++) {
            const struct mark mark = car_mark(race, car_of(race, index));
            if (!correction_crediting(&entry, race, car_of(race, index), &mark))
                break;
            if (credits == CREDIT_LIMIT)
                return false;
            race_add(race, &entry);
        }
    return true;
}

static void print_trial(const struct trial *trial, const struct race *race)
{
    char text[CORRECTION_TEXT_SIZE];
    print_message("%s, finish %s, pause at %.2f\n", rules_describe(text, &trial->truth.rules),
                  finish_rule_names[trial->truth.rules.finish], us_to_seconds(trial->pause_us));
    for (size_t i = 0; i < trial->step_count; i++)
        if (trial->steps[i].deed != CROSS)
            print_message("deed %d at %.2f\n", trial->steps[i].deed,
                          us_to_seconds(trial->steps[i].at_us));
    for (size_t index = 0; index < trial->truth.car_count; index++) {
        const struct true_car *truth = &trial->truth.cars[index];
        const struct car *car = car_of(race, index);
        print_message("car %zu did %d laps in %.3f:", index + 1, truth->laps,
                      us_to_seconds(truth->total_us));
        for (size_t i = 0; i < truth->pass_count; i++)
            print_message(" %.2f", us_to_seconds(truth->passes_us[i]));
        print_message("\n  place %d, %d laps (%s):", position_of(race, index), car ? car->laps : 0,
                      car ? car_note(text, race, car) : "unseen");
        for (size_t i = 0; car && i < car->crossing_count; i++)
            print_message(" %.2f%s%s", us_to_seconds(car->crossings[i].race_us),
                          car->crossings[i].guessed ? "?" : "",
                          crossing_counts(&car->crossings[i]) ? "" : "x");
        print_message("\n");
    }
}

/* NULL if the property holds. */
static const char *breach_in(const struct trial *trial, struct race *race, bool *is_plain)
{
    const struct true_race *truth = &trial->truth;
    bool marked[TRUE_CAR_LIMIT] = {0};
    *is_plain = !race_has_marks(race);
    for (size_t i = 0; i < truth->car_count; i++) {
        const struct car *car = car_of(race, i);
        marked[i] = is_marked(race, i);
        if (*is_plain && (!car || car->laps != truth->cars[i].laps))
            return "nothing is marked, but a car's laps are wrong";
        if (marked[i] && !trial->may_lose_laps && car_mark(race, car).laps > 0)
            return "a car is marked for a lap that it cannot have lost";
    }
    const bool was_in_order = is_in_true_order(truth, race, marked);
    if (!credit_every_mark(race, truth->car_count))
        return "crediting does not remove a mark";
    if (was_in_order)
        return NULL;
    /* A leader who is a lap short moves the flag for everyone, until that lap is credited. */
    for (size_t i = 0; i < truth->car_count; i++)
        marked[i] |= is_marked(race, i);
    return is_in_true_order(truth, race, marked) ? NULL : "a car with no mark is out of place";
}

static uint64_t from_environment(const char *name, uint64_t fallback)
{
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : fallback;
}

static void try_races(const char *driver)
{
    const uint64_t first = from_environment("PITWALL_SEED", 1);
    const uint64_t count = from_environment("PITWALL_RACES", USUAL_RACES);
    uint64_t plain = 0, breaches = 0;
    for (uint64_t seed = first; seed < first + count; seed++) {
        struct trial *trial = xcalloc(1, sizeof *trial);
        trial->random.state = seed;
        trial->truth = true_race_draw(&trial->random);
        trial->is_scx = strcmp(driver, "scx") == 0;
        trial->track = track_open(driver, seed);
        plan_race(trial);
        run_race(trial);
        bool is_plain;
        struct race *race = track_timing(trial->track)->stored.race;
        const char *breach = breach_in(trial, race, &is_plain);
        if (breach) {
            print_message("%s, seed %" PRIu64 ": %s\n", driver, seed, breach);
            for (struct entry undo; correction_undoing(race, &undo);)
                race_add(race, &undo);
            print_trial(trial, race);
        }
        plain += is_plain;
        breaches += breach != NULL;
        track_close(trial->track);
        free(trial);
    }
    print_message("%" PRIu64 " of %" PRIu64 " races needed no mark\n", plain, count);
    assert_int_equal(breaches, 0);
    /* Marking everything would be safe, and of no use. */
    assert_true(count < USUAL_RACES || plain > count / 8);
}

static void scx_gives_the_true_order_or_a_mark(void **state)
{
    (void)state;
    try_races("scx");
}

static void trackmate_gives_the_true_order_or_a_mark(void **state)
{
    (void)state;
    try_races("trackmate");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scx_gives_the_true_order_or_a_mark),
        cmocka_unit_test(trackmate_gives_the_true_order_or_a_mark),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
