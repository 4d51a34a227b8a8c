/* The lists of monitoring intervals, of units and of their calls. */
#include "ui/blast/view.h"

#include "src/base/clock.h"

enum {
    LARGE_DRIFT_S = 60
};

static void draw_table(struct blast_view *view, struct area area, struct table_content content)
{
    content.row_count = blast_row_count(view);
    content.context = view;
    table_draw(&view->tables[view->page], area, &content);
}

enum interval_column {
    INTERVAL_SERIAL,
    INTERVAL_START,
    INTERVAL_STOP,
    INTERVAL_LENGTH,
    INTERVAL_TRIGGER
};

static void fill_interval(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct blast_view *view = context;
    struct stored_interval interval;
    intervals_get(view->app->store, view->intervals.ids[row], &interval, NULL);
    if (column == INTERVAL_SERIAL)
        cell_format(cell, "%s", interval.serial);
    else if (column == INTERVAL_LENGTH)
        stored_interval_length(cell->text, interval.start_s, interval.stop_s);
    else if (column == INTERVAL_TRIGGER)
        blast_value_text(cell->text, interval.trigger_mm_s,
                         blast_unit(BLAST_TRAN, view->choices.units));
    else
        blast_time_text(cell->text, column == INTERVAL_START ? interval.start_s : interval.stop_s);
}

void blast_draw_intervals(void *state, struct area area)
{
    struct blast_view *view = state;
    static const struct column columns[] = {
        [INTERVAL_SERIAL] = {"Unit", 7, 9, false, 1},
        [INTERVAL_START] = {"Monitored from", 19, 0, false, 0},
        [INTERVAL_STOP] = {"To", 19, 0, false, 3},
        [INTERVAL_LENGTH] = {"Length", 10, 0, true, 0},
        [INTERVAL_TRIGGER] = {"Trigger", 12, 0, true, 2},
    };
    draw_table(view, area,
               (struct table_content){
                   .columns = columns, .column_count = COUNT_OF(columns), .fill = fill_interval});
}

char *blast_drift_text(char out[static BLAST_TEXT_SIZE], struct minimate_time clock,
                       int64_t drift_s)
{
    const long long size_s = llabs(drift_s);
    if (clock.year == 0 || clock.year == MINIMATE_RESET_YEAR)
        return text_copy(out, BLAST_TEXT_SIZE, clock.year ? "LOST" : "unknown");
    if (size_s < 600)
        return text_format(out, BLAST_TEXT_SIZE, "%+lld s", (long long)drift_s);
    if (size_s < 2 * 86400LL)
        return text_format(out, BLAST_TEXT_SIZE, "%+lld min", (long long)drift_s / 60);
    return text_format(out, BLAST_TEXT_SIZE, "%+lld days", (long long)drift_s / 86400);
}

enum unit_column {
    UNIT_SERIAL,
    UNIT_CONTACT,
    UNIT_STATE,
    UNIT_BATTERY,
    UNIT_MEMORY,
    UNIT_DRIFT,
    UNIT_FIRMWARE,
    UNIT_CALIBRATION,
    UNIT_PLACE,
    UNIT_ALERTS
};

static void fill_status(const struct stored_unit *unit, size_t column, struct cell *cell)
{
    const struct minimate_status *status = &unit->status;
    if (column == UNIT_STATE) {
        cell_format(cell, status->is_monitoring ? "monitoring" : "idle");
        cell->style = status->is_monitoring ? STYLE_GOOD : STYLE_CAUTION;
    } else if (column == UNIT_BATTERY) {
        cell_format(cell, "%.2f V", status->battery_v);
    } else if (column == UNIT_MEMORY) {
        format_size(cell->text, sizeof cell->text, status->memory_free);
    } else {
        blast_drift_text(cell->text, status->clock, unit->drift_s);
        cell->style = llabs(unit->drift_s) > LARGE_DRIFT_S ? STYLE_CAUTION : STYLE_PLAIN;
    }
}

static void fill_alerts(const struct stored_unit *unit, struct cell *cell)
{
    cell_format(cell, "%s", unit->findings);
    cell->style = STYLE_BAD;
}

static void fill_unit(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct stored_unit *unit = &((const struct blast_view *)context)->units.units[row];
    if (column == UNIT_SERIAL)
        cell_format(cell, "%s", unit->serial);
    else if (column == UNIT_CONTACT)
        format_date(cell->text, DATE_FOR_PEOPLE, unit->contact_us);
    else if (column == UNIT_ALERTS)
        fill_alerts(unit, cell);
    else if (column == UNIT_PLACE)
        cell_format(cell, "%s", unit->place);
    else if (column == UNIT_FIRMWARE && *unit->identity.firmware)
        cell_format(cell, "%s", unit->identity.firmware);
    else if (column == UNIT_CALIBRATION && unit->identity.calibration_year)
        cell_format(cell, "%d", unit->identity.calibration_year);
    else if (column <= UNIT_DRIFT && unit->has_status)
        fill_status(unit, column, cell);
    else
        cell_format(cell, "unknown");
}

void blast_draw_units(void *state, struct area area)
{
    struct blast_view *view = state;
    static const struct column columns[] = {
        [UNIT_SERIAL] = {"Unit", 7, 9, false, 0},
        [UNIT_CONTACT] = {"Last contact", 16, 0, false, 0},
        [UNIT_STATE] = {"State", 10, 0, false, 0},
        [UNIT_BATTERY] = {"Battery", 7, 0, true, 1},
        [UNIT_MEMORY] = {"Free", 7, 0, true, 2},
        [UNIT_DRIFT] = {"Clock", 9, 0, true, 3},
        [UNIT_FIRMWARE] = {"Firmware", 8, 0, false, 6},
        [UNIT_CALIBRATION] = {"Calibrated", 10, 0, true, 5},
        [UNIT_PLACE] = {"Reached at", 15, 48, false, 4},
        [UNIT_ALERTS] = {"Alerts", 24, 200, false, 0},
    };
    const size_t cursor = view->tables[BLAST_PAGE_UNITS].cursor;
    bool has_alerts = false;
    for (size_t i = 0; i < view->units.count; i++)
        has_alerts |= *view->units.units[i].findings != '\0';
    if (cursor < view->units.count && *view->units.units[cursor].findings)
        draw_wrapped(area_inset(area_take_bottom(&area, 3), 0, 1), STYLE_BAD,
                     view->units.units[cursor].findings);
    draw_table(view, area,
               (struct table_content){.columns = columns,
                                      .column_count = COUNT_OF(columns) - !has_alerts,
                                      .fill = fill_unit});
}

enum call_column {
    CALL_TIME,
    CALL_SERIAL,
    CALL_PEER,
    CALL_LENGTH,
    CALL_EVENTS,
    CALL_INTERVALS,
    CALL_BYTES,
    CALL_OUTCOME
};

static void fill_call(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct stored_call *call = &((const struct blast_view *)context)->calls.calls[row];
    if (column == CALL_TIME) {
        format_date(cell->text, "%Y-%m-%d %H:%M:%S", call->started_us);
    } else if (column == CALL_SERIAL || column == CALL_PEER) {
        cell_format(cell, "%s", column == CALL_SERIAL ? call->serial : call->peer);
    } else if (column == CALL_LENGTH && call->ended_us) {
        format_duration(cell->text, call->ended_us - call->started_us, 0);
    } else if (column == CALL_EVENTS || column == CALL_INTERVALS) {
        cell_format(cell, "%d", column == CALL_EVENTS ? call->events : call->intervals);
    } else if (column == CALL_BYTES) {
        format_size(cell->text, sizeof cell->text, call->bytes);
    } else if (column == CALL_OUTCOME) {
        stored_call_remark(cell->text, sizeof cell->text, call);
        cell->style = *call->findings                      ? STYLE_BAD
                      : call->succeeded && !*call->outcome ? STYLE_GOOD
                                                           : STYLE_CAUTION;
    }
}

void blast_draw_calls(void *state, struct area area)
{
    struct blast_view *view = state;
    static const struct column columns[] = {
        [CALL_TIME] = {"Called", 19, 0, false, 0}, [CALL_SERIAL] = {"Unit", 7, 9, false, 0},
        [CALL_PEER] = {"From", 21, 30, false, 3},  [CALL_LENGTH] = {"Time", 6, 0, true, 2},
        [CALL_EVENTS] = {"Events", 6, 0, true, 1}, [CALL_INTERVALS] = {"Intervals", 9, 0, true, 5},
        [CALL_BYTES] = {"Data", 7, 0, true, 4},    [CALL_OUTCOME] = {"Outcome", 24, 200, false, 0},
    };
    const size_t cursor = view->tables[BLAST_PAGE_CALLS].cursor;
    char remark[ERROR_SIZE];
    if (cursor < view->calls.count &&
        (*view->calls.calls[cursor].outcome || *view->calls.calls[cursor].findings))
        draw_wrapped(area_inset(area_take_bottom(&area, 3), 0, 1), STYLE_CAUTION,
                     stored_call_remark(remark, sizeof remark, &view->calls.calls[cursor]));
    draw_table(view, area,
               (struct table_content){
                   .columns = columns, .column_count = COUNT_OF(columns), .fill = fill_call});
}
