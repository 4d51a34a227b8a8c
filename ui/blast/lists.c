/* Which rows the Blast pane's lists have, kept up to date with the unit. */
#include "ui/blast/view.h"

#include "proto/blast/layout.h"

#include <math.h>
#include <strings.h>

double blast_record_ppv_mm_s(const struct minimate_record *record)
{
    const float *peaks = record->summary.peak_in_s;
    return record->kind == MINIMATE_LOG ? NAN
                                        : fmaxf(peaks[0], fmaxf(peaks[1], peaks[2])) * MM_PER_INCH;
}

/* Its summary does not say which range was in force, so a peak at the top of either may be over. */
static bool may_be_over_range(const struct minimate_record *record)
{
    const double counts = blast_record_ppv_mm_s(record) / MM_PER_INCH / SENSITIVE_STEP_IN_S;
    return (counts > FULL_SCALE_COUNTS - 1 && counts < 1.03 * FULL_SCALE_COUNTS) ||
           counts * SENSITIVE_STEP_IN_S / NORMAL_STEP_IN_S > FULL_SCALE_COUNTS - 1;
}

static bool record_passes(const struct blast_view *view, const struct minimate_record *record)
{
    const struct event_filter *filter = &view->filter;
    const char *serial = minimate_unit(view->device)->serial;
    struct stored_event event = {0};
    char words[FIELD_SIZE];
    if (filter->flags != FLAGS_ANY && record->kind != MINIMATE_LOG)
        events_get(view->app->store, record->stored_id, &event, NULL);
    text_format(words, sizeof words, "%s %s %s", serial, minimate_kind_name(record->kind),
                record->summary.project);
    const struct blast_limits limits =
        sites_limits(&view->sites, &view->choices, serial, minimate_time_seconds(record->time));
    return (!*filter->site || strcasecmp(filter->site, limits.site) == 0) &&
           (!*filter->serial || strcasecmp(filter->serial, serial) == 0) &&
           (filter->flags == FLAGS_ANY ||
            event.false_trigger == (filter->flags == FLAGS_FALSE_TRIGGERS)) &&
           event_filter_passes(filter, minimate_time_seconds(record->time),
                               may_be_over_range(record) ? INFINITY
                                                         : blast_record_ppv_mm_s(record)) &&
           text_matches(words, filter->words);
}

/* A log entry is written when monitoring ends, so the unit's own order is not that of time. */
static int newest_first(const void *left, const void *right, void *records)
{
    const int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    const int64_t a_s = minimate_time_seconds(((const struct minimate_record *)records)[a].time);
    const int64_t b_s = minimate_time_seconds(((const struct minimate_record *)records)[b].time);
    return a_s != b_s ? (a_s < b_s) - (a_s > b_s) : (a < b) - (a > b);
}

int64_t blast_row_to_keep(const struct blast_view *view, const struct table *table,
                          const struct id_list *list)
{
    return (table->cursor > 0 || view->is_open) && table->cursor < list->count
               ? list->ids[table->cursor]
               : -1;
}

void blast_find_row(struct table *table, const struct id_list *list, int64_t id)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->ids[i] == id)
            table->cursor = i;
    if (table->cursor >= list->count)
        table->cursor = list->count - (list->count > 0);
}

void blast_list_records(struct blast_view *view)
{
    const struct minimate_unit *unit = minimate_unit(view->device);
    struct id_list *list = &view->records;
    const int64_t kept = blast_row_to_keep(view, &view->tables[BLAST_PAGE_UNIT], list);
    list->ids = xgrow(list->ids, &list->capacity, unit->record_count + 1, sizeof *list->ids);
    list->count = 0;
    for (size_t i = 0; i < unit->record_count; i++)
        if (!blast_is_filtered(view) || record_passes(view, &unit->records[i]))
            list->ids[list->count++] = (int64_t)i;
    qsort_r(list->ids, list->count, sizeof *list->ids, newest_first, unit->records);
    blast_find_row(&view->tables[BLAST_PAGE_UNIT], list, kept);
}

size_t blast_row_count(const struct blast_view *view)
{
    const size_t counts[BLAST_PAGES] = {
        [BLAST_PAGE_UNIT] = view->records.count,        [BLAST_PAGE_EVENTS] = view->events.count,
        [BLAST_PAGE_INTERVALS] = view->intervals.count, [BLAST_PAGE_UNITS] = view->units.count,
        [BLAST_PAGE_CALLS] = view->calls.count,         [BLAST_PAGE_SETUP] = view->setup_rows,
        [BLAST_PAGE_SITES] = view->sites.count,
    };
    return counts[view->page];
}

const struct minimate_record *blast_record_at(const struct blast_view *view, size_t row)
{
    const struct minimate_unit *unit = minimate_unit(view->device);
    if (row >= view->records.count || (size_t)view->records.ids[row] >= unit->record_count)
        return NULL;
    return &unit->records[view->records.ids[row]];
}

int64_t blast_event_at(const struct blast_view *view, size_t row)
{
    if (view->page == BLAST_PAGE_EVENTS)
        return row < view->events.count ? view->events.ids[row] : 0;
    const struct minimate_record *record =
        view->page == BLAST_PAGE_UNIT ? blast_record_at(view, row) : NULL;
    return record && record->kind != MINIMATE_LOG ? record->stored_id : 0;
}

bool blast_is_filtered(const struct blast_view *view)
{
    bool is_filtered = view->filter.flags != FLAGS_ANY;
    for (int field = 0; field < FILTER_FIELDS; field++)
        is_filtered |= *view->filter_text[field] != '\0';
    return is_filtered;
}
