/* How each page of the Range pane shares out the screen. */
#include "ui/range/view.h"

#include "src/device/mevo/warning.h"
#include "ui/widgets/advice.h"
#include "ui/widgets/big_text.h"
#include "ui/widgets/filter.h"
#include "ui/widgets/views.h"

enum {
    ROOMY_WIDTH = 120,
    ROOMY_HEIGHT = 34,
    BIG_FIGURE_ROWS = 12, /* two rows of figures at twice the smallest size */
};

static bool is_roomy(struct area area)
{
    return area.width >= ROOMY_WIDTH && area.height >= ROOMY_HEIGHT;
}

static struct range_scene scene_of(const struct range_view *view)
{
    return (struct range_scene){range_choices(view->range), range_shots(view->range),
                                range_view_selected(view)};
}

static void draw_digits(struct area area, const struct range_scene *scene)
{
    static const char no_read[] = "NO READ";
    if (scene->shot && scene->shot->reading == READING_NONE)
        range_draw_big_text(area, no_read, big_text_fit(no_read, area.height, area.width - 2),
                            STYLE_CAUTION);
    else
        range_draw_big_figures(area, scene);
}

static void draw_shot(void *state, struct area area)
{
    const struct range_view *view = state;
    const struct range_scene scene = scene_of(view);
    const int rows = range_figure_rows(&scene, area.width);
    if (view->is_roomy && scene.shot) {
        struct area flight = area_take_bottom(&area, area.height / 3);
        range_draw_side_view(area_take_left(&flight, flight.width / 2), &scene);
        range_draw_top_view(flight, &scene);
        area_take_bottom(&area, 1);
        range_draw_figures(area_take_bottom(&area, rows), &scene);
        range_draw_dispersion(area_take_right(&area, area.width / 10 + 26), &scene);
    } else {
        const int spare = area.height - BIG_FIGURE_ROWS;
        range_draw_figures(area_take_bottom(&area, spare < rows ? spare : rows), &scene);
    }
    draw_digits(area, &scene);
}

static void draw_figures(void *state, struct area area)
{
    const struct range_scene scene = scene_of(state);
    range_draw_figures(area_take_top(&area, range_figure_rows(&scene, area.width)), &scene);
    range_draw_club_speed(area, &scene);
}

static void draw_flight(void *state, struct area area)
{
    const struct range_scene scene = scene_of(state);
    range_draw_side_view(area_take_top(&area, area.height / 2), &scene);
    range_draw_top_view(area, &scene);
}

static void draw_dispersion(void *state, struct area area)
{
    const struct range_scene scene = scene_of(state);
    range_draw_dispersion(area, &scene);
}

static bool move_among_shots(void *state, enum action action)
{
    struct range_view *view = state;
    return table_move(&view->list, action, view->listed_count);
}

static void add_list_keys(void *state, struct key_list *list)
{
    (void)state;
    static const struct key_use uses[] = {
        {ACTION_MARK, "mark", "mark the shot, so that e and o act on all the marked ones",
         range_toggle_mark},
        {ACTION_MARK_ALL, NULL, "mark every listed shot, or none", range_toggle_all_marks},
        {ACTION_EDIT, "correct", "correct the club, player, hand or mode", range_ask_correction},
        {0},
    };
    key_list_add(list, uses);
}

static bool move_among_clubs(void *state, enum action action)
{
    struct range_view *view = state;
    return table_move(&view->clubs, action, view->club_count);
}

const struct page *const range_pages[PAGE_COUNT] = {
    [PAGE_SHOT] = &(const struct page){"Shot", draw_shot, NULL, move_among_shots},
    [PAGE_FIGURES] = &(const struct page){"Figures", draw_figures, NULL, move_among_shots},
    [PAGE_FLIGHT] = &(const struct page){"Flight", draw_flight, NULL, move_among_shots},
    [PAGE_DISPERSION] = &(const struct page){"Dispersion", draw_dispersion, NULL, move_among_shots},
    [PAGE_LIST] = &(const struct page){"List", range_draw_list, add_list_keys, move_among_shots},
    [PAGE_CLUBS] = &(const struct page){"Clubs", range_draw_clubs, NULL, move_among_clubs},
    [PAGE_TARGET] = &range_target_page,
    [PAGE_GAPPING] = &range_gapping_page,
    [PAGE_WEDGES] = &range_wedges_page,
    [PAGE_PROGRESS] = &range_progress_page,
};

static void draw_views(const struct range_view *view, struct area *area)
{
    if (view->page >= PAGE_TARGET) {
        views_draw(area,
                   &(struct views){range_pages, PAGE_COUNT, (int)view->page, NULL, STYLE_FAINT});
        return;
    }
    const bool today = range_day_is_today(range_day(view->range));
    views_draw(area, &(struct views){range_pages, PAGE_COUNT, (int)view->page,
                                     today ? "today" : range_day(view->range)->date,
                                     today ? STYLE_FAINT : STYLE_CAUTION});
    filter_draw(area, view->filter);
}

static void draw_welcome(const struct range_view *view, struct area area)
{
    char text[2 * ERROR_SIZE];
    text_format(text, sizeof text,
                "%s\n\nPress c to type its address, or s to search for it.\nPress [ for the "
                "shots of earlier days, or i to import from FS Golf.",
                view->radar->driver->advice);
    advice_draw(area, text);
}

static void draw_trouble(const struct range_view *view, struct area *area)
{
    struct error trouble;
    if (view->radar->link && device_trouble(view->radar, &trouble))
        area_take_top(area, draw_wrapped(area_inset(*area, 0, 1), STYLE_BAD, trouble.text));
    if (mevo_setup_warning(mevo_status(view->radar), &trouble))
        area_take_top(area, draw_wrapped(area_inset(*area, 0, 1), STYLE_CAUTION, trouble.text));
    if (mevo_level_warning(mevo_status(view->radar), &trouble))
        area_take_top(area, draw_wrapped(area_inset(*area, 0, 1), STYLE_CAUTION, trouble.text));
}

void range_draw_page(struct range_view *view, struct area area)
{
    const struct range_scene scene = scene_of(view);
    const bool roomy = view->is_roomy = is_roomy(area);
    const int banner_scale = roomy ? 2 + view->big : 1;
    range_draw_banner(view, area_take_top(&area, big_text_rows(banner_scale) + (roomy ? 1 : 0)));
    draw_trouble(view, &area);
    if (view->big) {
        if (view->page == PAGE_TARGET)
            range_draw_aim(view, area);
        else
            draw_digits(area, &scene);
        return;
    }
    draw_views(view, &area);
    const bool needs_shot = view->page < PAGE_TARGET;
    if (needs_shot && scene.shots->count == 0 && !view->radar->is_open)
        draw_welcome(view, area);
    else if (needs_shot && !scene.shot && *view->filter)
        advice_draw(area, FILTER_LEAVES_NOTHING);
    else if (needs_shot && !scene.shot && view->page != PAGE_SHOT)
        advice_draw(area, "No shots yet. Hit a ball once the banner says READY.");
    else
        range_pages[view->page]->draw(view, area);
}
