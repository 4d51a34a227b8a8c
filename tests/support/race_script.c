#include "tests/support/race_script.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/race/corrections.h"
#include "src/race/standings.h"

#include <string.h>

static struct entry correction(const struct race *race, enum entry_kind kind, char letter,
                               double figure)
{
    const struct car *car = race_find_car(race, (char[]){letter, '\0'});
    struct entry entry = {0};
    if (kind == ENTRY_ADD)
        assert_true(correction_adding(&entry, race, car, seconds_to_us(figure), NO_TIME, NULL));
    else if (kind > ENTRY_ADD)
        assert_true(correction_penalising(&entry, kind, car, figure, NULL));
    for (size_t i = 0; kind < ENTRY_ADD && i < car->crossing_count; i++)
        if (car->crossings[i].race_us == seconds_to_us(figure))
            entry = correction_to(kind, car, &car->crossings[i]);
    assert_int_equal(entry.kind, kind);
    return entry;
}

void script_step(struct race *race, const char **script)
{
    /* By enum entry_kind. */
    static const char letters[] = ".prfea..ygw-!x+ltdu";
    const char *word = *script;
    const char *letter = strchr(letters, *word);
    struct entry entry = {.kind = letter ? (enum entry_kind)(letter - letters) : ENTRY_CROSSING};
    if (*word == 'o') {
        char *until;
        entry =
            (struct entry){.kind = ENTRY_OUTAGE, .at_us = seconds_to_us(strtod(word + 1, &until))};
        entry.amount = *until == ':' ? seconds_to_us(strtod(until + 1, NULL)) : NO_TIME;
    } else if (entry.kind == ENTRY_UNDO) {
        assert_true(correction_undoing(race, &entry));
    } else if (entry_is_correction(&entry)) {
        entry = correction(race, entry.kind, word[1], strtod(word + 2, NULL));
    } else {
        entry.at_us = seconds_to_us(strtod(word + 1, NULL));
        entry.car[0] = *word;
    }
    assert_true(race_add(race, &entry));
    word += strcspn(word, " ");
    *script = word + (*word == ' ');
}

void script_add(struct race *race, const char *script)
{
    while (*script)
        script_step(race, &script);
}

struct race *script_race(const struct race_rules *rules, const char *script)
{
    struct race *race = race_new(rules, RACE_PLAIN);
    script_add(race, script);
    return race;
}

static double seconds_or_zero(int64_t time_us)
{
    return time_us == NO_TIME ? 0 : us_to_seconds(time_us);
}

char *script_result(char out[static PATH_SIZE], const struct race *race)
{
    struct standing *standings = standings_of(race);
    out[0] = '\0';
    for (size_t place = 0; place < race->car_count; place++) {
        const struct car *car = standings[place].car;
        text_append(out, PATH_SIZE, "%d %s %d %g %g;", standings[place].position, car->id,
                    car_laps(car), seconds_or_zero(car_total_us(car)),
                    seconds_or_zero(car->best_us));
    }
    free(standings);
    return out;
}
