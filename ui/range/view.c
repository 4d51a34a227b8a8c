#include "ui/range/view.h"

#include <string.h>

#include "src/live/remember.h"

const struct golf_shot *range_view_selected(const struct range_view *view)
{
    if (view->listed_count == 0)
        return NULL;
    return &range_shots(view->range)->items[view->listed[view->list.cursor]];
}

/* A flag given for this run only is not written to the file unless the user changes it. */
bool range_remember(const struct range_view *view, const char *name, const char *value,
                    struct error *error)
{
    const char *old = settings_text(view->app->settings, name);
    return strcmp(value, old ? old : "") == 0 ||
           app_remember(view->app, name, *value ? value : NULL, error);
}

/* GSPro may have changed the club and the hand since the settings were read. */
void range_reread_choices(const struct range_view *view)
{
    struct range_choices choices;
    range_choices_read(&choices, view->app->settings);
    choices.club = range_choices(view->range)->club;
    choices.hand = range_choices(view->range)->hand;
    range_choose(view->range, &choices);
}
