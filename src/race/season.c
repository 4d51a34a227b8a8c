#include "src/race/season.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/text.h"
#include "src/race/overall.h"

static bool add_meeting(struct season *season, int64_t id, struct error *error)
{
    size_t place = 0;
    while (place < season->meeting_count && season->meetings[place] < id)
        place++;
    if (place < season->meeting_count && season->meetings[place] == id)
        return true;
    if (season->meeting_count == SEASON_MEETING_LIMIT)
        return fail_with(error, "a season has at most %d events", SEASON_MEETING_LIMIT);
    memmove(&season->meetings[place + 1], &season->meetings[place],
            (season->meeting_count++ - place) * sizeof id);
    season->meetings[place] = id;
    return true;
}

bool season_parse_meetings(struct season *season, const char *text, struct error *error)
{
    char words[SEASON_TEXT_SIZE];
    char *rest = text_copy(words, sizeof words, text);
    season->meeting_count = 0;
    for (char *word; (word = strsep(&rest, " ,;"));) {
        if (!*word)
            continue;
        const char *from = strsep(&word, "-");
        int64_t first = 0, last = 0;
        if (!text_to_integer(from, &first) || !text_to_integer(word ? word : from, &last) ||
            first < 1 || last < first || last > INT32_MAX)
            return fail_with(error, "give the events by their numbers, as in 3 5-8");
        for (int64_t id = first; id <= last; id++)
            if (!add_meeting(season, id, error))
                return false;
    }
    return season->meeting_count > 0 || fail_with(error, "a season needs an event");
}

char *season_meetings_text(char out[static SEASON_TEXT_SIZE], const struct season *season)
{
    const int64_t *ids = season->meetings;
    out[0] = '\0';
    for (size_t first = 0, last = 0; first < season->meeting_count; first = ++last) {
        while (last + 1 < season->meeting_count && ids[last + 1] == ids[last] + 1)
            last++;
        text_append(out, SEASON_TEXT_SIZE, "%s%" PRId64, first ? " " : "", ids[first]);
        if (last > first)
            text_append(out, SEASON_TEXT_SIZE, "-%" PRId64, ids[last]);
    }
    return out;
}

/* A driver may have been renamed, or removed from the roster and entered again. */
static struct season_row *row_for(struct season_table *table, const struct entrant *driver,
                                  size_t index)
{
    for (int by_name = 0; by_name <= 1; by_name++)
        for (size_t i = 0; i < table->row_count; i++) {
            struct season_row *row = &table->rows[i];
            if (row->points[index] == NOT_THERE &&
                names_compare(row->driver.class_name, driver->class_name) == 0 &&
                (by_name ? names_compare(row->driver.name, driver->name) == 0
                         : row->driver.id == driver->id))
                return row;
        }
    table->rows =
        xgrow(table->rows, &table->row_capacity, table->row_count + 1, sizeof *table->rows);
    struct season_row *row = &table->rows[table->row_count++];
    *row = (struct season_row){0};
    for (size_t i = 0; i < SEASON_MEETING_LIMIT; i++)
        row->points[i] = NOT_THERE;
    return row;
}

/* Among those of the same class who did a lap. */
static int place_in_class(const struct overall *rows, size_t index)
{
    const char *class_name = rows[index].participant->driver.class_name;
    int place = 1;
    for (size_t i = 0; i < index; i++)
        place += rows[i].has_laps && rows[i].position < rows[index].position &&
                 names_compare(rows[i].participant->driver.class_name, class_name) == 0;
    return place;
}

void season_table_add(struct season_table *table, size_t index, const struct meeting *meeting)
{
    struct season_round *round = &table->rounds[index];
    text_copy(round->name, sizeof round->name, meeting->plan.name);
    round->wall_us = meeting->wall_us;
    round->is_settled = meeting_is_over(meeting) && !overall_is_provisional(meeting);
    for (size_t class_index = 0; class_index < meeting->class_count; class_index++) {
        size_t count;
        struct overall *results = overall_of(meeting, class_index, OVERALL_RESULT, &count);
        for (size_t i = 0; i < count; i++) {
            if (!results[i].has_laps)
                continue;
            struct season_row *row = row_for(table, &results[i].participant->driver, index);
            row->driver = results[i].participant->driver;
            row->places[index] = place_in_class(results, i);
            row->points[index] = points_for(table->season.points, row->places[index]);
        }
        free(results);
    }
}

/* A meeting at which the class did not race is nobody's to drop. One always counts. */
static void add_up(const struct season_table *table, struct season_row *row)
{
    const size_t count = table->season.meeting_count;
    bool was_held[SEASON_MEETING_LIMIT] = {0};
    int held = 0;
    for (size_t i = 0; i < table->row_count; i++)
        if (names_compare(table->rows[i].driver.class_name, row->driver.class_name) == 0)
            for (size_t j = 0; j < count; j++)
                was_held[j] |= table->rows[i].points[j] != NOT_THERE;
    for (size_t i = 0; i < count; i++)
        held += was_held[i];

    const int counted = held > table->season.dropped ? held - table->season.dropped : 1;
    row->total = 0;
    for (size_t i = 0; i < count; i++) {
        int better = 0;
        for (size_t j = 0; j < count; j++)
            better +=
                row->points[j] > row->points[i] || (j < i && row->points[j] == row->points[i]);
        row->is_dropped[i] = better >= counted;
        row->total += !row->is_dropped[i] && row->points[i] > 0 ? row->points[i] : 0;
    }
}

/* Equal totals go to the most wins, then the most second places, and so on. */
static int compare_results(const struct season_row *one, const struct season_row *other)
{
    int order = names_compare(one->driver.class_name, other->driver.class_name);
    if (order == 0)
        order = other->total - one->total;
    for (int place = 1; order == 0 && place <= HEAT_SEAT_LIMIT; place++)
        for (size_t i = 0; i < SEASON_MEETING_LIMIT; i++)
            order += (other->places[i] == place) - (one->places[i] == place);
    return order;
}

static int compare_rows(const void *one, const void *other)
{
    const struct season_row *first = one, *second = other;
    const int order = compare_results(first, second);
    return order != 0 ? order : names_compare(first->driver.name, second->driver.name);
}

size_t season_class_size(const struct season_table *table, size_t first)
{
    size_t end = first;
    while (end < table->row_count && names_compare(table->rows[end].driver.class_name,
                                                   table->rows[first].driver.class_name) == 0)
        end++;
    return end - first;
}

void season_table_rank(struct season_table *table)
{
    for (size_t i = 0; i < table->row_count; i++)
        add_up(table, &table->rows[i]);
    if (table->row_count > 1)
        qsort(table->rows, table->row_count, sizeof *table->rows, compare_rows);
    for (size_t first = 0, size; first < table->row_count; first += size) {
        struct season_row *rows = &table->rows[first];
        size = season_class_size(table, first);
        for (size_t i = 0; i < size; i++)
            rows[i].position = i > 0 && compare_results(&rows[i - 1], &rows[i]) == 0
                                   ? rows[i - 1].position
                                   : (int)i + 1;
    }
}

void season_table_free(struct season_table *table)
{
    free(table->rows);
    *table = (struct season_table){0};
}

bool season_is_provisional(const struct season_table *table)
{
    bool is_provisional = false;
    for (size_t i = 0; i < table->season.meeting_count; i++)
        is_provisional |= !table->rounds[i].is_settled;
    return is_provisional;
}

char *season_points_text(char out[static SCORE_TEXT_SIZE], const struct season_row *row,
                         size_t index)
{
    if (row->points[index] == NOT_THERE)
        return text_copy(out, SCORE_TEXT_SIZE, "");
    return text_format(out, SCORE_TEXT_SIZE, row->is_dropped[index] ? "(%d)" : "%d",
                       row->points[index]);
}

char *season_describe(char out[static SEASON_TEXT_SIZE], const struct season_table *table)
{
    const struct season *season = &table->season;
    text_format(out, SEASON_TEXT_SIZE, "%zu event%s%s", season->meeting_count,
                plural(season->meeting_count), season_is_provisional(table) ? ", provisional" : "");
    return season->dropped > 0 ? text_append(out, SEASON_TEXT_SIZE,
                                             "; worst %d dropped, in brackets", season->dropped)
                               : out;
}
