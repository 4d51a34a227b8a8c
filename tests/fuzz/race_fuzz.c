/* Any run of crossings, flags, corrections and changes of driver, through to every output. */
#include "tests/fuzz/fuzz.h"

#include "src/base/clock.h"
#include "src/export/race/results.h"
#include "src/feed/rmonitor_records.h"
#include "src/race/corrections.h"

enum {
    STEP_LIMIT = 300,
    STEP_SEAT = ENTRY_OUTAGE + 1,
    STEP_MISSED,
    STEP_CREDIT,
    STEP_COUNT
};

static struct race *race_from(const uint8_t *head)
{
    const struct race_rules rules = {.laps = head[0] % 8,
                                     .time_us = head[1] * US_PER_S,
                                     .min_lap_us = head[2] % 4 * US_PER_S,
                                     .start = head[3] % 3,
                                     .finish = head[4] % 3,
                                     .ranking = head[5] % 3,
                                     .consecutive = 2,
                                     .has_grace = head[6] % 2,
                                     .grace_us = head[6] * US_PER_S / 8};
    return race_new(&rules, head[7] % 4);
}

static void step(struct race *race, int64_t *now_us, const uint8_t *bytes)
{
    const int kind = bytes[0] % STEP_COUNT;
    *now_us += bytes[2] % 8 * US_PER_S;
    struct entry entry = {.kind = kind == STEP_MISSED ? ENTRY_CROSSING : kind,
                          .car = {(char)('1' + bytes[1] % 6)},
                          .at_us = *now_us,
                          .missed = kind == STEP_MISSED ? bytes[2] % 3 : 0,
                          .target = bytes[2]};
    if (kind == ENTRY_ADD || kind == ENTRY_TIME_PENALTY)
        entry.amount = bytes[2] * US_PER_S;
    else if (kind == STEP_MISSED)
        entry.amount = bytes[1] >> 6;
    else if (kind == ENTRY_OUTAGE)
        entry.amount = bytes[1] % 2 ? NO_TIME : *now_us + bytes[1] * US_PER_S / 8;
    else if (kind == ENTRY_LAP_PENALTY)
        entry.amount = bytes[2] % 7 - 3;
    entry.estimated = kind == STEP_MISSED;
    entry.device_mark = bytes[2] / 64;
    const struct car *car = race_find_car(race, entry.car);
    const struct mark mark = car && kind == STEP_CREDIT ? car_mark(race, car) : (struct mark){0};
    if (kind == STEP_CREDIT) {
        if (correction_crediting(&entry, race, car, &mark))
            race_add(race, &entry);
    } else if (kind == STEP_SEAT) {
        const struct entrant driver = {.id = bytes[2] % 4, .name = "<b>\"A,", .class_name = "GT"};
        race_set_seat(race, entry.car, driver.id ? &driver : NULL);
        race_rescore(race);
    } else {
        race_add(race, &entry);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size < 8)
        return 0;
    struct stored_race stored = {.race = race_from(bytes)};
    struct rmonitor_told told = {0};
    struct buffer out = {0};
    int64_t now_us = 0;
    for (size_t at = 8; at + 3 <= size && at < 3 * (size_t)STEP_LIMIT; at += 3) {
        step(stored.race, &now_us, bytes + at);
        if (at % 16 == 0)
            rmonitor_write_changes(&out, &told, &(struct board){stored.race, 1, "", "", now_us}, 0);
    }
    struct buffer whole = {0};
    buffer_clear(&out);
    results_write_race(&out, &stored, RESULTS_JSON);
    race_rescore_all(stored.race);
    results_write_race(&whole, &stored, RESULTS_JSON);
    require(strcmp(buffer_text(&out), buffer_text(&whole)) == 0);
    buffer_free(&whole);
    for (enum results_format format = 0; format <= RESULTS_LAPS; format++) {
        buffer_clear(&out);
        results_write_race(&out, &stored, format);
        require(format != RESULTS_HTML || !strstr(buffer_text(&out), "<b>"));
    }
    buffer_free(&out);
    rmonitor_told_free(&told);
    race_free(stored.race);
    return 0;
}
