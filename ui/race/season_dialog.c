/* The dialogs that make a season, change it, and add the open event to it. */
#include "ui/race/view.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    NAME,
    EVENTS,
    POINTS,
    DROPPED
};

struct season_form {
    struct race_view *view;
    struct season season;
};

static bool accept_season(void *context, const struct dialog *dialog, struct error *error)
{
    struct season_form *form = context;
    struct race_view *view = form->view;
    struct season *season = &form->season;
    char text[FIELD_SIZE];
    int64_t dropped = 0;
    if (!*text_copy(season->name, sizeof season->name, field_text(text, &dialog->fields[NAME])))
        return fail_with(error, "The season needs a name.");
    if (!*field_text(text, &dialog->fields[POINTS]))
        return fail_with(error, "Give the points for each place, as in 10 6 3 1.");
    const char *count = field_text(text, &dialog->fields[DROPPED]);
    if (*count &&
        (!text_to_integer(count, &dropped) || dropped < 0 || dropped >= SEASON_MEETING_LIMIT))
        return fail_with(error, "Events dropped: \"%s\" is not a count", count);
    season->dropped = (int)dropped;
    if (!season_parse_meetings(season, dialog->fields[EVENTS].value, error) ||
        !points_parse(season->points, 0, dialog->fields[POINTS].value, error) ||
        !season_save(view->app->store, season, error))
        return false;

    free(view->seasons.list.seasons);
    season_list_load(view->app->store, &view->seasons.list, NULL);
    for (size_t i = 0; i < view->seasons.list.count; i++)
        if (view->seasons.list.seasons[i].id == season->id)
            view->seasons.current = i;
    race_turn_to(view, PAGE_SEASON);
    return true;
}

void race_open_season_dialog(struct race_view *view, const struct season *season)
{
    struct season_form *form = xcalloc(1, sizeof *form);
    *form = (struct season_form){view, *season};
    char text[SEASON_TEXT_SIZE];
    struct dialog *dialog =
        dialog_new(season->id ? "Season" : "New season", "", accept_season, form);
    dialog->release = free;
    dialog_add_text(dialog, "Name", season->name);
    dialog_add_text(dialog, "Events", season_meetings_text(text, season))->hint =
        "By number, as in 3 5-8. The Event view's menu lists them.";
    dialog_add_text(dialog, "Points", points_text(text, season->points))->hint =
        "For each place in a class at an event.";
    dialog_add_text(dialog, "Events dropped", text_format(text, sizeof text, "%d", season->dropped))
        ->hint = "Each driver's worst; one that was missed goes first.";
    shell_open_dialog(view->shell, dialog);
}

/* To the season with this index, or past the last to a new one. */
static bool offer_with_meeting(struct race_view *view, size_t index, struct error *error)
{
    const struct season_list *list = &view->seasons.list;
    struct season season = {.points = {25, 18, 15, 12, 10, 8, 6, 4, 2, 1}};
    char text[SEASON_TEXT_SIZE];
    if (index < list->count)
        season = list->seasons[index];
    else
        format_date(season.name, "Season %Y", view->control->meeting->wall_us);
    season_meetings_text(text, &season);
    if (!season_parse_meetings(
            &season, text_append(text, sizeof text, " %" PRId64, view->control->meeting->id),
            error))
        return false;
    race_open_season_dialog(view, &season);
    return true;
}

/* The latest season comes first, and a new one last. */
static bool accept_choice(void *context, const struct dialog *dialog, struct error *error)
{
    struct race_view *view = context;
    const size_t choice = field_choice(&dialog->fields[0]), count = view->seasons.list.count;
    return offer_with_meeting(view, choice < count ? count - 1 - choice : count, error);
}

void race_add_to_season(void *state)
{
    struct race_view *view = state;
    struct season_list *list = &view->seasons.list;
    struct error why = {"This event is not saved yet, so it cannot join a season."};
    free(list->seasons);
    if (!season_list_load(view->app->store, list, &why) ||
        !id_is_stored(view->control->meeting->id) ||
        (list->count == 0 && !offer_with_meeting(view, 0, &why))) {
        app_notice(view->app, NOTICE_WARNING, "%s", why.text);
        return;
    }
    if (list->count == 0)
        return;
    struct dialog *dialog =
        dialog_menu("Add this event to", (const char *const[]){NULL}, accept_choice, view);
    for (size_t i = list->count; i-- > 0;) {
        char line[FIELD_SIZE];
        field_add_choice(&dialog->fields[0],
                         text_format(line, sizeof line, "%d  %s", (int)list->seasons[i].id,
                                     list->seasons[i].name));
    }
    field_add_choice(&dialog->fields[0], "A new season");
    shell_open_dialog(view->shell, dialog);
}
