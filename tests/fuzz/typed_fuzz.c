/* One value as typed after a flag or into a dialog, given to every reader of such values. */
#include "tests/fuzz/fuzz.h"

#include "proto/blast/file_name.h"
#include "src/base/clock.h"
#include "src/blast/limit_texts.h"
#include "src/device/driver.h"
#include "src/device/drivers.h"
#include "src/golf/bag.h"
#include "src/golf/drill.h"
#include "src/kart/notes.h"
#include "src/race/meeting.h"
#include "src/race/season.h"
#include "src/store/event_filter.h"

#include <math.h>

static void check_settings(const char *text)
{
    struct settings *settings = settings_new();
    const struct setting *setting;
    drivers_add_settings(settings);
    for (size_t i = 0; (setting = settings_at(settings, i)); i++) {
        struct error error = {""};
        require(settings_check(settings, setting->name, text, &error) || *error.text);
    }
    settings_free(settings);
}

static void check_race_values(const char *text)
{
    int32_t laps;
    int64_t time_us;
    struct class_format format = {0}, again = {0};
    struct season season = {0};
    if (parse_duration(text, &time_us))
        require(time_us >= 0);
    if (rules_parse_length(text, &laps, &time_us, NULL))
        require(laps >= 0 && time_us >= 0 && (laps == 0 || time_us == 0));
    if (points_parse(format.points, HEAT_SEAT_LIMIT, text, NULL)) {
        char points[POINTS_TEXT_SIZE];
        require(
            points_parse(again.points, HEAT_SEAT_LIMIT, points_text(points, format.points), NULL));
        require(memcmp(again.points, format.points, sizeof format.points) == 0);
    }
    if (stage_parse_scoring(format.stages, text, NULL))
        require(format.stages->in_a_row >= 0 && format.stages->in_a_row <= CONSECUTIVE_LIMIT);
    if (season_parse_meetings(&season, text, NULL))
        require(season.meeting_count > 0 && season.meetings[0] > 0);
}

static void check_filters(const char *text)
{
    const struct filter_text forms[] = {
        {.since = text, .until = text}, {.above = text}, {.serial = text, .words = text}};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        struct event_filter filter;
        if (event_filter_parse(&filter, &forms[i], BLAST_IMPERIAL, NULL))
            require(filter.from_s <= filter.before_s && !isnan(filter.least_mm_s));
    }
}

static void check_golf_values(const char *text)
{
    struct golf_bag bag, again;
    struct drill drill;
    char written[BAG_TEXT_SIZE];
    if (golf_bag_parse(&bag, text, NULL)) {
        require(golf_bag_parse(&again, golf_bag_text(written, &bag), NULL));
        require(again.count == bag.count && bag.count <= BAG_LIMIT);
    }
    if (drill_of_target(&drill, text, 0, NULL) || drill_of_test(&drill, text, 3, 0, NULL))
        for (int i = 0; i < drill.target_count; i++)
            require(drill.targets_m[i] > 0 && isfinite(drill.targets_m[i]));
}

static void check_kart_and_blast_values(const char *text)
{
    struct run_notes notes = {0};
    struct blast_event event;
    for (enum note_field field = 0; field < NOTE_FIELD_COUNT; field++)
        require(!notes_set(&notes, field, text, NULL) || is_printable(notes.fields[field]));
    require(notes_sprockets(&notes).front >= 0);
    for (enum limit_field field = 0; field < LIMIT_FIELDS; field++) {
        struct error error = {""};
        require(limit_text_check(field, text, &error) || *error.text);
    }
    blast_event_init(&event);
    event_take_file_name(&event, text);
    require(is_printable(event.serial));
    blast_event_free(&event);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char *text = fuzz_string(bytes, size);
    check_settings(text);
    check_race_values(text);
    check_filters(text);
    check_golf_values(text);
    check_kart_and_blast_values(text);
    free(text);
    return 0;
}
