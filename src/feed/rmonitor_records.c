#include "src/feed/rmonitor_records.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/race/flags.h"
#include "src/race/standings.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum {
    KEY_BYTES = 8,
    NUMBER_BYTES = 5,
    FIRST_NAME_BYTES = 9,
    LAST_NAME_BYTES = 30,
    TITLE_BYTES = 40,
    CLASS_LIMIT = 99,
    IDLE_RUN = 95,
    NO_LAP_LIMIT = 9999
};

/* Clients split at every comma, and know no escapes. */
static void put_text(struct buffer *out, const char *text, size_t most_characters)
{
    buffer_append(out, ",\"", 2);
    for (size_t size = 0; *text && size < most_characters;) {
        uint32_t character = text_next(&text, NULL);
        if (character == ',' || character == '"' || character < ' ')
            continue;
        char bytes[4];
        buffer_append(out, bytes, text_encode(bytes, character));
        size++;
    }
    buffer_append(out, "\"", 1);
}

static void put_clock(struct buffer *out, int64_t seconds)
{
    buffer_printf(out, ",\"%02" PRId64 ":%02d:%02d", seconds / 3600, (int)(seconds / 60 % 60),
                  (int)(seconds % 60));
}

static void put_seconds(struct buffer *out, int64_t time_us)
{
    put_clock(out, time_us > 0 ? time_us / US_PER_S : 0);
    buffer_printf(out, "\"");
}

static void put_time(struct buffer *out, int64_t time_us)
{
    int64_t time_ms = time_us == NO_TIME || time_us < 0 ? 0 : us_to_ms(time_us);
    put_clock(out, time_ms / 1000);
    buffer_printf(out, ".%03d\"", (int)(time_ms % 1000));
}

static const char *tail(const char *text, size_t bytes)
{
    return strlen(text) > bytes ? text + strlen(text) - bytes : text;
}

/* The car's number, as is the custom, unless another car answers to that too. */
static void put_key(struct buffer *out, const struct race *race, const struct car *car)
{
    const char *key = *car->driver.number ? car->driver.number : car->id;
    for (size_t i = 0; key != car->id && i < race->car_count; i++) {
        const struct car *other = race->cars[i];
        if (other != car && (strcmp(other->driver.number, key) == 0 || strcmp(other->id, key) == 0))
            key = car->id;
    }
    put_text(out, tail(key, KEY_BYTES), KEY_BYTES);
}

static void put_names(struct buffer *out, const struct car *car)
{
    char name[DRIVER_NAME_SIZE];
    char *space = strchr(car_name(name, car), ' ');
    const bool is_split = space && space - name <= FIRST_NAME_BYTES;
    if (is_split)
        *space = '\0';
    put_text(out, is_split ? name : "", FIRST_NAME_BYTES);
    put_text(out, is_split ? space + 1 : name, LAST_NAME_BYTES);
    put_text(out, "", 0);
}

struct classes {
    const char *names[CLASS_LIMIT];
    int count;
};

static int class_number(struct classes *classes, const struct car *car)
{
    for (int i = 0; i < classes->count; i++)
        if (strcasecmp(classes->names[i], car->driver.class_name) == 0)
            return i + 1;
    if (classes->count < CLASS_LIMIT)
        classes->names[classes->count++] = car->driver.class_name;
    return classes->count;
}

static void write_car(struct buffer *out, const struct race *race, const struct car *car,
                      int class_id, bool as_comp)
{
    int64_t transponder = 0;
    if (!text_to_integer(car->id, &transponder) || transponder > INT32_MAX)
        transponder = 0;
    buffer_printf(out, as_comp ? "$COMP" : "$A");
    put_key(out, race, car);
    put_text(out, *car->driver.number ? car->driver.number : tail(car_number(car), NUMBER_BYTES),
             NUMBER_BYTES);
    buffer_printf(out, ",%" PRId64, as_comp ? class_id : transponder);
    put_names(out, car);
    if (as_comp)
        buffer_printf(out, ",\"\"\r\n");
    else
        buffer_printf(out, ",%d\r\n", class_id);
}

static void write_competitors(struct buffer *out, const struct board *board)
{
    const struct race *race = board->race;
    buffer_printf(out, "$B,%u", race ? 1 + board->run % (IDLE_RUN - 1) : IDLE_RUN);
    put_text(out, board->title, TITLE_BYTES);
    buffer_printf(out, "\r\n");
    struct classes classes = {0};
    for (int as_comp = 0; race && as_comp <= 1; as_comp++)
        for (size_t i = 0; i < race->car_count; i++)
            if (car_is_entered(race, race->cars[i]))
                write_car(out, race, race->cars[i], class_number(&classes, race->cars[i]), as_comp);
    for (int i = 0; i < classes.count; i++) {
        buffer_printf(out, "$C,%d", i + 1);
        put_text(out, *classes.names[i] ? classes.names[i] : "Open", TITLE_BYTES);
        buffer_printf(out, "\r\n");
    }
    buffer_printf(out, "$E,\"TRACKNAME\"");
    put_text(out, board->track, TITLE_BYTES);
    buffer_printf(out, "\r\n");
}

/* Every car has a place of its own here, those without a time last. */
static void write_place(struct buffer *out, const struct race *race, const struct car *car,
                        size_t place, bool by_best_lap)
{
    buffer_printf(out, "$%c,%zu", by_best_lap ? 'H' : 'G', place);
    put_key(out, race, car);
    if (by_best_lap)
        buffer_printf(out, ",%d", car->best_lap);
    else
        buffer_printf(out, ",%.0d", car_laps(car) > 0 ? car_laps(car) : 0);
    put_time(out, by_best_lap ? car->best_us : car_total_us(car));
    buffer_printf(out, "\r\n");
}

/* Tells `text` if it is news, and frees it. */
static void tell(struct buffer *out, struct buffer *told, struct buffer *text)
{
    if (strcmp(buffer_text(told), buffer_text(text)) != 0)
        buffer_append(out, text->bytes, text->size);
    buffer_free(told);
    *told = *text;
}

void rmonitor_told_free(struct rmonitor_told *told)
{
    for (size_t i = 0; i < 2 * told->car_count; i++)
        buffer_free(&told->places[i]);
    free(told->places);
    buffer_free(&told->competitors);
    *told = (struct rmonitor_told){0};
}

static bool has_lost_a_key(const char *before, const char *now)
{
    static const char opening[] = "\n$A,\"";
    for (const char *record = before; (record = strstr(record, opening)); record++) {
        const size_t size = sizeof opening + strcspn(record + strlen(opening), "\"");
        if (!memmem(now, strlen(now), record, size))
            return true;
    }
    return false;
}

static void follow_competitors(struct buffer *out, struct rmonitor_told *told,
                               const struct board *board, int64_t wall_us)
{
    const struct race *race = board->race;
    const size_t count = race ? race->car_count : 0;
    const unsigned rescorings = race ? race->rescorings : 0;
    if (told->places && told->run == board->run && told->rescorings == rescorings &&
        told->car_count == count)
        return;
    struct buffer text = {0};
    write_competitors(&text, board);
    if (told->run != board->run || told->car_count != count ||
        strcmp(buffer_text(&told->competitors), buffer_text(&text)) != 0) {
        /* Only a reset removes a row from a scoreboard. */
        if (told->places && (told->run != board->run ||
                             has_lost_a_key(buffer_text(&told->competitors), buffer_text(&text))))
            rmonitor_write_reset(out, wall_us);
        rmonitor_told_free(told);
        told->places = xcalloc(2 * count + 1, sizeof *told->places);
    }
    tell(out, &told->competitors, &text);
    told->car_count = count;
    told->run = board->run;
    told->rescorings = rescorings;
}

void rmonitor_write_changes(struct buffer *out, struct rmonitor_told *told,
                            const struct board *board, int64_t wall_us)
{
    follow_competitors(out, told, board, wall_us);
    for (size_t by_best_lap = 0; board->race && by_best_lap <= 1; by_best_lap++) {
        struct standing *standings =
            by_best_lap ? standings_by_best_lap(board->race) : standings_of(board->race);
        for (size_t i = 0; i < told->car_count && car_is_entered(board->race, standings[i].car);
             i++) {
            struct buffer text = {0};
            write_place(&text, board->race, standings[i].car, i + 1, by_best_lap);
            tell(out, &told->places[by_best_lap * told->car_count + i], &text);
        }
        free(standings);
    }
}

void rmonitor_write_refresh(struct buffer *out, const struct rmonitor_told *told)
{
    buffer_append(out, told->competitors.bytes, told->competitors.size);
    for (size_t i = 0; i < 2 * told->car_count; i++) {
        const struct buffer *record = &told->places[(i + told->car_count) % (2 * told->car_count)];
        buffer_append(out, record->bytes, record->size);
    }
}

void rmonitor_write_reset(struct buffer *out, int64_t wall_us)
{
    char time[TIME_TEXT_SIZE];
    buffer_printf(out, "$I,%s\r\n", format_date(time, "\"%H:%M:%S\",\"%d %b %y\"", wall_us));
}

void rmonitor_write_crossing(struct buffer *out, const struct race *race, const struct car *car)
{
    buffer_printf(out, "$J");
    put_key(out, race, car);
    put_time(out, car->last_us);
    put_time(out, car_total_us(car));
    buffer_printf(out, "\r\n");
}

void rmonitor_write_flag(struct buffer *out, const struct board *board, int64_t wall_us)
{
    static const char *const flags[] = {
        [FLAG_COUNTDOWN] = "",      [FLAG_GREEN] = "Green",    [FLAG_YELLOW] = "Yellow",
        [FLAG_PAUSED] = "Red",      [FLAG_LAST_LAP] = "Green", [FLAG_CHEQUERED] = "Finish",
        [FLAG_FINISHED] = "Finish", [FLAG_ABORTED] = "Red"};
    const struct race *race = board->race;
    int32_t laps_to_go = 0;
    int64_t clock_us = 0;
    int64_t left_us = 0;
    if (race) {
        laps_to_go = race->rules.laps > 0 ? race->rules.laps - race->leader_laps : NO_LAP_LIMIT;
        clock_us = race_is_over(race) ? race->stopped_us : race_clock_us(race, board->at_us);
        left_us = race->rules.time_us - (clock_us > 0 ? clock_us : 0);
    }
    char time[TIME_TEXT_SIZE];
    buffer_printf(out, "$F,%d", laps_to_go > 0 ? laps_to_go : 0);
    put_seconds(out, left_us);
    buffer_printf(out, ",\"%s\"", format_date(time, "%H:%M:%S", wall_us));
    put_seconds(out, clock_us);
    buffer_printf(out, ",\"%-6s\"\r\n", race ? flags[race_flag(race, board->at_us)] : "");
}
