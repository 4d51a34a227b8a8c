#include "src/race/model.h"

#include "src/base/text.h"

#include <string.h>

enum {
    RECENT_CARS = 1021 /* a prime */
};

void race_append(struct race *race, const struct entry *entry)
{
    race->log = xgrow(race->log, &race->log_capacity, race->log_count + 1, sizeof *entry);
    race->log[race->log_count++] = *entry;
    if (entry->kind == ENTRY_CROSSING)
        return;
    race->signals =
        xgrow(race->signals, &race->signal_capacity, race->signal_count + 1, sizeof *race->signals);
    race->signals[race->signal_count++] = (uint32_t)race->log_count - 1;
}

static struct seat *find_seat(const struct race *race, const char *transponder)
{
    for (size_t i = 0; i < race->seat_count; i++)
        if (strcmp(race->seats[i].transponder, transponder) == 0)
            return &race->seats[i];
    return NULL;
}

const struct seat *race_find_seat(const struct race *race, const char *transponder)
{
    return find_seat(race, transponder);
}

void race_set_seat(struct race *race, const char *transponder, const struct entrant *driver)
{
    struct seat *seat = find_seat(race, transponder);
    if (!driver && seat) {
        size_t after = --race->seat_count - (size_t)(seat - race->seats);
        memmove(seat, seat + 1, after * sizeof *seat);
    }
    if (!driver)
        return;
    if (!seat) {
        race->seats = xgrow(race->seats, &race->seat_capacity, race->seat_count + 1, sizeof *seat);
        seat = &race->seats[race->seat_count++];
        *seat = (struct seat){0};
        text_copy(seat->transponder, sizeof seat->transponder, transponder);
    }
    if (seat->driver.id != driver->id)
        seat->person[0] = '\0';
    seat->driver = *driver;
}

void race_set_person(struct race *race, const char *transponder, const char *name)
{
    struct seat *seat = find_seat(race, transponder);
    if (seat)
        text_copy(seat->person, sizeof seat->person, name);
}

/* Where the car is, or would go. */
static size_t car_index(const struct race *race, const char *id)
{
    size_t low = 0;
    for (size_t high = race->car_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (strcmp(race->cars[middle]->id, id) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static struct car *driven_by(const struct race *race, int64_t driver_id)
{
    for (size_t i = 0; i < race->car_count; i++)
        if (race->cars[i]->driver.id == driver_id)
            return race->cars[i];
    return NULL;
}

static struct car *find_car(const struct race *race, const char *id)
{
    size_t index = car_index(race, id);
    if (index < race->car_count && strcmp(race->cars[index]->id, id) == 0)
        return race->cars[index];
    const struct seat *seat = find_seat(race, id);
    return seat && seat->driver.id ? driven_by(race, seat->driver.id) : NULL;
}

const struct car *race_find_car(const struct race *race, const char *id)
{
    return find_car(race, id);
}

const struct car *race_car_of(const struct race *race, int64_t driver_id)
{
    return driven_by(race, driver_id);
}

int race_grid_place(const struct race *race, const struct car *car)
{
    size_t place = 0;
    while (place < race->seat_count && race->seats[place].driver.id != car->driver.id)
        place++;
    return (int)place;
}

/* Fresh memory is most of what scoring a long race again would cost. */
static void take_arrays(struct car *car, struct car *old)
{
    car->crossings = old->crossings;
    car->crossing_capacity = old->crossing_capacity;
    car->lap_ends_us = old->lap_ends_us;
    car->lap_capacity = old->lap_capacity;
    old->crossings = NULL;
    old->lap_ends_us = NULL;
    old->crossing_capacity = old->lap_capacity = 0;
}

static struct car *find_or_make_car(struct race *race, const char *id)
{
    struct car *car = find_car(race, id);
    if (car || race->car_count == CAR_LIMIT)
        return car;
    size_t index = car_index(race, id);
    car = xcalloc(1, sizeof *car);
    car->counted_us = car->last_us = car->best_us = car->second_best_us = car->window_us = NO_TIME;
    car->quickest_untimed_us = NO_TIME;
    text_copy(car->id, sizeof car->id, id);
    struct car *old = race->before ? find_car(race->before, id) : NULL;
    if (old && old->crossings)
        take_arrays(car, old);
    race->cars = xgrow(race->cars, &race->car_capacity, race->car_count + 1, sizeof(struct car *));
    memmove(&race->cars[index + 1], &race->cars[index],
            (race->car_count++ - index) * sizeof(struct car *));
    race->cars[index] = car;
    return car;
}

struct car *race_enter_car(struct race *race, const char *id)
{
    uint32_t hash = 0;
    for (const char *letter = id; *letter; letter++)
        hash = hash * 10 + (uint8_t)*letter;
    if (!race->recent_cars)
        race->recent_cars = xcalloc(RECENT_CARS, sizeof(struct car *));
    struct car **recent = &race->recent_cars[hash % RECENT_CARS];
    if (!*recent || strcmp((*recent)->id, id) != 0)
        *recent = find_or_make_car(race, id);
    return *recent;
}

bool car_is_entered(const struct race *race, const struct car *car)
{
    return race->kind != RACE_HEAT || car->driver.id != 0;
}

bool crossing_counts(const struct crossing *crossing)
{
    return crossing->verdict == VERDICT_LAP || crossing->verdict == VERDICT_OPENING;
}

bool crossing_is_timed_lap(const struct race *race, const struct crossing *crossing)
{
    /* From a grid past the line, lap 1 is short. */
    return crossing->verdict == VERDICT_LAP && crossing->lap_us != NO_TIME &&
           !crossing->approximate && !crossing->struck &&
           (crossing->lap > 1 || race->rules.start != START_PAST_LINE);
}

const struct crossing *car_counted_before(const struct car *car, size_t index)
{
    while (index-- > 0)
        if (crossing_counts(&car->crossings[index]))
            return &car->crossings[index];
    return NULL;
}

const struct crossing *car_counted_after(const struct car *car, size_t index)
{
    while (++index < car->crossing_count)
        if (crossing_counts(&car->crossings[index]))
            return &car->crossings[index];
    return NULL;
}

int64_t car_driven_us(const struct car *car)
{
    return car->counted_us == NO_TIME ? NO_TIME : car->counted_us - car->clock_start_us;
}

int64_t car_total_us(const struct car *car)
{
    return car->counted_us == NO_TIME ? NO_TIME : car_driven_us(car) + car->penalty_us;
}

int32_t car_laps(const struct car *car)
{
    return car->laps - car->penalty_laps;
}

const char *car_number(const struct car *car)
{
    if (*car->driver.number)
        return car->driver.number;
    return *car->id == NO_TRANSPONDER ? "-" : car->id;
}

char *car_name(char out[static DRIVER_NAME_SIZE], const struct car *car)
{
    return *car->driver.name ? text_copy(out, DRIVER_NAME_SIZE, car->driver.name)
                             : text_format(out, DRIVER_NAME_SIZE, "Car %s", car->id);
}
