/* The Blast pane: what the keys do. */
#include "ui/blast/view.h"

#include "src/device/blast_settings.h"
#include "ui/connect.h"

static void draw(void *state, struct area area)
{
    blast_list_stored(state);
    blast_list_records(state);
    blast_draw_page(state, area);
}

static void clear_filter(struct blast_view *view)
{
    view->filter = (struct event_filter){0};
    memset(view->filter_text, 0, sizeof view->filter_text);
    view->is_stale = true;
}

static void show_events_of(struct blast_view *view, const char *serial)
{
    clear_filter(view);
    text_copy(view->filter.serial, sizeof view->filter.serial, serial);
    text_copy(view->filter_text[FILTER_SERIAL], FIELD_SIZE, serial);
    view->page = BLAST_PAGE_EVENTS;
    view->tables[BLAST_PAGE_EVENTS] = (struct table){0};
}

static void open_row(struct blast_view *view)
{
    const size_t row = view->tables[view->page].cursor;
    const int64_t id = blast_event_at(view, row);
    if (row >= blast_row_count(view))
        return;
    if (id) {
        /* Read it afresh if that failed before: a download may have mended the copy. */
        if (*view->sheet.problem.text)
            sheet_show_stored(&view->sheet, 0);
        sheet_show_stored(&view->sheet, id);
        view->sheet.page = SHEET_SUMMARY;
        view->is_open = true;
    } else if (view->page == BLAST_PAGE_UNITS) {
        show_events_of(view, view->units.units[row].serial);
    } else if (view->page == BLAST_PAGE_CALLS) {
        show_events_of(view, view->calls.calls[row].serial);
    } else if (view->page == BLAST_PAGE_UNIT && blast_record_at(view, row)->kind == MINIMATE_LOG) {
        hub_notice(view->hub, NOTICE_INFO,
                   "That is a stretch of monitoring, with nothing to open.");
    } else if (view->page == BLAST_PAGE_UNIT) {
        hub_notice(view->hub, NOTICE_INFO, "That event is only on the unit; %s downloads it.",
                   action_key_name(ACTION_DOWNLOAD));
    }
}

/* Opens the nearest event below (1) or above (-1) in the list. */
static void step_event(struct blast_view *view, int direction)
{
    struct table *table = &view->tables[view->page];
    for (size_t row = table->cursor + direction;
         view->sheet.source.id && row < blast_row_count(view); row += direction) {
        if (blast_event_at(view, row)) {
            table->cursor = row;
            sheet_show_stored(&view->sheet, blast_event_at(view, row));
            return;
        }
    }
}

static void toggle_flag(struct blast_view *view)
{
    struct event_source *source = &view->sheet.source;
    const int64_t id =
        view->is_open ? source->id : blast_event_at(view, view->tables[view->page].cursor);
    struct stored_event event;
    struct error error = {"Only a stored event can be flagged as a false trigger."};
    if (id == 0 || !events_get(view->hub->store, id, &event, &error) ||
        !events_flag(view->hub->store, id, !event.false_trigger, &error)) {
        hub_notice(view->hub, NOTICE_WARNING, "%s", error.text);
        return;
    }
    if (source->id == id) {
        source->false_trigger = !event.false_trigger;
        sheet_judge(&view->sheet);
    }
    view->is_stale |= view->filter.flags != FLAGS_ANY;
}

static void connect_unit(struct blast_view *view)
{
    view->page = BLAST_PAGE_UNIT;
    view->is_open = false;
    connect_open_dialog(view->shell, view->device);
}

static void download(struct blast_view *view)
{
    blast_begin_task(view, MINIMATE_DOWNLOAD);
}

static void refresh_unit(struct blast_view *view)
{
    blast_begin_task(view, MINIMATE_REFRESH);
}

static void cancel(struct blast_view *view)
{
    minimate_cancel(view->device);
}

static void hang_up(struct blast_view *view)
{
    device_disconnect(view->device);
}

static bool handle_anywhere(struct blast_view *view, enum action action)
{
    static const struct {
        enum action action;
        void (*run)(struct blast_view *view);
    } commands[] = {
        {ACTION_CONNECT, connect_unit},
        {ACTION_DISCONNECT, hang_up},
        {ACTION_DOWNLOAD, download},
        {ACTION_REFRESH, refresh_unit},
        {ACTION_ABORT, cancel},
        {ACTION_ERASE, blast_ask_erase},
        {ACTION_START_PAUSE, blast_ask_monitoring},
        {ACTION_EDIT, blast_ask_setup},
        {ACTION_MORE, blast_ask_more},
        {ACTION_RULES, blast_ask_limits},
        {ACTION_EXPORT, blast_ask_export},
        {ACTION_IMPORT, blast_ask_file},
        {ACTION_LEAVE_OUT, toggle_flag},
    };
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (commands[i].action == action) {
            commands[i].run(view);
            return true;
        }
    }
    return false;
}

static bool handle_in_event(struct blast_view *view, enum action action)
{
    const int earlier =
        view->page == BLAST_PAGE_EVENTS && view->order == EVENTS_OLDEST_FIRST ? -1 : 1;
    if (action == ACTION_EARLIER || action == ACTION_LATER) {
        step_event(view, action == ACTION_EARLIER ? earlier : -earlier);
        return true;
    }
    if (action == ACTION_BACK) {
        view->is_open = false;
        zoom_handle(&view->sheet.time, ACTION_ZOOM_WHOLE, 1);
    }
    return sheet_handle(&view->sheet, action);
}

static bool handle_in_list(struct blast_view *view, enum action action)
{
    switch (action) {
    case ACTION_NEXT_VIEW:
    case ACTION_RIGHT:
        view->page = (view->page + 1) % BLAST_PAGES;
        return true;
    case ACTION_PREVIOUS_VIEW:
    case ACTION_LEFT:
        view->page = (view->page + BLAST_PAGES - 1) % BLAST_PAGES;
        return true;
    case ACTION_OPEN:
        open_row(view);
        return true;
    case ACTION_FILTER:
        blast_ask_filter(view);
        return true;
    case ACTION_SORT:
        view->page = BLAST_PAGE_EVENTS;
        view->order = (view->order + 1) % EVENT_ORDERS;
        view->tables[BLAST_PAGE_EVENTS] = (struct table){0};
        view->is_stale = true;
        return true;
    case ACTION_BACK:
        clear_filter(view);
        return false; /* the shell clears its message too */
    default:
        return table_move(&view->tables[view->page], action, blast_row_count(view));
    }
}

static bool handle(void *state, enum action action)
{
    struct blast_view *view = state;
    /* Keys can come faster than frames. */
    if (view->is_stale)
        blast_list_stored(view);
    blast_list_records(view);
    return handle_anywhere(view, action) ||
           (view->is_open ? handle_in_event : handle_in_list)(view, action);
}

static const struct key_use *keys(const void *state)
{
    static const struct key_use in_event[] = {
        {ACTION_NEXT_VIEW, "view", "summary, traces, spectrum or compliance chart"},
        {ACTION_ZOOM_IN, "zoom", "zoom in on the cursor"},
        {ACTION_EXPORT, "export", "write the event as PDF, CSV, JSON or Blastware ASCII"},
        {ACTION_RULES, "limits", "choose the standard, the site's limits and the units"},
        {ACTION_LEAVE_OUT, "false trigger", "flag the event as a false trigger, or clear the flag"},
        {ACTION_BACK, "back", "back to the list"},
        {ACTION_EARLIER, "earlier", "the event before, in the list"},
        {ACTION_LATER, NULL, "the event after"},
        {ACTION_LEFT, NULL, "move the cursor, a column of | marks; the column of : is the trigger"},
        {ACTION_RIGHT, NULL, "move the cursor right"},
        {ACTION_JUMP_LEFT, NULL, "jump left"},
        {ACTION_JUMP_RIGHT, NULL, "jump right"},
        {ACTION_ZOOM_OUT, NULL, "zoom out"},
        {ACTION_ZOOM_WHOLE, NULL, "show the whole record"},
        {ACTION_PREVIOUS_VIEW, NULL, "previous view"},
        {0},
    };
    static const struct key_use in_list[] = {
        {ACTION_CONNECT, "connect", "connect a unit by cable or modem, and remember it"},
        {ACTION_OPEN, "open", "open the event, or list the unit's events"},
        {ACTION_DOWNLOAD, "download", "store all that is new on the unit"},
        {ACTION_ERASE, "erase", "clear the unit, once every record has a verified copy"},
        {ACTION_NEXT_VIEW, "view", "next list; Left and Right do the same"},
        {ACTION_FILTER, "filter", "by unit, date, level, words or flag; Esc shows all again"},
        {ACTION_START_PAUSE, "start/stop", "start or stop monitoring"},
        {ACTION_EXPORT, "export", "write the event or the list to a file"},
        {ACTION_RULES, "limits", "choose the standard, the site's limits and the units"},
        {ACTION_LEAVE_OUT, "false trigger", "flag the event as a false trigger, or clear the flag"},
        {ACTION_MORE, "more", "channel test, setup backup and more"},
        {ACTION_REFRESH, "refresh", "read the unit's status, setup and list again"},
        {ACTION_SORT, "sort", "stored events: newest, oldest or largest first"},
        {ACTION_IMPORT, "file", "open a Blastware export or an event file"},
        {ACTION_EDIT, NULL, "change the unit's notes, levels, sample rate or record time"},
        {ACTION_ABORT, NULL, "cancel what the unit is being asked"},
        {ACTION_DISCONNECT, NULL, "hang up"},
        {ACTION_PREVIOUS_VIEW, NULL, "previous list"},
        {0},
    };
    const struct blast_view *view = state;
    const bool has_unit = view->device->link && *minimate_unit(view->device)->serial;
    return view->is_open ? in_event : in_list + has_unit;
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
    view->hub = view->sheet.hub = shell_hub(shell);
    view->device = hub_device(view->hub, &minimate_driver);
    view->sheet.choices = &view->choices;
    if (!blast_choices_read(&view->choices, view->hub->settings, &error))
        hub_notice(view->hub, NOTICE_WARNING, "%s", error.text);
    view->is_stale = true;
    blast_list_stored(view);
    if (!view->device->link && (view->events.count > 0 || minimate_listening(view->device)))
        view->page = BLAST_PAGE_EVENTS;
}

static void stop(void *state)
{
    struct blast_view *view = state;
    blast_finish_export(view);
    sheet_close(&view->sheet);
    free(view->records.ids);
    free(view->events.ids);
    free(view->intervals.ids);
    free(view->units.units);
    free(view->calls.calls);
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
    .handle = handle,
    .keys = keys,
    .badge = badge,
};
