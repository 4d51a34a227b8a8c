#include "ui/shell.h"

#include "src/base/clock.h"
#include "src/link/alarm.h"
#include "src/live/saver.h"
#include "ui/bars.h"
#include "ui/help.h"
#include "ui/pages_code.h"
#include "ui/quit.h"
#include "ui/terminal.h"

#include <curses.h>
#include <inttypes.h>

#define NOTICE_US (6 * US_PER_S)
#define UNBOUND_US (3 * US_PER_S)
#define WARNING_US (20 * US_PER_S)
/* A flood of changes is drawn this often, so that drawing leaves time for the devices. A crossing
 * or a shot waits only after one of its own kind, and only as long as that took to draw. */
#define FRAME_US (4 * US_PER_MS)
#define STALL_WORTH_TELLING_US (2 * US_PER_S)

enum {
    PANE_LIMIT = 9,
    /* Slow figures, such as a battery's, are not worth a redraw of their own. */
    TICKS_PER_REDRAW = 10,
    SMALLEST_WIDTH = 40,
    SMALLEST_HEIGHT = 10
};

const struct front_end console_front_end = {.shows_devices = true,
                                            .shows_outcomes = true,
                                            .looks_after_devices = true,
                                            .runs_many_races = true,
                                            .may_destroy_unreadable = true,
                                            .replay_speed = 1};

struct shell {
    struct hub *hub;
    const struct pane *const *panes;
    struct app *app;
    struct terminal *terminal;
    size_t current;
    void *states[PANE_LIMIT];
    struct dialog *dialog;
    bool helping;
    struct table help;
    struct key unbound; /* the last key, if it did nothing */
    int64_t unbound_until_us;
    struct quitting quitting;

    char notice[ERROR_SIZE];
    enum notice_level notice_level;
    int64_t notice_until_us;

    ev_prepare before_waiting;
    struct alarm redraw, tick;
    unsigned ticks; /* since the last whole frame */
    bool time_is_stale;
    int64_t drawn_us, next_urgent_us, redraw_us;
    bool was_stalled, shows_code;
    struct clock_watch clock;
};

struct app *shell_app(const struct shell *shell)
{
    return shell->app;
}

struct device *shell_device(const struct shell *shell, const struct driver *driver)
{
    return hub_device(shell->hub, driver);
}

void shell_open_dialog(struct shell *shell, struct dialog *dialog)
{
    dialog_free(shell->dialog);
    shell->dialog = dialog;
    shell->app->changed |= TOPIC_STATUS;
}

void shell_redraw_in(struct shell *shell, int64_t delay_us)
{
    int64_t due_us = monotonic_us() + delay_us;
    if (alarm_is_set(&shell->redraw) && shell->redraw_us <= due_us)
        return;
    shell->redraw_us = due_us;
    alarm_set(&shell->redraw, delay_us);
}

static void on_redraw_due(void *context)
{
    ((struct shell *)context)->app->changed |= TOPIC_STATUS;
}

static void *current_state(struct shell *shell)
{
    void **state = &shell->states[shell->current];
    if (!*state) {
        *state = xcalloc(1, shell->panes[shell->current]->state_size);
        shell->panes[shell->current]->start(*state, shell);
    }
    return *state;
}

static struct key_list current_keys(struct shell *shell)
{
    struct key_list list = {.state = current_state(shell)};
    shell->panes[shell->current]->add_keys(list.state, &list);
    return list;
}

static void draw_notice(struct shell *shell, struct area *body)
{
    const int64_t left_us = shell->notice_until_us - monotonic_us();
    if (left_us <= 0)
        return;
    shell_redraw_in(shell, left_us);
    enum style style = shell->notice_level == NOTICE_WARNING ? STYLE_BANNER_CAUTION : STYLE_STRONG;
    int rows = draw_wrapped(area_centred(*body, 0, body->width - 2), style, shell->notice);
    struct area lines = area_take_bottom(body, rows < 3 ? rows : 3);
    draw_fill(lines, style);
    draw_wrapped(area_inset(lines, 0, 1), style, shell->notice);
}

/* In place of the hints, so that a slip of the finger hides no warning and moves no row. */
static bool draw_unbound(struct shell *shell, struct area line)
{
    char name[16];
    const int64_t left_us = shell->unbound_until_us - monotonic_us();
    if (left_us <= 0)
        return false;
    shell_redraw_in(shell, left_us);
    key_label(name, sizeof name, shell->unbound);
    const int column = draw_text(line, 0, 1, STYLE_KEY, *name ? name : "That key");
    draw_format(line, 0, column, STYLE_CAUTION, " does nothing here; %s lists the keys that work.",
                action_key_name(ACTION_HELP));
    return true;
}

static bool is_too_small(struct area screen)
{
    return screen.width < SMALLEST_WIDTH || screen.height < SMALLEST_HEIGHT;
}

static void on_tick(void *context)
{
    struct shell *shell = context;
    shell->time_is_stale = true;
    if (++shell->ticks >= TICKS_PER_REDRAW)
        shell->app->changed |= TOPIC_STATUS;
}

static void draw_tabs(struct shell *shell, struct area *screen)
{
    const int64_t wall_us = wall_clock_us();
    if (!is_too_small(*screen))
        bars_draw_tabs(area_take_top(screen, 1), shell->hub, shell->panes,
                       shell->panes[shell->current], wall_us);
    shell->time_is_stale = false;
    alarm_set(&shell->tick, US_PER_S - wall_us % US_PER_S);
}

static void draw(struct shell *shell, struct area screen)
{
    if (is_too_small(screen)) {
        draw_wrapped(screen, STYLE_PLAIN, "The window is too small. The devices are still live.");
        return;
    }
    const struct pane *pane = shell->panes[shell->current];
    draw_tabs(shell, &screen);
    struct area hints = area_take_bottom(&screen, 1);
    bars_draw_status(area_take_bottom(&screen, 1), shell->hub, pane);
    draw_notice(shell, &screen);
    pane->draw(current_state(shell), screen);
    const struct key_list keys = current_keys(shell);
    if (!shell->dialog && !shell->helping && !shell->shows_code && !draw_unbound(shell, hints))
        help_draw_hints(hints, keys.uses);
    if (shell->shows_code)
        pages_code_draw(screen, shell->app);
    if (shell->helping)
        help_draw(&shell->help, screen, pane->title, keys.uses);
    if (shell->dialog)
        dialog_draw(shell->dialog, screen);
}

static void tell_of_surprises(struct shell *shell)
{
    char time[TIME_TEXT_SIZE];
    const int64_t stall_us = shell->was_stalled ? monotonic_us() - shell->drawn_us : 0;
    const int64_t step_us = clock_watch_step_us(&shell->clock);
    shell->was_stalled = false;
    if (stall_us > STALL_WORTH_TELLING_US)
        app_notice(shell->app, NOTICE_INFO,
                   "The screen stood still for %.0f s; the devices did not.",
                   us_to_seconds(stall_us));
    if (step_us != 0)
        app_notice(shell->app, NOTICE_WARNING,
                   "The system clock was set %s by %s; lap times and totals are not affected.",
                   step_us > 0 ? "on" : "back", format_duration(time, imaxabs(step_us), 1));
}

/* Runs late in each turn of the loop, after the drivers have saved what is about to be shown. */
static void on_before_waiting(struct ev_loop *loop, ev_prepare *watcher, int events)
{
    (void)loop, (void)events;
    struct shell *shell = watcher->data;
    if (terminal_is_busy(shell->terminal)) {
        shell->was_stalled = true;
        shell->app->wants_bell = false; /* a late one would mislead */
        return;
    }
    if (!(shell->app->changed & (TOPIC_STATUS | shell->panes[shell->current]->topics))) {
        /* An idle console draws only its top line. */
        if (shell->time_is_stale) {
            struct area screen = terminal_amend_frame(shell->terminal);
            draw_tabs(shell, &screen);
            terminal_end_frame(shell->terminal);
        }
        return;
    }
    const int64_t now_us = monotonic_us();
    const bool is_urgent = shell->app->changed & TOPIC_URGENT;
    int64_t early_us = (is_urgent ? shell->next_urgent_us : shell->drawn_us + FRAME_US) - now_us;
    if (early_us > 0) {
        shell_redraw_in(shell, early_us);
        return;
    }
    tell_of_surprises(shell);
    shell->app->changed = shell->ticks = 0;
    draw(shell, terminal_begin_frame(shell->terminal));
    terminal_end_frame(shell->terminal);
    if (shell->app->wants_bell)
        terminal_ring_bell(shell->terminal);
    shell->app->wants_bell = false;
    shell->drawn_us = monotonic_us();
    if (is_urgent)
        shell->next_urgent_us = 2 * shell->drawn_us - now_us;
}

static void press_in_dialog(struct shell *shell, struct key key)
{
    struct dialog *dialog = shell->dialog;
    shell->dialog = NULL;
    if (dialog_press(dialog, key) && !shell->dialog)
        shell->dialog = dialog;
    else
        dialog_free(dialog);
}

static void quit(struct shell *shell)
{
    struct dialog *question = quit_request(&shell->quitting);
    if (question)
        shell_open_dialog(shell, question);
}

static bool switch_pane(struct shell *shell, struct key key)
{
    const enum action action = key_action(key);
    size_t count = 0;
    for (; shell->panes[count]; count++)
        if (!key.is_function && key.code == (uint32_t)shell->panes[count]->key) {
            shell->current = count;
            return true;
        }
    if (count == 0 || (action != ACTION_NEXT_PANE && action != ACTION_PREVIOUS_PANE))
        return false;
    shell->current = (shell->current + (action == ACTION_NEXT_PANE ? 1 : count - 1)) % count;
    return true;
}

static bool press_in_shell(struct shell *shell, struct key key)
{
    switch (key_action(key)) {
    case ACTION_REDRAW:
        terminal_repaint();
        return true;
    case ACTION_QUIT:
        quit(shell);
        return true;
    case ACTION_PAGES:
        shell->shows_code = *shell->app->web_url != '\0';
        shell->notice_until_us = 0;
        if (!shell->shows_code)
            app_notice(shell->app, NOTICE_INFO,
                       "For pages on phones, start pitwall with --http 0.0.0.0:8080.");
        return true;
    case ACTION_HELP:
        shell->helping = true;
        shell->help = (struct table){0};
        return true;
    default:
        return switch_pane(shell, key);
    }
}

static bool press_in_pane(struct shell *shell, enum action action)
{
    const struct pane *pane = shell->panes[shell->current];
    void *state = current_state(shell);
    if (action == ACTION_BACK)
        shell->notice_until_us = 0;
    if (pane->before_key)
        pane->before_key(state);
    const struct key_list keys = current_keys(shell);
    const bool is_used = key_list_run(&keys, action) || pane->step(state, action);
    if (pane->after_key)
        pane->after_key(state);
    return is_used || action == ACTION_BACK;
}

static void press_in_help(struct shell *shell, enum action action)
{
    const struct key_list keys = current_keys(shell);
    shell->helping = table_move(&shell->help, action, help_row_count(keys.uses));
}

static void on_key(void *context, struct key key)
{
    struct shell *shell = context;
    enum action action = key_action(key);
    shell->app->changed |= TOPIC_STATUS;
    if (key.is_function && key.code == KEY_RESIZE)
        return;
    shell->unbound_until_us = 0;
    if (key.is_function && key.code == KEY_BREAK) {
        quit(shell);
    } else if (shell->dialog) {
        press_in_dialog(shell, key);
    } else if (shell->shows_code) {
        shell->shows_code = false;
    } else if (shell->helping) {
        press_in_help(shell, action);
    } else if (!press_in_shell(shell, key) && !press_in_pane(shell, action)) {
        shell->unbound = key;
        shell->unbound_until_us = monotonic_us() + UNBOUND_US;
    }
}

static void on_notice(void *context, enum notice_level level, const char *text)
{
    struct shell *shell = context;
    text_copy(shell->notice, sizeof shell->notice, text);
    shell->notice_level = level;
    shell->notice_until_us = monotonic_us() + (level == NOTICE_WARNING ? WARNING_US : NOTICE_US);
    shell->app->changed |= TOPIC_STATUS;
}

/* The first pane whose device was named on the command line, or failing that in the config file. */
static size_t first_pane(const struct shell *shell)
{
    const struct settings *settings = shell->app->settings;
    size_t best = 0;
    enum setting_source best_source = SOURCE_FALLBACK;
    for (size_t i = 0; shell->panes[i]; i++)
        for (const char *const *name = shell->panes[i]->drivers; name && *name; name++)
            if (settings_source(settings, *name) > best_source) {
                best = i;
                best_source = settings_source(settings, *name);
            }
    return best;
}

struct shell *shell_open(struct hub *hub, const struct pane *const *panes, struct error *error)
{
    struct app *app = &hub->app;
    struct shell *shell = xcalloc(1, sizeof *shell);
    shell->hub = shell->quitting.hub = hub;
    shell->app = app;
    shell->panes = panes;
    shell->current = first_pane(shell);
    shell->terminal = terminal_open(app->loop, on_key, shell, error);
    if (!shell->terminal) {
        free(shell);
        return NULL;
    }
    alarm_init(&shell->tick, app->loop, on_tick, shell);
    alarm_init(&shell->redraw, app->loop, on_redraw_due, shell);
    ev_prepare_init(&shell->before_waiting, on_before_waiting);
    ev_set_priority(&shell->before_waiting, EV_MINPRI + 1);
    shell->before_waiting.data = shell;
    ev_prepare_start(app->loop, &shell->before_waiting);
    app->on_notice = on_notice;
    app->notice_context = shell;
    app->changed |= TOPIC_STATUS;
    return shell;
}

bool shell_close(struct shell *shell)
{
    struct app *app = shell->app;
    const bool user_has_quit = shell->quitting.is_decided;
    app->on_notice = NULL;
    ev_prepare_stop(app->loop, &shell->before_waiting);
    terminal_close(shell->terminal);
    job_set_finish(&app->jobs);
    dialog_free(shell->dialog);
    for (size_t i = 0; shell->panes[i]; i++) {
        if (shell->states[i] && shell->panes[i]->stop)
            shell->panes[i]->stop(shell->states[i]);
        free(shell->states[i]);
    }
    alarm_cancel(&shell->redraw);
    alarm_cancel(&shell->tick);
    if (shell->quitting.folder)
        app_notice(app, NOTICE_INFO, SAVED_ELSEWHERE, shell->quitting.folder);
    free(shell->quitting.folder);
    free(shell);
    return user_has_quit;
}
