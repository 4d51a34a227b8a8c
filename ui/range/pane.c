/* The Range pane: which shot is selected, and what the keys do. */
#include "ui/range/view.h"

#include "src/golf/filter.h"
#include "src/golf/shape.h"
#include "src/live/remember.h"
#include "ui/connect.h"
#include "ui/widgets/filter.h"
#include "ui/widgets/views.h"

#include <string.h>

/* A new shot takes the selection, except from somebody who is working down the list. */
static void list_shots(void *state)
{
    struct range_view *view = state;
    const struct golf_shots *shots = range_shots(view->range);
    const size_t listed_before = view->listed_count;
    const bool arrived = view->arrivals != range_arrivals(view->range);
    if (arrived && view->page != PAGE_LIST)
        view->filter[0] = '\0';
    view->arrivals = range_arrivals(view->range);
    view->listed =
        xgrow(view->listed, &view->listed_capacity, shots->count + 1, sizeof *view->listed);
    view->listed_count = 0;
    struct shot_filter filter = {.words = view->filter};
    for (size_t i = shots->count; i > 0; i--)
        if (shot_filter_passes(&filter, &shots->items[i - 1]))
            view->listed[view->listed_count++] = i - 1;
    if (arrived && view->page == PAGE_LIST && view->list.cursor > 0)
        view->list.cursor += view->listed_count - listed_before;
    else if (arrived)
        view->list.cursor = 0;
    if (view->list.cursor >= view->listed_count)
        view->list.cursor = 0;
}

static void draw(void *state, struct area area)
{
    list_shots(state);
    range_draw_page(state, area);
}

static void step_club(struct range_view *view, int direction)
{
    char code[CLUB_TEXT_SIZE];
    struct range_choices choices = *range_choices(view->range);
    choices.club = golf_bag_step(range_bag(view->range), &choices.club, direction);
    range_choose(view->range, &choices);
    app_remember(view->app, "club", golf_club_code(code, &choices.club), NULL);
}

static bool step_day(struct range_view *view, int direction)
{
    struct error error;
    if (!range_day_step(range_day(view->range), direction, &error)) {
        app_notice(view->app, NOTICE_INFO, "%s", error.text);
        return false;
    }
    view->list = view->clubs = (struct table){0};
    view->marks.count = 0;
    return true;
}

static void turn_to(struct range_view *view, int page)
{
    view->page = page;
    view->rows = (struct table){0};
    view->wants_club_in_hand = true;
    view->big = false;
}

static void back_out(void *state)
{
    struct range_view *view = state;
    turn_to(view, PAGE_SHOT);
    view->filter[0] = '\0';
    view->list.cursor = view->marks.count = 0;
    for (bool moved = true; moved && !range_day_is_today(range_day(view->range));)
        moved = step_day(view, 1);
}

static void connect_radar(void *state)
{
    const struct range_view *view = state;
    connect_open_dialog(view->shell, view->radar);
}

static void disconnect_radar(void *state)
{
    const struct range_view *view = state;
    disconnect_open_dialog(view->shell, view->radar);
}

static void search(void *state)
{
    const struct range_view *view = state;
    mevo_discover(view->radar);
}

static void toggle_pause(void *state)
{
    const struct range_view *view = state;
    mevo_set_paused(view->radar, !mevo_paused(view->radar));
}

static void show_figures(void *state)
{
    turn_to(state, PAGE_FIGURES);
}

static void toggle_big(void *state)
{
    struct range_view *view = state;
    if (view->page != PAGE_TARGET || !range_has_aim(view))
        view->page = PAGE_SHOT;
    view->big = !view->big;
}

static bool step(void *state, enum action action)
{
    struct range_view *view = state;
    if (page_step(range_pages[view->page], view, action))
        return true;
    if (action == ACTION_LEFT || action == ACTION_RIGHT)
        step_club(view, action == ACTION_LEFT ? -1 : 1);
    else if (action == ACTION_EARLIER || action == ACTION_LATER)
        step_day(view, action == ACTION_EARLIER ? -1 : 1);
    else if (views_is_step(action))
        turn_to(view, views_step((int)view->page, PAGE_COUNT, action));
    else
        return false;
    return true;
}

static void ask_filter(void *state)
{
    struct range_view *view = state;
    shell_open_dialog(
        view->shell,
        filter_dialog(view->filter, "A player, a club, a shape, a mode, or imported."));
}

static const struct {
    const char *title;
    void (*ask)(void *state);
} extras[] = {
    {"Set a target, or start a test", range_ask_target},
    {"Choose the clubs in the bag", range_ask_bag},
    {"Import from FS Golf", range_ask_import},
    {"Estimate the carry in a course's air", range_ask_air},
    {"Forward shots to GSPro", range_ask_gspro},
};

static bool accept_extra(void *view, const struct dialog *dialog, struct error *error)
{
    (void)error;
    extras[field_choice(&dialog->fields[0])].ask(view);
    return true;
}

static void ask_extra(void *state)
{
    struct range_view *view = state;
    const char *titles[COUNT_OF(extras) + 1] = {NULL};
    for (size_t i = 0; i < COUNT_OF(extras); i++)
        titles[i] = extras[i].title;
    shell_open_dialog(view->shell, dialog_menu("More", titles, accept_extra, view));
}

static void add_keys(void *state, struct key_list *list)
{
    static const struct key_use connect_keys[] = {CONNECT_KEYS(connect_radar, disconnect_radar),
                                                  {0}};
    static const struct key_use offline[] = {
        {ACTION_SEARCH, "search", "search the local networks for a radar", search},
        {ACTION_EARLIER, "earlier day", "an earlier day", NULL},
        {0},
    };
    static const struct key_use player[] = {
        {ACTION_NAME, "player/club", "choose the player, hand and club", range_ask_player},
        {0},
    };
    static const struct key_use on_a_shot[] = {
        {ACTION_LEAVE_OUT, "leave out", "leave the shot out of the statistics, or put it back",
         range_toggle_left_out},
        {ACTION_EDIT, NULL, "correct the shot's club, player, hand or mode", range_ask_correction},
        {ACTION_OPEN, NULL, "all the figures of the shot; Up and Down select another",
         show_figures},
        {0},
    };
    static const struct key_use uses[] = {
        {ACTION_START_PAUSE, "pause", "disarm the radar, or arm it again", toggle_pause},
        {ACTION_BIG, "big", "only the banner and the digits, as large as they go", toggle_big},
        {ACTION_MORE, "more", "targets and tests, the bag, the air, GSPro", ask_extra},
        {ACTION_MODE, "mode", "net, outdoor, chipping or putting", range_ask_mode},
        {ACTION_RULES, "setup", "units, ground, ball, distance and heights", range_ask_setup},
        {ACTION_EXPORT, "export", "write the shots on view as CSV or JSON", range_ask_export},
        {ACTION_IMPORT, NULL, "import shots from FS Golf", range_ask_import},
        {ACTION_DIGITS, "digits", "choose the figures in large digits", range_ask_digits},
        {ACTION_EARLIER, "earlier day", "an earlier day", NULL},
        {ACTION_LATER, NULL, "a later day", NULL},
        {ACTION_LEFT, NULL, "a longer club from the bag", NULL},
        {ACTION_RIGHT, NULL, "a shorter club", NULL},
        {ACTION_BACK, NULL, NULL, back_out},
        {0},
    };
    static const struct key_use filter[] = {
        {ACTION_FILTER, "filter", "show only shots of some player, club or shape", ask_filter},
        {0},
    };
    struct range_view *view = state;
    const bool is_of_day = view->page < PAGE_TARGET;
    const bool is_empty =
        is_of_day && !view->radar->is_open && range_shots(view->range)->count == 0;
    void (*add)(struct key_list *, const struct key_use *) =
        is_empty ? key_list_add_without_hints : key_list_add;
    key_list_add(list, views_keys);
    if (!view->radar->is_open && is_of_day)
        key_list_add(list, connect_keys);
    if (is_empty)
        key_list_add(list, offline);
    else
        page_add_keys(range_pages[view->page], view, list);
    add(list, player);
    if (is_of_day)
        add(list, on_a_shot);
    add(list, uses);
    if (is_of_day)
        add(list, filter);
    key_list_add_without_hints(list, connect_keys);
    key_list_add_without_hints(list, offline);
}

static void start(void *state, struct shell *shell)
{
    struct range_view *view = state;
    view->shell = shell;
    view->app = shell_app(shell);
    view->radar = shell_device(view->shell, &mevo_driver);
    view->range = mevo_range(view->radar);
}

static void stop(void *state)
{
    struct range_view *view = state;
    range_history_close(&view->history);
    free(view->marks.items);
    free(view->listed);
}

const struct pane range_pane = {
    .key = '2',
    .title = "Range",
    .topics = TOPIC_RANGE,
    .drivers = (const char *const[]){"mevo", NULL},
    .state_size = sizeof(struct range_view),
    .start = start,
    .stop = stop,
    .draw = draw,
    .add_keys = add_keys,
    .step = step,
    .before_key = list_shots,
};
