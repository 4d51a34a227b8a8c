/* The dialogs that move a driver to another heat, or swap two. */
#include "ui/race/view.h"

#include <stdlib.h>

#include "src/live/race/backlog.h"
#include "src/race/finals.h"
#include "src/race/heat_edit.h"

/* A place that a driver can go to. It is checked again, as the heats may change behind a dialog. */
struct place {
    int heat, seat;
    int64_t driver;
};

struct trade {
    struct race_view *view;
    struct place from;
    struct place *places; /* one for each choice */
    size_t count, capacity;
};

static void free_trade(void *context)
{
    free(((struct trade *)context)->places);
    free(context);
}

static void offer_place(struct trade *trade, struct dialog *dialog, const struct heat *heat,
                        int seat, const char *words)
{
    trade->places = xgrow(trade->places, &trade->capacity, trade->count + 1, sizeof *trade->places);
    trade->places[trade->count++] = (struct place){heat->id, seat, heat->drivers[seat]};
    field_add_choice(&dialog->fields[0], words);
}

static struct heat *heat_at(const struct meeting *meeting, struct place place, struct error *error)
{
    struct heat *heat = meeting_heat(meeting, place.heat);
    if (heat && heat->drivers[place.seat] == place.driver)
        return heat;
    error_set(error, "The heats have changed meanwhile; press Esc.");
    return NULL;
}

static bool accept_place(void *context, const struct dialog *dialog, struct error *error)
{
    const struct trade *trade = context;
    struct meeting *meeting = trade->view->control->meeting;
    const struct place to = trade->places[field_choice(&dialog->fields[0])];
    struct heat *one = heat_at(meeting, trade->from, error), *other = heat_at(meeting, to, error);
    if (!one || !other || !heats_trade(meeting, one, trade->from.seat, other, to.seat, error))
        return false;
    backlog_save_meeting(trade->view->control);
    return true;
}

/* On SCX it matters which controller is free; on a grid, a driver joins at the back. */
static void offer_heat(struct trade *trade, struct dialog *dialog, const struct meeting *meeting,
                       const struct heat *heat)
{
    const bool is_scx = meeting->plan.counter == COUNTER_SCX;
    char title[HEAT_TITLE_SIZE], words[FIELD_SIZE];
    heat_title(title, meeting, heat);
    for (int seat = 0; seat < heat_format(meeting, heat)->seats; seat++) {
        const struct entrant *driver = heat_driver(meeting, heat, seat);
        text_format(words, sizeof words, "%s, %s %d: ", title, is_scx ? "car" : "grid", seat + 1);
        if (driver && driver->id != trade->from.driver)
            offer_place(trade, dialog, heat, seat,
                        text_append(words, sizeof words, "swap with %s", driver->name));
        else if (!driver && !finals_seat_is_for_move_up(meeting, heat, seat) &&
                 (is_scx || (seat == heat_seat_of(heat, 0) && heat->id != trade->from.heat)))
            offer_place(trade, dialog, heat, seat, text_append(words, sizeof words, "free"));
    }
}

static struct dialog *trade_dialog(struct race_view *view, const char *title,
                                   bool (*accept)(void *, const struct dialog *, struct error *))
{
    struct trade *trade = xcalloc(1, sizeof *trade);
    struct dialog *dialog = dialog_menu(title, (const char *const[]){NULL}, accept, trade);
    trade->view = view;
    dialog->release = free_trade;
    return dialog;
}

static bool accept_driver(void *context, const struct dialog *asked, struct error *error)
{
    const struct trade *drivers = context;
    const struct meeting *meeting = drivers->view->control->meeting;
    const struct place from = drivers->places[field_choice(&asked->fields[0])];
    const struct heat *own = heat_at(meeting, from, error);
    if (!own)
        return false;
    char title[FIELD_SIZE];
    struct dialog *dialog = trade_dialog(
        drivers->view,
        text_format(title, sizeof title, "Move %s to", heat_driver(meeting, own, from.seat)->name),
        accept_place);
    struct trade *trade = dialog->context;
    trade->from = from;
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (&meeting->heats[i] != own && heats_may_trade(meeting, own, &meeting->heats[i]))
            offer_heat(trade, dialog, meeting, &meeting->heats[i]);
    offer_heat(trade, dialog, meeting, own);
    if (trade->count == 0) {
        dialog_free(dialog);
        return fail_with(error, "There is no other place in this round.");
    }
    shell_open_dialog(drivers->view->shell, dialog);
    return true;
}

void race_open_trade(struct race_view *view, const struct heat *heat)
{
    const struct meeting *meeting = view->control->meeting;
    if (!heats_may_trade(meeting, heat, heat) || heat_driver_count(heat) == 0) {
        app_notice(view->app, NOTICE_WARNING,
                   "Drivers can be moved only in a heat that is still to come.");
        return;
    }
    struct dialog *dialog = trade_dialog(view, "Move which driver?", accept_driver);
    for (int seat = 0; seat < HEAT_SEAT_LIMIT; seat++) {
        char words[FIELD_SIZE];
        if (heat->drivers[seat])
            offer_place(dialog->context, dialog, heat, seat,
                        text_format(words, sizeof words, "%d  %s", seat + 1,
                                    heat_driver(meeting, heat, seat)->name));
    }
    shell_open_dialog(view->shell, dialog);
}
