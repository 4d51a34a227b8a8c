/* The Range pane: which shot is selected, and what the keys do. */
#include "ui/range/view.h"

#include "src/golf/shape.h"
#include "src/live/remember.h"
#include "ui/connect.h"
#include "ui/widgets/views.h"

#include <string.h>

/* Matching words is slow, and a player hits one club many times over. */
struct filter_memory {
    const struct golf_shot *like; /* has the player and the club that the answers are for */
    struct {
        const char *shape;
        bool passes;
    } answers[GOLF_SHAPE_COUNT];
    size_t count;
};

static bool passes_filter(const char *filter, const struct golf_shot *shot,
                          struct filter_memory *memory)
{
    if (!*filter)
        return true;
    if (!memory->like || memory->like->club != shot->club ||
        strcmp(memory->like->player, shot->player) != 0)
        *memory = (struct filter_memory){.like = shot};
    const char *shape = golf_shape(shot);
    for (size_t i = 0; i < memory->count; i++)
        if (memory->answers[i].shape == shape)
            return memory->answers[i].passes;
    char words[FIELD_SIZE];
    text_format(words, sizeof words, "%s %s %s %s", shot->player, shot->club->name,
                shot->club->code, shape);
    const bool passes = text_matches(words, filter);
    if (memory->count < COUNT_OF(memory->answers)) {
        memory->answers[memory->count].shape = shape;
        memory->answers[memory->count++].passes = passes;
    }
    return passes;
}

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
    struct filter_memory memory = {0};
    for (size_t i = shots->count; i > 0; i--)
        if (passes_filter(view->filter, &shots->items[i - 1], &memory))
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
    struct range_choices choices = *range_choices(view->range);
    choices.club =
        &golf_clubs[(choices.club - golf_clubs + direction + GOLF_CLUB_COUNT) % GOLF_CLUB_COUNT];
    range_choose(view->range, &choices);
    app_remember(view->app, "club", choices.club->code, NULL);
}

static bool step_day(struct range_view *view, int direction)
{
    struct error error;
    if (!range_step_day(view->range, direction, &error)) {
        app_notice(view->app, NOTICE_INFO, "%s", error.text);
        return false;
    }
    view->list = view->clubs = (struct table){0};
    return true;
}

static void toggle_left_out(void *state)
{
    struct range_view *view = state;
    const struct golf_shot *shot = range_view_selected(view);
    if (shot && shot->reading != READING_NONE)
        range_leave_out(view->range, view->listed[view->list.cursor], !shot->left_out);
}

static void turn_to(struct range_view *view, int page)
{
    view->page = page;
    view->big = false;
}

static void back_out(void *state)
{
    struct range_view *view = state;
    turn_to(view, PAGE_SHOT);
    view->filter[0] = '\0';
    view->list.cursor = 0;
    for (bool moved = true; moved && !range_is_today(view->range);)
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
    view->page = PAGE_SHOT;
    view->big = !view->big;
}

static bool step(void *state, enum action action)
{
    struct range_view *view = state;
    if (action == ACTION_LEFT || action == ACTION_RIGHT)
        step_club(view, action == ACTION_LEFT ? -1 : 1);
    else if (action == ACTION_EARLIER || action == ACTION_LATER)
        step_day(view, action == ACTION_EARLIER ? -1 : 1);
    else if (views_is_step(action))
        turn_to(view, views_step((int)view->page, PAGE_COUNT, action));
    else
        return page_step(range_pages[view->page], view, action);
    return true;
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
    static const struct key_use uses[] = {
        {ACTION_NAME, "player/club", "choose the player, hand and club", range_ask_player},
        {ACTION_LEAVE_OUT, "leave out", "leave the shot out of the statistics, or put it back",
         toggle_left_out},
        {ACTION_START_PAUSE, "pause", "disarm the radar, or arm it again", toggle_pause},
        {ACTION_BIG, "big", "only the banner and the digits, as large as they go", toggle_big},
        {ACTION_MODE, "mode", "net, outdoor, chipping or putting", range_ask_mode},
        {ACTION_RULES, "setup", "units, ground, ball, distance and heights", range_ask_setup},
        {ACTION_EXPORT, "export", "write the day's shots as CSV or JSON", range_ask_export},
        {ACTION_DIGITS, "digits", "choose the figures in large digits", range_ask_digits},
        {ACTION_EARLIER, "earlier day", "an earlier day", NULL},
        {ACTION_LATER, NULL, "a later day", NULL},
        {ACTION_LEFT, NULL, "a longer club", NULL},
        {ACTION_RIGHT, NULL, "a shorter club", NULL},
        {ACTION_OPEN, NULL, "all the figures of the shot; Up and Down select another",
         show_figures},
        {ACTION_EDIT, NULL, "correct the shot's club", range_ask_shot_club},
        {ACTION_FILTER, "filter", "show only shots of some player, club or shape",
         range_ask_filter},
        {ACTION_BACK, NULL, NULL, back_out},
        {0},
    };
    struct range_view *view = state;
    const bool is_empty = !view->radar->is_open && range_shots(view->range)->count == 0;
    key_list_add(list, views_keys);
    if (!view->radar->is_open)
        key_list_add(list, connect_keys);
    key_list_add(list, is_empty ? offline : uses);
    key_list_add_without_hints(list, uses);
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
    free(((struct range_view *)state)->listed);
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
