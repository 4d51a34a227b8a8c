/* The tables of an opened recording: laps, channels, values at the cursor, and particulars. */
#include "ui/karts/recording_view.h"

#include "src/kart/lap_table.h"
#include "src/settings/kart.h"

static int dispensability(const struct kart_column *column)
{
    switch (column->figure) {
    case KART_DISTANCE:
        return 7;
    case KART_LOW_SPEED:
    case KART_CORNER_RPM:
        return 6;
    case KART_GAP:
        return 4;
    case KART_TEMPERATURE:
        return column->which >= 2 ? 5 : 2 + (int)column->which;
    case KART_NUMBER:
    case KART_TIME:
        return 0;
    default:
        return 1;
    }
}

static void fill_lap(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct kart_lap_table *table = context;
    if (kart_lap_table_cell(cell->text, sizeof cell->text, table, row, column))
        cell->style = STYLE_RECORD;
    else if (table->laps->items[row].standing != LAP_COUNTS)
        cell->style = STYLE_FAINT;
}

void recording_draw_laps(struct recording_viewer *viewer, struct area area)
{
    struct kart_lap_table table;
    struct column columns[KART_COLUMN_LIMIT];
    kart_lap_table_init(&table, &viewer->shown->run.laps, recording_units(viewer->app->settings));
    for (size_t i = 0; i < table.column_count; i++)
        columns[i] = (struct column){.title = table.columns[i].title,
                                     .width = table.columns[i].width,
                                     .right_aligned = true,
                                     .dispensable = dispensability(&table.columns[i])};
    table_draw(&viewer->lap_table, area,
               &(struct table_content){.columns = columns,
                                       .column_count = table.column_count,
                                       .row_count = table.laps->count,
                                       .fill = fill_lap,
                                       .context = &table});
}

enum channel_column {
    CHANNEL_NAME,
    CHANNEL_AT_CURSOR,
    CHANNEL_UNIT,
    CHANNEL_MIN,
    CHANNEL_MEAN,
    CHANNEL_MAX,
    CHANNEL_RATE,
    CHANNEL_COUNT
};

static const struct column channel_columns[] = {
    {.title = "  Channel", .width = 18, .max_width = 26},
    {.title = "At cursor", .width = 10, .right_aligned = true},
    {.title = "Unit", .width = 5, .max_width = 6},
    {.title = "Min", .width = 10, .right_aligned = true},
    {.title = "Mean", .width = 10, .right_aligned = true, .dispensable = 2},
    {.title = "Max", .width = 10, .right_aligned = true},
    {.title = "Hz", .width = 4, .right_aligned = true, .dispensable = 1},
    {.title = "Samples", .width = 8, .right_aligned = true, .dispensable = 3},
};

static void fill_channel(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct recording_viewer *viewer = context;
    const struct listed_channel *listed = &viewer->shown->channels[row];
    const struct xrk_channel *channel = listed->logged;
    const struct kart_unit unit = kart_unit_of(channel, recording_units(viewer->app->settings));
    const int32_t span_ms = channel->times_ms[channel->count - 1] - channel->times_ms[0];
    const double values[] = {
        [CHANNEL_AT_CURSOR] =
            kart_value_at(channel, recording_view_time_ms(viewer, viewer->by_time_s.cursor)),
        [CHANNEL_MIN] = listed->range.min,
        [CHANNEL_MEAN] = listed->range.mean,
        [CHANNEL_MAX] = listed->range.max,
    };
    if (column == CHANNEL_NAME)
        cell_format(cell, "%c %s", listed->pinned ? '*' : ' ', channel->name);
    else if (column == CHANNEL_UNIT)
        cell_format(cell, "%s", unit.name);
    else if (column == CHANNEL_COUNT)
        cell_format(cell, "%zu", channel->count);
    else if (column != CHANNEL_RATE)
        kart_format_value(cell->text, sizeof cell->text, channel,
                          kart_in_unit(unit, values[column]));
    else if (span_ms > 0)
        cell_format(cell, "%.0f", (double)(channel->count - 1) * 1000 / span_ms);
}

static void draw_channel_columns(struct recording_viewer *viewer, struct area area, size_t count)
{
    table_draw(&viewer->channel_table, area,
               &(struct table_content){.columns = channel_columns,
                                       .column_count = count,
                                       .row_count = viewer->shown->run.recording.channel_count,
                                       .fill = fill_channel,
                                       .context = viewer});
}

void recording_draw_channels(void *state, struct area area)
{
    struct recording_viewer *viewer = state;
    draw_channel_columns(viewer, area, COUNT_OF(channel_columns));
}

void recording_draw_readout(struct recording_viewer *viewer, struct area area)
{
    draw_channel_columns(viewer, area, CHANNEL_UNIT + 1);
}

static void fill_detail(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct kart_line *line = &((const struct kart_lines *)context)->items[row];
    cell_format(cell, "%s", column == 0 ? line->label : line->text);
}

void recording_draw_details(void *state, struct area area)
{
    struct recording_viewer *viewer = state;
    const struct opened_recording *shown = viewer->shown;
    const struct column columns[] = {{.title = "File", .width = 12},
                                     {.title = shown->path, .width = 20, .max_width = CELL_SIZE}};
    struct kart_lines lines = {0};
    for (size_t i = 0; i < shown->warnings.count; i++) {
        char text[2 * XRK_TEXT_SIZE];
        text_format(text, sizeof text, "Warning: %s", shown->warnings.items[i].text);
        area_take_top(&area, draw_wrapped(area_inset(area, 0, 1), STYLE_CAUTION, text));
    }
    kart_add_particulars(&lines, &shown->run, recording_units(viewer->app->settings));
    table_draw(&viewer->detail_table, area,
               &(struct table_content){.columns = columns,
                                       .column_count = COUNT_OF(columns),
                                       .row_count = lines.count,
                                       .fill = fill_detail,
                                       .context = &lines,
                                       .without_cursor = lines.count < (size_t)area.height});
}
