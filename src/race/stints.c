#include "src/race/stints.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/text.h"
#include "src/race/flags.h"
#include "src/race/teams.h"

#define CREW_PREFIX "?p"

_Static_assert(NO_TRANSPONDER == '?', "no crossing can name a crew seat");

char *crew_seat_name(char out[static CAR_ID_SIZE], int64_t person_id)
{
    return text_format(out, CAR_ID_SIZE, CREW_PREFIX "%" PRIx64, (uint64_t)person_id);
}

bool is_crew_seat(const struct seat *seat)
{
    return strncmp(seat->transponder, CREW_PREFIX, strlen(CREW_PREFIX)) == 0;
}

bool race_has_teams(const struct race *race)
{
    for (size_t i = 0; i < race->seat_count; i++)
        if (is_team_id(race->seats[i].driver.id))
            return true;
    return false;
}

static const char *person_in(const struct race *race, const char *transponder)
{
    const struct seat *seat = race_find_seat(race, transponder);
    return seat ? seat->person : "";
}

struct change {
    int64_t race_us;
    const char *person;
};

/* The director's, by their time; for free(). Of two at one time, the later said stands. */
static struct change *changes_of(const struct race *race, const struct car *car, size_t *count)
{
    struct change *changes = xcalloc(race->correction_count + 1, sizeof *changes);
    *count = 0;
    for (size_t i = 0; i < race->correction_count; i++) {
        const struct entry *entry = &race->log[race->corrections[i]];
        if (entry->kind != ENTRY_DRIVER_CHANGE || race_find_car(race, entry->car) != car)
            continue;
        const struct change change = {race_clock_us(race, entry->amount),
                                      person_in(race, entry->car)};
        size_t place = (*count)++;
        for (; place > 0 && changes[place - 1].race_us > change.race_us; place--)
            changes[place] = changes[place - 1];
        changes[place] = change;
    }
    return changes;
}

/* NULL for a crossing that no transponder made, or that does not count. */
static const char *transponder_of(const struct race *race, const struct crossing *crossing)
{
    return crossing_counts(crossing) && !crossing->added ? race->log[crossing->id.entry].car : NULL;
}

static void add_lap(struct stint *stint, const struct race *race, const struct car *car,
                    const struct crossing *lap)
{
    stint->laps++;
    stint->time_us +=
        car->lap_ends_us[lap->lap - 1] - (lap->lap > 1 ? car->lap_ends_us[lap->lap - 2] : 0);
    if (crossing_is_timed_lap(race, lap) && lap->lap_us < stint->best_us)
        stint->best_us = lap->lap_us;
}

struct stint *stints_of(const struct race *race, const struct car *car, size_t *count)
{
    size_t change_count, next = 0, capacity = 1;
    struct change *changes = changes_of(race, car, &change_count);
    struct stint *stints = xcalloc(capacity, sizeof *stints);
    const char *person = "", *last_transponder = "";
    *count = 0;
    for (size_t i = 0; i < car->crossing_count; i++) {
        const struct crossing *crossing = &car->crossings[i];
        const char *transponder = transponder_of(race, crossing);
        if (transponder && strcmp(transponder, last_transponder) != 0) {
            person = *person_in(race, transponder) ? person_in(race, transponder) : person;
            last_transponder = transponder;
        }
        while (crossing_counts(crossing) && next < change_count &&
               changes[next].race_us < crossing->race_us)
            person = changes[next++].person;
        if (crossing->verdict != VERDICT_LAP)
            continue;
        if (*count == 0 || strcmp(stints[*count - 1].person, person) != 0) {
            stints = xgrow(stints, &capacity, *count + 1, sizeof *stints);
            stints[(*count)++] = (struct stint){person, 1, crossing->lap, 0, 0, NO_TIME};
        }
        add_lap(&stints[*count - 1], race, car, crossing);
    }
    free(changes);
    return stints;
}

struct stint *stints_by_person(const struct race *race, const struct car *car, size_t *count)
{
    size_t stint_count;
    struct stint *stints = stints_of(race, car, &stint_count);
    *count = 0;
    for (size_t i = 0; i < stint_count; i++) {
        struct stint *sum = stints;
        while (sum < stints + *count && strcmp(sum->person, stints[i].person) != 0)
            sum++;
        if (sum == stints + *count) {
            stints[(*count)++] = stints[i];
            continue;
        }
        sum->count++;
        sum->laps += stints[i].laps;
        sum->time_us += stints[i].time_us;
        sum->best_us = stints[i].best_us < sum->best_us ? stints[i].best_us : sum->best_us;
    }
    return stints;
}

static bool has_personal_transponder(const struct race *race, const struct car *car)
{
    for (size_t i = 0; i < race->seat_count; i++)
        if (race->seats[i].driver.id == car->driver.id && *race->seats[i].person &&
            !is_crew_seat(&race->seats[i]))
            return true;
    return false;
}

/* Backwards, so that each frame of a long race reads only the present stint. */
const char *car_person(const struct race *race, const struct car *car)
{
    size_t count;
    struct change *changes = changes_of(race, car, &count);
    const struct change said = count > 0 ? changes[count - 1] : (struct change){INT64_MIN, ""};
    free(changes);

    const char *later = NULL;
    for (size_t i = has_personal_transponder(race, car) ? car->crossing_count : 0; i-- > 0;) {
        const char *transponder = transponder_of(race, &car->crossings[i]);
        if (!transponder)
            continue;
        if (car->crossings[i].race_us <= said.race_us)
            return said.person;
        if (later && strcmp(later, transponder) != 0 && *person_in(race, later))
            return person_in(race, later);
        later = transponder;
    }
    return later && !*said.person ? person_in(race, later) : said.person;
}
