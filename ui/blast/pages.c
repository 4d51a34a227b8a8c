/* The Blast pane around its lists: the unit's banner, the names of the views, what an empty one
 * says, and a preview of the selected event where there is room. */
#include "ui/blast/view.h"

#include "src/base/clock.h"
#include "ui/widgets/advice.h"
#include "ui/widgets/filter.h"
#include "ui/widgets/progress.h"
#include "ui/widgets/views.h"

enum {
    PREVIEW_ROWS = 9,
    TALL_ROWS = 34
};

static int draw_unit(const struct blast_view *view, struct area line)
{
    const struct minimate_unit *unit = minimate_unit(view->device);
    const struct minimate_status *status = &unit->status;
    char size[BLAST_TEXT_SIZE], drift[BLAST_TEXT_SIZE], time[TIME_TEXT_SIZE];
    int column = draw_text(line, 0, 1, STYLE_STRONG, unit->serial) + 1;
    if (!view->device->link || link_status(view->device->link)->state == LINK_WAITING)
        return draw_text(line, 0, column, STYLE_CAUTION, "is not connected now");
    column =
        draw_text(line, 0, column, status->is_monitoring ? STYLE_BANNER_GOOD : STYLE_BANNER_CAUTION,
                  status->is_monitoring ? " MONITORING " : " IDLE ");
    column = draw_format(line, 0, column + 1, STYLE_PLAIN, "%.2f V  %s free  clock %s",
                         status->battery_v, format_size(size, sizeof size, status->memory_free),
                         blast_drift_text(drift, status->clock, unit->drift_s));
    if (*unit->gap)
        column = draw_text(line, 0, column + 2, STYLE_BANNER_CAUTION, " LIST NOT WHOLE ");
    /* A modem's line is hung up between tasks. */
    if (!view->device->is_open)
        column = draw_format(line, 0, column + 2, STYLE_FAINT, "as of %s",
                             format_date(time, "%H:%M", unit->contact_us));
    return column;
}

static void draw_banner(const struct blast_view *view, struct area line)
{
    const struct task *task = view->device->task;
    const char *listening = minimate_listening(view->device);
    const size_t calls = minimate_calls_in_progress(view->device);
    int column;
    if (*minimate_unit(view->device)->serial)
        column = draw_unit(view, line);
    else if (view->device->link)
        column = draw_format(line, 0, 1, STYLE_CAUTION, "No unit has answered yet");
    else
        column = draw_text(line, 0, 1, STYLE_FAINT, "No unit is connected");
    if (task->kind != MINIMATE_IDLE)
        column = draw_format(line, 0, column + 2, STYLE_KEY, "%s...", task->doing);
    if (calls > 0)
        draw_format(line, 0, column + 2, STYLE_KEY, "%zu call%s in progress", calls, plural(calls));
    else if (listening)
        draw_format(line, 0, column + 2, STYLE_FAINT, "taking calls on %s", listening);
}

static void draw_views(const struct blast_view *view, struct area *area)
{
    views_draw(area, &(struct views){blast_pages, BLAST_PAGES, (int)view->page,
                                     view->page > BLAST_PAGE_EVENTS ? NULL
                                     : view->sites.deployment_count > 0 && !view->choices.flagged
                                         ? "limits by site"
                                         : view->choices.limits.name,
                                     STYLE_FAINT});
}

static void draw_selection(const struct blast_view *view, struct area *area)
{
    static const char *const labels[FILTER_FIELDS] = {"matching", "unit", "since",
                                                      "until",    "at",   "at least"};
    static const char *const flags[] = {"", ", false triggers only", ", no false triggers"};
    char text[FIELD_SIZE];
    if (view->page != BLAST_PAGE_UNITS && view->page < BLAST_PAGE_SITES &&
        blast_is_filtered(view)) {
        text_format(text, sizeof text, "%zu found%s", blast_row_count(view),
                    flags[view->filter.flags]);
        for (int field = 0; field < FILTER_FIELDS; field++)
            if (*view->filter_text[field])
                text_append(text, sizeof text, ", %s %s", labels[field], view->filter_text[field]);
        filter_draw(area, text);
    }
    if (view->page == BLAST_PAGE_EVENTS && view->order != EVENTS_NEWEST_FIRST)
        draw_rule(area_take_top(area, 1), blast_order_names[view->order]);
}

static void explain_no_unit(const struct blast_view *view, char *out, size_t size)
{
    const struct task *task = view->device->task;
    struct error trouble;
    if (!view->device->link)
        text_format(
            out, size,
            "%s\n\nPress c to connect a MiniMate Plus.\nPress i to open a Blastware export.",
            minimate_driver.advice);
    else if (device_trouble(view->device, &trouble))
        text_copy(out, size, trouble.text);
    else if (task->kind != MINIMATE_IDLE || task->ended == 0)
        text_copy(out, size,
                  "Asking the unit. One that is asleep takes up to ten seconds to wake.");
    else
        text_format(out, size, "%s\n\nPress %s to ask the unit again.",
                    task->succeeded ? "" : task->outcome.text, action_key_name(ACTION_REFRESH));
}

static void draw_empty(const struct blast_view *view, struct area area)
{
    static const char *const texts[BLAST_PAGES] = {
        [BLAST_PAGE_UNIT] = "The unit's memory is empty.",
        [BLAST_PAGE_EVENTS] =
            "No events are stored yet. Connect a unit with c, and download with D.",
        [BLAST_PAGE_INTERVALS] =
            "No monitoring intervals are stored yet. They come with a download.",
        [BLAST_PAGE_UNITS] = "No unit has been in touch yet. Connect one with c.",
        [BLAST_PAGE_CALLS] =
            "No unit has called yet. To take calls, start with --call-home HOST:PORT.",
        [BLAST_PAGE_SITES] =
            "A site has its own limits, for the units that stand there. Press n to add one.",
    };
    const struct minimate_unit *unit = minimate_unit(view->device);
    char text[2 * ERROR_SIZE];
    if (view->page == BLAST_PAGE_SETUP ||
        (view->page == BLAST_PAGE_UNIT && !unit->is_listed && unit->record_count == 0))
        explain_no_unit(view, text, sizeof text);
    else
        text_copy(text, sizeof text,
                  blast_is_filtered(view) && view->page != BLAST_PAGE_UNITS &&
                          view->page != BLAST_PAGE_SITES
                      ? FILTER_LEAVES_NOTHING
                      : texts[view->page]);
    advice_draw(area, text);
}

static void draw_preview(struct blast_view *view, struct area area)
{
    const size_t cursor = view->tables[view->page].cursor;
    const struct minimate_record *record =
        view->page == BLAST_PAGE_UNIT ? blast_record_at(view, cursor) : NULL;
    event_view_show_stored(&view->event_view, blast_event_at(view, cursor));
    if (record && record->problem)
        draw_wrapped(area_inset(area, 0, 1), STYLE_BAD, record->problem);
    else if (record && !record->stored_id)
        advice_draw(area, "This record is only on the unit; D downloads all that is new.");
    else if (record && record->kind == MINIMATE_LOG)
        advice_draw(area, "A stretch of monitoring, from the unit's log.");
    else
        event_view_draw_preview(&view->event_view, area);
}

/* A long list keeps all of a small screen. */
static void draw_events(void *state, struct area area)
{
    struct blast_view *view = state;
    const size_t wanted = blast_row_count(view) + 2;
    int rows = area.height >= TALL_ROWS ? area.height * 2 / 5 : area.height;
    if (wanted < (size_t)rows && (size_t)area.height >= wanted - 1 + PREVIEW_ROWS)
        rows = (int)wanted - ((size_t)area.height < wanted + PREVIEW_ROWS);
    (view->page == BLAST_PAGE_UNIT ? blast_draw_records
                                   : blast_draw_events)(view, area_take_top(&area, rows));
    if (area.height > 0)
        draw_preview(view, area);
}

static bool step(void *state, enum action action)
{
    struct blast_view *view = state;
    return table_move(&view->tables[view->page], action, blast_row_count(view));
}

const struct page *const blast_pages[BLAST_PAGES] = {
    [BLAST_PAGE_UNIT] = &(const struct page){"On the unit", draw_events, NULL, step},
    [BLAST_PAGE_EVENTS] = &(const struct page){"Stored", draw_events, NULL, step},
    [BLAST_PAGE_INTERVALS] = &(const struct page){"Intervals", blast_draw_intervals, NULL, step},
    [BLAST_PAGE_UNITS] = &(const struct page){"Units", blast_draw_units, NULL, step},
    [BLAST_PAGE_CALLS] = &(const struct page){"Calls", blast_draw_calls, NULL, step},
    [BLAST_PAGE_SETUP] = &(const struct page){"Setup", blast_draw_setup, NULL, step},
    [BLAST_PAGE_SITES] = &(const struct page){"Sites", blast_draw_sites, NULL, step},
};

void blast_draw_page(struct blast_view *view, struct area area)
{
    const struct minimate_unit *unit = minimate_unit(view->device);
    progress_draw(&area, view->import ? event_import_progress(view->import)
                                      : &view->device->task->progress);
    if (view->is_open) {
        event_view_draw(&view->event_view, area);
        return;
    }
    draw_banner(view, area_take_top(&area, 1));
    draw_views(view, &area);
    draw_selection(view, &area);
    if (view->page == BLAST_PAGE_SETUP ? unit->has_info || unit->has_test
                                       : blast_row_count(view) > 0)
        blast_pages[view->page]->draw(view, area);
    else
        draw_empty(view, area);
}
