/* What is seldom done to an event: its menu, and opening an earlier one. */
#include "ui/race/view.h"

#include <stdlib.h>

#include "src/store/meetings.h"

struct reopening {
    struct race_view *view;
    struct meeting_list list;
};

static bool accept_reopening(void *context, const struct dialog *dialog, struct error *error)
{
    const struct reopening *reopening = context;
    struct race_view *view = reopening->view;
    if (!meetings_reopen(view->control,
                         reopening->list.meetings[field_choice(&dialog->fields[0])].id, error))
        return false;
    view->timing = view->control->timings[view->control->meeting->plan.counter];
    view->list = (struct table){0};
    return true;
}

static void free_reopening(void *context)
{
    free(((struct reopening *)context)->list.meetings);
    free(context);
}

static void open_earlier(void *state)
{
    struct race_view *view = state;
    struct reopening *reopening = xcalloc(1, sizeof *reopening);
    struct error why = {"No event is stored yet."};
    reopening->view = view;
    if (!meeting_list_load(view->app->store, &reopening->list, &why) ||
        reopening->list.count == 0) {
        app_notice(view->app, NOTICE_WARNING, "%s", why.text);
        free_reopening(reopening);
        return;
    }
    struct dialog *dialog =
        dialog_menu("Open an event", (const char *const[]){NULL}, accept_reopening, reopening);
    dialog->release = free_reopening;
    for (size_t i = 0; i < reopening->list.count; i++) {
        const struct meeting_summary *meeting = &reopening->list.meetings[i];
        char line[FIELD_SIZE], date[TIME_TEXT_SIZE];
        field_add_choice(&dialog->fields[0],
                         text_format(line, sizeof line, "%3d  %s  %s, %d drivers", (int)meeting->id,
                                     format_date(date, DATE_FOR_PEOPLE, meeting->wall_us),
                                     meeting->name, meeting->drivers));
    }
    shell_open_dialog(view->shell, dialog);
}

static const struct {
    const char *title;
    void (*run)(void *state);
} items[] = {
    {"Scoring: how qualifying, heats and legs count", race_open_scoring},
    {"Change the format of this event", race_open_meeting_changes},
    {"Add this event to a season", race_add_to_season},
    {"Start a new event", race_open_new_meeting},
    {"Open an earlier event", open_earlier},
};

static bool accept_item(void *view, const struct dialog *dialog, struct error *error)
{
    (void)error;
    items[field_choice(&dialog->fields[0])].run(view);
    return true;
}

void race_open_meeting_menu(void *state)
{
    struct race_view *view = state;
    struct dialog *dialog = dialog_menu("Event", (const char *const[]){NULL}, accept_item, view);
    for (size_t i = 0; i < COUNT_OF(items); i++)
        field_add_choice(&dialog->fields[0], items[i].title);
    shell_open_dialog(view->shell, dialog);
}
