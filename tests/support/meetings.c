#include "tests/support/meetings.h"

#include <stdlib.h>

#include "src/base/text.h"
#include "src/race/finals.h"
#include "src/race/overall.h"
#include "tests/support/race_script.h"
#include "tests/support/support.h"

void add_drivers(struct roster *roster, int count)
{
    for (int i = 0; i < count; i++) {
        struct member member = {.entrant.name = {(char)('A' + roster->last_id % 26)}};
        if (roster->last_id >= 26)
            member.entrant.name[1] = '2';
        assert_true(roster_put(roster, &member, NULL));
    }
}

struct class_format format_of(int seats, int rounds)
{
    struct class_format format = {.seats = seats,
                                  .stages[STAGE_HEATS] = {.rounds = rounds, .laps = 1}};
    assert_true(points_parse(format.points, seats, "", NULL));
    return format;
}

static struct meeting *draw(enum counter counter, const struct class_format *format,
                            const struct roster *roster, int64_t seed)
{
    const struct meeting_plan plan = {.name = "Night",
                                      .counter = counter,
                                      .classes_are_apart = roster_suits_classes_apart(roster)};
    assert_true(format_check(format, counter, NULL));
    return draw_meeting(&plan, format, NULL, roster, seed);
}

struct meeting *draw_on_scx(const struct class_format *format, const struct roster *roster,
                            int64_t seed)
{
    return draw(COUNTER_SCX, format, roster, seed);
}

struct meeting *draw_on_trackmate(const struct class_format *format, const struct roster *roster,
                                  int64_t seed)
{
    return draw(COUNTER_TRACKMATE, format, roster, seed);
}

void run_heat(struct meeting *meeting, struct heat *heat, const char *script)
{
    const struct race_rules rules = heat_rules(meeting, heat, &(struct race_rules){0});
    struct race *race = race_new(&rules, RACE_HEAT);
    for (int seat = 0; seat < HEAT_SEAT_LIMIT; seat++) {
        const struct entrant *driver = heat_driver(meeting, heat, seat);
        if (driver)
            race_set_seat(race, driver->name, driver);
    }
    race_rescore(race);
    script_add(race, script);
    heat_take_result(meeting, heat, race, heat->id);
    race_free(race);
    finals_draw(meeting);
}

void assert_overall(const struct meeting *meeting, const char *expected)
{
    const struct stage_format *heats = &meeting->classes[0].format.stages[STAGE_HEATS];
    char text[PATH_SIZE] = "", final[OVERALL_TEXT_SIZE], total[SCORE_TEXT_SIZE];
    size_t count;
    struct overall *rows = overall_of(meeting, 0, OVERALL_RESULT, &count);
    for (size_t i = 0; i < count; i++)
        text_append(
            text, sizeof text, "%d %s %s%s;", rows[i].position, rows[i].participant->driver.name,
            stage_total_text(total, heats, &rows[i].rounds), overall_final_text(final, &rows[i]));
    free(rows);
    assert_string_equal(text, expected);
}

void assert_line_up(const struct meeting *meeting, const struct heat *heat, const char *expected)
{
    char text[PATH_SIZE];
    text_append(heat_title(text, meeting, heat), sizeof text, ": ");
    for (int seat = 0; seat < heat_format(meeting, heat)->seats; seat++)
        text_append(text, sizeof text, "%c",
                    heat->drivers[seat] ? 'A' + (int)heat->drivers[seat] - 1 : '.');
    assert_string_equal(text, expected);
}
