/* The Devices pane: each link's state, counters and last error, and a live log. */
#include "ui/connect.h"

#include "src/base/clock.h"
#include "src/device/drivers.h"
#include "ui/doctor.h"
#include "ui/widgets/advice.h"
#include "ui/widgets/filter.h"
#include "ui/widgets/table.h"

#include <inttypes.h>

struct devices_view {
    struct shell *shell;
    struct app *app;
    size_t count;
    struct table table;
    char filter[FIELD_SIZE];
    bool frozen;
    struct device_log_line log[DEVICE_LOG_LINES]; /* the lines that match, newest first */
    size_t log_count;
    struct doctor_view doctor;
};

enum {
    DEVICE,
    LINK,
    STATE,
    MESSAGES,
    REJECTED,
    RECEIVED,
    SENT,
    CONNECTS
};

static const struct column columns[] = {
    [DEVICE] = {.title = "Device", .width = 10},
    [LINK] = {.title = "Link", .width = 20, .max_width = 70},
    [STATE] = {.title = "State", .width = 12},
    [MESSAGES] = {.title = "Messages", .width = 8, .right_aligned = true},
    [REJECTED] = {.title = "Bad", .width = 5, .right_aligned = true},
    [RECEIVED] = {.title = "In", .width = 6, .right_aligned = true, .dispensable = 1},
    [SENT] = {.title = "Out", .width = 6, .right_aligned = true, .dispensable = 2},
    [CONNECTS] = {.title = "Connects", .width = 8, .right_aligned = true, .dispensable = 3},
};

static void fill(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct devices_view *view = context;
    const struct device *device = shell_device(view->shell, drivers[row]);
    const struct link_status *status = device->link ? link_status(device->link) : NULL;
    char address[ADDRESS_SIZE];
    struct error trouble;
    if (column == DEVICE) {
        cell_format(cell, "%s", device->driver->title);
    } else if (column == STATE) {
        cell_format(cell, "%s", device_state_name(device));
        cell->style = device_trouble(device, &trouble) ? STYLE_BAD : STYLE_PLAIN;
    } else if (!status) {
        return;
    } else if (column == LINK) {
        cell_format(cell, "%s", address_format(address, &status->address));
    } else if (column == RECEIVED || column == SENT) {
        format_size(cell->text, sizeof cell->text,
                    column == SENT ? status->bytes_out : status->bytes_in);
    } else if (column == CONNECTS) {
        cell_format(cell, "%u", status->opens);
    } else {
        cell_format(cell, "%" PRIu64, column == MESSAGES ? device->messages : device->rejected);
    }
}

static struct device *selected(const struct devices_view *view)
{
    return shell_device(view->shell, drivers[view->table.cursor]);
}

static int draw_health(struct area area, const struct device *device)
{
    struct error trouble;
    if (!device->link)
        return draw_wrapped(area, STYLE_PLAIN, device->driver->advice);
    if (device_trouble(device, &trouble))
        return draw_wrapped(area, STYLE_BAD, trouble.text);
    const char *last = link_status(device->link)->problem.text;
    error_set(&trouble, "Last error: %s", *last ? last : "none");
    return draw_wrapped(area, STYLE_FAINT, trouble.text);
}

static void collect_log(struct devices_view *view, const struct device *device)
{
    view->log_count = 0;
    for (uint64_t age = 1; age <= device->logged && age <= DEVICE_LOG_LINES; age++) {
        const struct device_log_line *line =
            &device->log[(device->logged - age) % DEVICE_LOG_LINES];
        if (text_matches(line->text, view->filter))
            view->log[view->log_count++] = *line;
    }
}

static void draw_log(const struct devices_view *view, struct area area)
{
    int rows = view->log_count < (size_t)area.height ? (int)view->log_count : area.height;
    for (int row = 0; row < rows; row++) {
        const struct device_log_line *line = &view->log[rows - 1 - row];
        char time[TIME_TEXT_SIZE];
        int column =
            draw_text(area, row, 1, STYLE_FAINT, format_date(time, "%H:%M:%S", line->wall_us));
        draw_text(area, row, column + 2, STYLE_PLAIN, line->text);
    }
}

static void draw(void *state, struct area area)
{
    struct devices_view *view = state;
    if (view->doctor.exam) {
        doctor_draw(&view->doctor, area);
        return;
    }
    table_draw(&view->table, area_take_top(&area, (int)view->count + 2),
               &(struct table_content){columns, COUNT_OF(columns), view->count, fill, view, false});
    const struct device *device = selected(view);
    area_take_top(&area, draw_health(area_inset(area, 0, 1), device));

    char title[128];
    text_format(title, sizeof title, "%s log%s", device->driver->title,
                view->frozen ? ", paused" : "");
    draw_rule(area_take_top(&area, 1), title);
    filter_draw(&area, view->filter);
    if (!view->frozen)
        collect_log(view, device);
    if (view->log_count > 0)
        draw_log(view, area);
    else
        advice_draw(area, *view->filter ? FILTER_LEAVES_NOTHING
                                        : "The device's messages show here as they come.");
}

static void connect_selected(void *state)
{
    const struct devices_view *view = state;
    connect_open_dialog(view->shell, selected(view));
}

static void disconnect_selected(void *state)
{
    const struct devices_view *view = state;
    disconnect_open_dialog(view->shell, selected(view));
}

static void call_doctor(void *state)
{
    struct devices_view *view = state;
    doctor_open_dialog(&view->doctor, selected(view));
}

static void toggle_pause(void *state)
{
    struct devices_view *view = state;
    view->frozen = !view->frozen;
}

static void ask_filter(void *state)
{
    struct devices_view *view = state;
    view->frozen = false;
    shell_open_dialog(view->shell,
                      filter_dialog(view->filter, "Each must be in the line of the log."));
}

static void clear_filter(void *state)
{
    struct devices_view *view = state;
    view->filter[0] = '\0';
}

static void add_keys(void *state, struct key_list *list)
{
    struct devices_view *view = state;
    static const struct key_use uses[] = {
        {ACTION_DOWN, NULL, "the next device", NULL},
        {ACTION_CONNECT, "connect", "connect the device, and remember its link; also Enter",
         connect_selected},
        {ACTION_OPEN, NULL, NULL, connect_selected},
        {ACTION_DISCONNECT, "disconnect", "disconnect the device", disconnect_selected},
        {ACTION_DOCTOR, "doctor", "test what pitwall assumes of the device", call_doctor},
        {ACTION_START_PAUSE, "pause log", "hold the log still, or let it run", toggle_pause},
        {ACTION_FILTER, "filter", "show only log lines with certain words", ask_filter},
        {ACTION_BACK, NULL, NULL, clear_filter},
        {0},
    };
    if (view->doctor.exam)
        doctor_add_keys(&view->doctor, list);
    else
        key_list_add(list, uses);
}

static bool step(void *state, enum action action)
{
    struct devices_view *view = state;
    if (view->doctor.exam)
        return doctor_step(&view->doctor, action);
    const bool has_moved = table_move(&view->table, action, view->count);
    view->frozen &= !has_moved;
    return has_moved;
}

static void start(void *state, struct shell *shell)
{
    struct devices_view *view = state;
    view->shell = view->doctor.shell = shell;
    view->app = shell_app(shell);
    while (drivers[view->count])
        view->count++;
    for (size_t i = view->count; i-- > 0;)
        if (shell_device(view->shell, drivers[i])->link)
            view->table.cursor = i;
}

static void stop(void *state)
{
    doctor_close(&((struct devices_view *)state)->doctor);
}

const struct pane devices_pane = {
    .key = '5',
    .title = "Devices",
    .topics = TOPIC_DEVICES,
    .state_size = sizeof(struct devices_view),
    .start = start,
    .stop = stop,
    .draw = draw,
    .add_keys = add_keys,
    .step = step,
};
