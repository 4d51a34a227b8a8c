/* All that the connected unit has told of itself: identity, setup, call-home and channel test. */
#include "ui/blast/view.h"

#include <math.h>

enum {
    LINE_LIMIT = 40
};

struct lines {
    struct {
        const char *label;
        char value[CELL_SIZE];
    } items[LINE_LIMIT];
    size_t count;
};

PRINTF_LIKE(3, 4) static void add(struct lines *lines, const char *label, const char *format, ...)
{
    char raw[CELL_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(raw, sizeof raw, format, arguments);
    va_end(arguments);
    lines->items[lines->count].label = label;
    text_clean(lines->items[lines->count++].value, CELL_SIZE, raw, sizeof raw);
}

static void add_number(struct lines *lines, const char *label, double value, const char *unit)
{
    if (value > 0)
        add(lines, label, "%g%s", value, unit);
    else
        add(lines, label, "unknown");
}

static void add_setup(struct lines *lines, const struct minimate_unit *unit, enum blast_units units)
{
    const struct minimate_setup *setup = &unit->setup;
    const struct blast_unit *velocity = blast_unit(BLAST_TRAN, units);
    add(lines, "Firmware", "%s", *unit->identity.firmware ? unit->identity.firmware : "unknown");
    add_number(lines, "Calibrated", unit->identity.calibration_year, "");
    for (int i = 0; i < MINIMATE_NOTES; i++)
        add(lines, minimate_note_labels[i], "%s", setup->notes[i]);
    add(lines, "Mode", "%s", minimate_mode_name(setup->mode));
    add_number(lines, "Sample rate", setup->sample_rate_hz, " samples/s");
    add_number(lines, "Record time", setup->record_time_s, " s");
    add_number(lines, "Histogram interval", setup->histogram_interval_s, " s");
    for (int channel = 0; channel < BLAST_GEOPHONES; channel++) {
        char trigger[BLAST_TEXT_SIZE], alarm[BLAST_TEXT_SIZE], range[BLAST_TEXT_SIZE];
        add(lines, blast_channel_names[channel], "trigger %s, alarm %s, range %s",
            blast_value_text(trigger, setup->geophones[channel].trigger_in_s * MM_PER_INCH,
                             velocity),
            blast_value_text(alarm, setup->geophones[channel].alarm_in_s * MM_PER_INCH, velocity),
            blast_value_text(range, setup->geophones[channel].range_in_s * MM_PER_INCH, velocity));
    }
    add_number(lines, "Backlight", unit->preferences.backlight_s, " s");
    add_number(lines, "Power saving", unit->preferences.power_saving_min, " min");
}

static void add_dialling(struct lines *lines, const struct minimate_dialling *dialling)
{
    char when[CELL_SIZE];
    text_copy(when, sizeof when, dialling->after_event ? ", after each event" : "");
    for (size_t i = 0; dialling->at_times && i < COUNT_OF(dialling->times); i++)
        if (dialling->times[i].is_enabled)
            text_append(when, sizeof when, ", at %02d:%02d", dialling->times[i].hour,
                        dialling->times[i].minute);
    if (dialling->is_enabled)
        add(lines, "Calls home", "%s%s; %d retries", dialling->dial, when, dialling->retries);
    else
        add(lines, "Calls home", "no");
}

static void add_test(struct lines *lines, const struct minimate_channel_test *test)
{
    int answered = 0;
    for (int channel = 0; channel < MINIMATE_TEST_CHANNELS; channel++)
        answered += test->readings[0][channel].answered || test->readings[1][channel].answered;
    add(lines, "Channel test", "%d of %d channels answered, and the trigger %s", answered,
        MINIMATE_TEST_CHANNELS, test->trigger_answered ? "too" : "did not");
    for (int channel = 0; channel < MINIMATE_TEST_CHANNELS; channel++) {
        char passes[2][2 * MINIMATE_TEST_SIZE + 1] = {"no answer", "no answer"};
        for (int pass = 0; pass < 2; pass++)
            if (test->readings[pass][channel].answered)
                text_hex(passes[pass], test->readings[pass][channel].bytes, MINIMATE_TEST_SIZE);
        add(lines, "", "channel %d: %-20s then %s", channel, passes[0], passes[1]);
    }
}

static void fill(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct lines *lines = context;
    cell_format(cell, "%.*s", column == 0 ? (int)strcspn(lines->items[row].label, ":") : CELL_SIZE,
                column == 0 ? lines->items[row].label : lines->items[row].value);
    cell->style = column == 0 ? STYLE_FAINT : STYLE_PLAIN;
}

void blast_draw_setup(void *state, struct area area)
{
    struct blast_view *view = state;
    const struct minimate_unit *unit = minimate_unit(view->device);
    const struct column columns[] = {{unit->serial, 18, 0, false, 0},
                                     {"", 16, CELL_SIZE, false, 0}};
    struct lines lines = {0};
    if (unit->has_test)
        add_test(&lines, &unit->test);
    if (unit->backup_path)
        add(&lines, "Latest backup", "%s", unit->backup_path);
    if (unit->has_info)
        add_setup(&lines, unit, view->choices.units);
    if (unit->has_dialling)
        add_dialling(&lines, &unit->dialling);
    view->setup_rows = lines.count;
    table_draw(&view->tables[BLAST_PAGE_SETUP], area,
               &(struct table_content){.columns = columns,
                                       .column_count = COUNT_OF(columns),
                                       .row_count = lines.count,
                                       .fill = fill,
                                       .context = &lines});
}
