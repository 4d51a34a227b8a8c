/* The Blast pane: what the keys do. */
#include "ui/blast/view.h"

#include "src/settings/blast.h"
#include "ui/connect.h"
#include "ui/widgets/views.h"

static void draw(void *state, struct area area)
{
    struct blast_view *view = state;
    blast_list_stored(view);
    blast_list_records(view);
    event_view_read_marks(&view->event_view);
    blast_draw_page(view, area);
}

static void clear_filter(void *state)
{
    struct blast_view *view = state;
    view->filter = (struct event_filter){0};
    memset(view->filter_text, 0, sizeof view->filter_text);
    view->is_stale = true;
}

static void show_events_of(struct blast_view *view, const char *serial, const char *site)
{
    clear_filter(view);
    text_copy(view->filter.site, sizeof view->filter.site, site);
    text_copy(view->filter_text[FILTER_SITE], FIELD_SIZE, site);
    text_copy(view->filter.serial, sizeof view->filter.serial, serial);
    text_copy(view->filter_text[FILTER_SERIAL], FIELD_SIZE, serial);
    view->page = BLAST_PAGE_EVENTS;
    view->tables[BLAST_PAGE_EVENTS] = (struct table){0};
}

static void open_row(void *state)
{
    struct blast_view *view = state;
    const size_t row = view->tables[view->page].cursor;
    const int64_t id = blast_event_at(view, row);
    if (row >= blast_row_count(view))
        return;
    if (id) {
        /* Read it afresh if that failed before: a download may have mended the copy. */
        if (*view->event_view.problem.text)
            event_view_show_stored(&view->event_view, 0);
        event_view_show_stored(&view->event_view, id);
        view->event_view.page = EVENT_PAGE_SUMMARY;
        view->is_open = true;
    } else if (view->page == BLAST_PAGE_UNITS) {
        show_events_of(view, view->units.units[row].serial, "");
    } else if (view->page == BLAST_PAGE_CALLS) {
        show_events_of(view, view->calls.calls[row].serial, "");
    } else if (view->page == BLAST_PAGE_SITES) {
        show_events_of(view, "", view->sites.items[row].name);
    } else if (view->page == BLAST_PAGE_UNIT && blast_record_at(view, row)->kind == MINIMATE_LOG) {
        app_notice(view->app, NOTICE_INFO,
                   "That is a stretch of monitoring, with nothing to open.");
    } else if (view->page == BLAST_PAGE_UNIT) {
        app_notice(view->app, NOTICE_INFO, "That event is only on the unit; %s downloads it.",
                   action_key_name(ACTION_DOWNLOAD));
    }
}

/* Opens the nearest event below (1) or above (-1) in the list. */
static void step_event(struct blast_view *view, int direction)
{
    struct table *table = &view->tables[view->page];
    for (size_t row = table->cursor + direction;
         view->event_view.source.id && row < blast_row_count(view); row += direction) {
        if (blast_event_at(view, row)) {
            table->cursor = row;
            event_view_show_stored(&view->event_view, blast_event_at(view, row));
            return;
        }
    }
}

static void toggle_flag(void *state)
{
    struct blast_view *view = state;
    const int64_t id = view->is_open ? view->event_view.source.id
                                     : blast_event_at(view, view->tables[view->page].cursor);
    struct stored_event event;
    struct error error = {"Only a stored event can be flagged as a false trigger."};
    if (id == 0 || !events_get(view->app->store, id, &event, &error) ||
        !events_flag(view->app->store, id, !event.false_trigger, &error)) {
        app_notice(view->app, NOTICE_WARNING, "%s", error.text);
        return;
    }
    event_view_read_marks(&view->event_view);
    view->is_stale |= view->filter.flags != FLAGS_ANY;
}

static void connect_unit(void *state)
{
    struct blast_view *view = state;
    view->page = BLAST_PAGE_UNIT;
    view->is_open = false;
    connect_open_dialog(view->shell, view->device);
}

static void download(void *state)
{
    blast_begin_task(state, MINIMATE_DOWNLOAD);
}

static void refresh_unit(void *state)
{
    blast_begin_task(state, MINIMATE_REFRESH);
}

static void cancel(void *state)
{
    struct blast_view *view = state;
    if (view->import)
        event_import_cancel(view->import);
    else
        task_cancel(view->device->task);
}

static void disconnect_unit(void *state)
{
    struct blast_view *view = state;
    disconnect_open_dialog(view->shell, view->device);
}

static void close_event(void *state)
{
    struct blast_view *view = state;
    view->is_open = false;
    zoom_handle(&view->event_view.time, ACTION_ZOOM_WHOLE, 1);
}

static bool step(void *state, enum action action)
{
    struct blast_view *view = state;
    const int earlier =
        view->page == BLAST_PAGE_EVENTS && view->order == EVENTS_OLDEST_FIRST ? -1 : 1;
    if (view->is_open && (action == ACTION_EARLIER || action == ACTION_LATER))
        step_event(view, action == ACTION_EARLIER ? earlier : -earlier);
    else if (view->is_open)
        return event_view_move(&view->event_view, action);
    else if (views_is_step(action))
        view->page = views_step((int)view->page, BLAST_PAGES, action);
    else
        return page_step(blast_pages[view->page], view, action);
    return true;
}

static void before_key(void *state)
{
    struct blast_view *view = state;
    if (view->is_stale)
        blast_list_stored(view);
    blast_list_records(view);
}

static const struct key_use connect_keys[] = {CONNECT_KEYS(connect_unit, disconnect_unit), {0}};

static const struct key_use event_keys[] = {
    {ACTION_EXPORT, "export", "write the event as PDF, CSV, JSON or Blastware ASCII",
     blast_ask_export},
    {ACTION_BACK, "back", "back to the list", close_event},
    {ACTION_RULES, "limits", "choose the standard, the site's limits and the units",
     blast_ask_limits},
    {ACTION_LEAVE_OUT, "false trigger", "flag the event as a false trigger, or clear the flag",
     toggle_flag},
    {ACTION_EDIT, NULL, "enter the distance and the charge", blast_ask_firing},
    {ACTION_EARLIER, "earlier", "the event before, in the list", NULL},
    {ACTION_LATER, NULL, "the event after", NULL},
    {0},
};

static const struct key_use bank_keys[] = {
    {ACTION_DOWN, "geophone", "plot the other geophone and its microphone", NULL}, {0}};

static const struct key_use unit_keys[] = {
    {ACTION_DOWNLOAD, "download", "store all that is new on the unit", download},
    {ACTION_ERASE, "erase", "clear the unit, once every record has a verified copy",
     blast_ask_erase},
    {ACTION_START_PAUSE, "start/stop", "start or stop monitoring", blast_ask_monitoring},
    {ACTION_MORE, "more", "channel test, setup backup and more", blast_ask_more},
    {ACTION_REFRESH, "refresh", "read the unit's status, setup and list again", refresh_unit},
    {ACTION_EDIT, NULL, "change the unit's notes, levels, sample rate or record time",
     blast_ask_setup},
    {ACTION_ABORT, NULL, "cancel what is under way", cancel},
    {0},
};

static const struct key_use opening_keys[] = {
    {ACTION_OPEN, "open", "open the event, or list the unit's events", open_row}, {0}};

static const struct key_use setup_keys[] = {
    {ACTION_EDIT, "edit", "change the unit's notes, levels, sample rate or record time",
     blast_ask_setup},
    {0}};

static const struct key_use list_keys[] = {
    {ACTION_EXPORT, "export", "write the event or the list to a file", blast_ask_export},
    {ACTION_FILTER, "filter", "show only some unit, dates, levels, words or flag",
     blast_ask_filter},
    {ACTION_BACK, NULL, NULL, clear_filter},
    {0},
};

static const struct key_use event_list_keys[] = {
    {ACTION_SORT, "sort", "choose the order of the stored events", blast_ask_order},
    {ACTION_RULES, "limits", "choose the standard, the site's limits and the units",
     blast_ask_limits},
    {ACTION_LEAVE_OUT, "false trigger", "flag the event as a false trigger, or clear the flag",
     toggle_flag},
    {0},
};

static const struct key_use file_keys[] = {{ACTION_IMPORT, "open file",
                                            "open a Blastware file, or import a folder of them",
                                            blast_ask_file},
                                           {0}};

static const struct key_use import_keys[] = {
    {ACTION_ABORT, "cancel", "end the import; what is stored stays", cancel}, {0}};
static const struct key_use firing_keys[] = {
    {ACTION_EDIT, NULL, "enter the event's distance and charge", blast_ask_firing}, {0}};
static const struct key_use new_site_keys[] = {
    {ACTION_NAME, "new", "add a site", blast_ask_new_site}, {0}};

static const struct key_use site_keys[] = {
    {ACTION_MARK, "deploy", "place a unit at the site", blast_ask_deployment},
    {ACTION_EDIT, "limits", "change the site's name and limits", blast_ask_site_limits},
    {ACTION_EXPORT, "report", "write the site's report for a period", blast_ask_site_report},
    {ACTION_MORE, "more", "estimate a charge, withdraw a unit, or remove the site",
     blast_ask_site_more},
    {ACTION_OPEN, "events", "list the site's events", open_row},
    {0},
};

static void add_list_keys(const struct blast_view *view, struct key_list *list)
{
    const bool has_unit = view->device->link && *minimate_unit(view->device)->serial;
    const bool has_rows = view->page != BLAST_PAGE_SETUP && blast_row_count(view) > 0;
    if (view->import)
        key_list_add(list, import_keys);
    if (view->page == BLAST_PAGE_SITES) {
        key_list_add(list, new_site_keys);
        if (has_rows)
            key_list_add(list, site_keys);
        return;
    }
    if (view->page == BLAST_PAGE_EVENTS && has_rows)
        key_list_add_without_hints(list, firing_keys);
    if (!has_unit)
        key_list_add(list, connect_keys);
    if (has_rows && view->page != BLAST_PAGE_INTERVALS)
        key_list_add(list, opening_keys);
    if (has_unit && view->page == BLAST_PAGE_SETUP)
        key_list_add(list, setup_keys);
    if (has_rows && view->page != BLAST_PAGE_UNIT)
        key_list_add(list, list_keys);
    if (has_rows && view->page == BLAST_PAGE_EVENTS)
        key_list_add(list, event_list_keys);
    /* Among the rows of many units, these would seem to be for the one selected. */
    if (has_unit)
        (view->page == BLAST_PAGE_UNITS ? key_list_add_without_hints : key_list_add)(list,
                                                                                     unit_keys);
    (has_rows ? key_list_add : key_list_add_without_hints)(list, list_keys);
    (has_rows && view->page == BLAST_PAGE_UNIT ? key_list_add
                                               : key_list_add_without_hints)(list, event_list_keys);
    key_list_add(list, file_keys);
}

static void add_keys(void *state, struct key_list *list)
{
    struct blast_view *view = state;
    key_list_add(list, views_keys);
    if (view->is_open) {
        if (event_view_plots_one_of_two_banks(&view->event_view))
            key_list_add(list, bank_keys);
        if (view->event_view.page == EVENT_PAGE_TRACES ||
            view->event_view.page == EVENT_PAGE_SPECTRUM)
            key_list_add(list, zoom_keys);
        key_list_add(list, event_keys);
        key_list_add_without_hints(list, zoom_keys);
    } else {
        add_list_keys(view, list);
    }
    key_list_add_without_hints(list, unit_keys);
    key_list_add_without_hints(list, file_keys);
    key_list_add_without_hints(list, connect_keys);
}

static void badge(struct hub *hub, char *out, size_t size)
{
    const size_t count = minimate_new_count(hub_device(hub, &minimate_driver));
    if (count > 0)
        text_format(out, size, "%zu new", count);
}

static void start(void *state, struct shell *shell)
{
    struct blast_view *view = state;
    struct error error;
    view->shell = shell;
    view->app = view->event_view.app = shell_app(shell);
    view->device = shell_device(view->shell, &minimate_driver);
    view->event_view.choices = &view->choices;
    view->event_view.sites = &view->sites;
    if (!blast_choices_read(&view->choices, view->app->settings, &error))
        app_notice(view->app, NOTICE_WARNING, "%s", error.text);
    view->is_stale = true;
    blast_list_stored(view);
    if (!view->device->link &&
        (view->events.count > 0 || view->is_listing || minimate_listening(view->device)))
        view->page = BLAST_PAGE_EVENTS;
}

static void stop(void *state)
{
    struct blast_view *view = state;
    event_import_join(view->import);
    blast_finish_recheck(view);
    sites_free(&view->sites);
    free(view->plan.points);
    event_view_close(&view->event_view);
    free(view->records.ids);
    blast_free_stored(view);
}

const struct pane blast_pane = {
    .key = '4',
    .title = "Blast",
    .topics = TOPIC_BLAST,
    .drivers = (const char *const[]){"minimate", NULL},
    .state_size = sizeof(struct blast_view),
    .start = start,
    .stop = stop,
    .draw = draw,
    .add_keys = add_keys,
    .step = step,
    .before_key = before_key,
    .badge = badge,
};
