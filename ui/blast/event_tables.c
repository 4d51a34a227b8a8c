/* The lists of events: those on the unit, and those in the store. */
#include "ui/blast/view.h"

#include <math.h>

enum event_column {
    COLUMN_ID,
    COLUMN_TIME,
    COLUMN_SERIAL,
    COLUMN_KEY,
    COLUMN_KIND,
    COLUMN_PPV,
    COLUMN_TRAN,
    COLUMN_VERT,
    COLUMN_LONG,
    COLUMN_PVS,
    COLUMN_AIR,
    COLUMN_SHARE,
    COLUMN_COPY,
    COLUMN_VERDICT,
    COLUMN_SIZE,
    COLUMN_PROJECT,
    EVENT_COLUMNS
};

/* The row being drawn. One that is only on the unit has its summary's figures, and no id. */
struct event_row {
    const struct blast_view *view;
    size_t row;
    const struct minimate_record *record;
    struct stored_event event;
    struct blast_limits limits;
    struct blast_verdict verdict;
};

static void take_summary(struct stored_event *event, const struct minimate_record *record)
{
    const struct minimate_summary *summary = &record->summary;
    const double is_event = record->kind == MINIMATE_LOG ? NAN : 1;
    *event = (struct stored_event){.key = record->key,
                                   .image_size = record->size,
                                   .time_s = minimate_time_seconds(record->time)};
    for (int channel = BLAST_TRAN2; channel < BLAST_ALL_CHANNELS; channel++)
        event->digest.peak[channel] = NAN;
    for (int channel = 0; channel < BLAST_GEOPHONES; channel++)
        event->digest.peak[channel] = is_event * summary->peak_in_s[channel] * MM_PER_INCH;
    event->digest.peak[BLAST_MIC] = is_event * summary->microphone_psi * PA_PER_PSI;
    event->digest.pvs_mm_s = is_event * summary->vector_sum_in_s * MM_PER_INCH;
    text_clean(event->project, sizeof event->project, summary->project, sizeof summary->project);
}

static void fetch(struct event_row *row, size_t index)
{
    const struct blast_view *view = row->view;
    if (row->row == index)
        return;
    row->row = index;
    row->record = view->page == BLAST_PAGE_UNIT ? blast_record_at(view, index) : NULL;
    recheck_get(&view->recheck, view->app->store, blast_event_at(view, index), &row->event, NULL);
    if (row->event.id == 0 && row->record)
        take_summary(&row->event, row->record);
    row->limits = sites_limits(
        &view->sites, &view->choices,
        row->record ? minimate_unit(view->device)->serial : row->event.serial, row->event.time_s);
    row->verdict = blast_judge(&row->event.digest, &row->limits);
}

static void fill_velocity(const struct event_row *row, double mm_s, bool is_over, struct cell *cell)
{
    char text[BLAST_TEXT_SIZE];
    if (!row->record || row->record->kind != MINIMATE_LOG)
        cell_format(
            cell, "%s%s", is_over ? ">" : "",
            blast_number_text(text, mm_s, blast_unit(BLAST_TRAN, row->view->choices.units)));
}

static void fill_copy(const struct minimate_record *record, struct cell *cell)
{
    if (record->stored_id) {
        cell_format(cell, "stored");
    } else {
        cell_format(cell, record->problem ? "FAILED" : "NEW");
        cell->style = record->problem ? STYLE_BAD : STYLE_CAUTION;
    }
}

static void fill_verdict(const struct event_row *row, struct cell *cell)
{
    char text[EVENT_REMARK_SIZE];
    if (row->event.id) {
        cell_format(cell, "%s", stored_event_remark(text, &row->event, row->verdict));
        cell->style = row->event.false_trigger  ? STYLE_FAINT
                      : row->verdict.is_warning ? STYLE_CAUTION
                                                : outcome_style(row->verdict.overall);
    } else if (row->record && row->record->kind == MINIMATE_LOG) {
        cell_format(cell, "for %s",
                    stored_interval_length(text, minimate_time_seconds(row->record->entry.start),
                                           minimate_time_seconds(row->record->entry.stop)));
    }
}

static void fill_figure(const struct event_row *row, size_t column, struct cell *cell)
{
    const struct blast_digest *digest = &row->event.digest;
    const double level_db = blast_decibels(blast_digest_air_pa(digest));
    const char *at_least = blast_ground_is_over_range(digest) ? ">" : "";
    if (column == COLUMN_PPV)
        fill_velocity(row, blast_digest_ppv(digest), *at_least, cell);
    else if (column == COLUMN_PVS)
        fill_velocity(row, digest->pvs_mm_s, *at_least, cell);
    else if (column <= COLUMN_LONG)
        fill_velocity(row, digest->peak[column - COLUMN_TRAN],
                      digest->over_range & 1U << (column - COLUMN_TRAN), cell);
    else if (column == COLUMN_AIR && !isnan(level_db))
        cell_format(cell, "%s%.1f", digest->over_range & CHANNELS_IN_THE_AIR ? ">" : "", level_db);
    else if (column == COLUMN_SHARE && row->event.id && isfinite(row->verdict.share))
        cell_format(cell, "%s%.0f%%", at_least, 100 * row->verdict.share);
}

static void fill(const void *context, size_t index, size_t column, struct cell *cell)
{
    struct event_row *row = *(struct event_row *const *)context;
    const struct stored_event *event = &row->event;
    fetch(row, index);
    cell->style = event->false_trigger ? STYLE_FAINT : STYLE_PLAIN;
    switch (column) {
    case COLUMN_ID:
        cell_format(cell, "%lld", (long long)event->id);
        break;
    case COLUMN_TIME:
        blast_time_text(cell->text, event->time_s);
        break;
    case COLUMN_SERIAL:
        cell_format(cell, "%s", event->serial);
        break;
    case COLUMN_KEY:
        cell_format(cell, "%08x", (unsigned)event->key);
        break;
    case COLUMN_KIND:
        cell_format(cell, "%s",
                    row->record && !event->id ? minimate_kind_name(row->record->kind)
                                              : blast_kind_name(event->kind));
        break;
    case COLUMN_COPY:
        if (row->record)
            fill_copy(row->record, cell);
        break;
    case COLUMN_VERDICT:
        fill_verdict(row, cell);
        break;
    case COLUMN_SIZE:
        format_size(cell->text, sizeof cell->text, event->image_size);
        break;
    case COLUMN_PROJECT:
        cell_format(cell, "%s", *row->limits.site ? row->limits.site : event->project);
        break;
    default:
        fill_figure(row, column, cell);
    }
}

static void draw_table(struct blast_view *view, struct area area, bool on_unit)
{
    const struct column columns[EVENT_COLUMNS] = {
        [COLUMN_ID] = {"#", on_unit ? 0 : 5, 0, true, 6},
        [COLUMN_TIME] = {"Time", 19, 0, false, 0},
        [COLUMN_SERIAL] = {"Unit", on_unit ? 0 : 7, 9, false, 1},
        [COLUMN_KEY] = {"Key", 8, 0, false, on_unit ? 5 : 9},
        [COLUMN_KIND] = {"Kind", 9, 0, false, on_unit ? 2 : 5},
        [COLUMN_PPV] = {view->choices.units == BLAST_METRIC ? "PPV mm/s" : "PPV in/s", 8, 0, true,
                        0},
        [COLUMN_TRAN] = {"Tran", 7, 0, true, 8},
        [COLUMN_VERT] = {"Vert", 7, 0, true, 8},
        [COLUMN_LONG] = {"Long", 7, 0, true, 8},
        [COLUMN_PVS] = {"PVS", 7, 0, true, 7},
        [COLUMN_AIR] = {"dB(L)", 6, 0, true, 3},
        [COLUMN_SHARE] = {"Limit", 5, 0, true, 4},
        [COLUMN_COPY] = {"Copy", on_unit ? 6 : 0, 0, false, 0},
        [COLUMN_VERDICT] = {"Verdict", view->has_twins ? 24 : 18, view->has_twins ? 40 : 26, false,
                            0},
        [COLUMN_SIZE] = {"Size", 7, 0, true, 10},
        [COLUMN_PROJECT] = {view->sites.count > 0 ? "Site" : "Project", 11, 48, false,
                            on_unit ? 6 : 2},
    };
    struct event_row fetched = {.view = view, .row = SIZE_MAX};
    struct event_row *row = &fetched;
    table_draw(&view->tables[view->page], area,
               &(struct table_content){.columns = columns,
                                       .column_count = EVENT_COLUMNS,
                                       .row_count = blast_row_count(view),
                                       .fill = fill,
                                       .context = &row});
}

void blast_draw_records(struct blast_view *view, struct area area)
{
    draw_table(view, area, true);
}

void blast_draw_events(struct blast_view *view, struct area area)
{
    draw_table(view, area, false);
}
