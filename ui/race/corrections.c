/* The keys and dialogs that correct a race, or say who drives a car. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/live/race/seating.h"
#include "src/race/corrections.h"
#include "src/race/pace.h"
#include "src/race/stints.h"
#include "src/race/teams.h"

#include <string.h>

struct subject {
    struct stored_race *stored;
    const struct car *car;
};

static bool find(struct race_view *view, const struct race_choice *choice, struct subject *subject,
                 struct error *error)
{
    /* A race has no id for as long as the store is failing. */
    subject->stored =
        choice->race_id ? control_race(view->control, choice->race_id, error) : race_shown(view);
    if (!subject->stored)
        return false;
    subject->car = race_find_car(subject->stored->race, choice->car);
    return subject->car || fail_with(error, "Choose a car first.");
}

static bool amend(struct race_view *view, struct stored_race *stored, struct entry entry,
                  struct error *error)
{
    char text[CORRECTION_TEXT_SIZE];
    if (!control_amend(view->control, stored, entry, error))
        return false;
    app_notice(view->app, NOTICE_INFO, "%s%s", correction_text(text, stored->race, &entry),
               entry.kind == ENTRY_UNDO ? "" : "; u undoes");
    return true;
}

static int64_t race_time_us(const struct race_view *view, const struct stored_race *stored)
{
    const bool is_live = stored == &view->timing->stored && stored->race->ending == ENDING_NONE;
    return race_clock_us(stored->race,
                         is_live ? timing_elapsed_us(view->timing) : stored->race->latest_at_us);
}

static bool accept_addition(void *context, const struct dialog *dialog, struct error *error)
{
    struct race_view *view = context;
    struct subject subject;
    struct entry entry;
    int64_t race_us = 0;
    return find(view, &view->asked, &subject, error) &&
           (parse_duration(dialog->fields[0].value, &race_us) ||
            fail_with(error, "Give a time such as 83.5 or 1:23.5.")) &&
           correction_adding(&entry, subject.stored->race, subject.car, race_us,
                             race_time_us(view, subject.stored), error) &&
           amend(view, subject.stored, entry, error);
}

static bool accept_penalty(void *context, const struct dialog *dialog, struct error *error)
{
    struct race_view *view = context;
    const enum entry_kind kind = ENTRY_LAP_PENALTY + (int)field_choice(&dialog->fields[0]);
    struct subject subject;
    struct entry entry;
    double figure = 0;
    return find(view, &view->asked, &subject, error) &&
           (kind == ENTRY_DISQUALIFY ||
            quantity_parse(dialog->fields[1].value,
                           kind == ENTRY_TIME_PENALTY ? UNIT_SECONDS : UNIT_NONE, &figure) ||
            fail_with(error, "The amount must be a number.")) &&
           correction_penalising(&entry, kind, subject.car, figure, error) &&
           amend(view, subject.stored, entry, error);
}

static bool accept_name(void *context, const struct dialog *dialog, struct error *error)
{
    struct race_view *view = context;
    struct subject subject;
    char name[FIELD_SIZE];
    const char *car = dialog->field_count > 1 ? dialog->fields[1].value : view->asked.car;
    return find(view, &view->asked, &subject, error) &&
           control_assign(view->control, subject.stored, car, field_text(name, &dialog->fields[0]),
                          error);
}

/* First those in the race who have not been seen, as a stranger is most likely one of them. */
static void offer_names(struct field *field, const struct race *race, const struct roster *roster)
{
    for (int unseen = 1; unseen >= 0; unseen--)
        for (size_t i = 0; i < roster->count; i++) {
            const struct car *car = race_car_of(race, roster->members[i].entrant.id);
            if ((car && car->crossing_count == 0) == unseen)
                field_add_choice(field, roster->members[i].entrant.name);
        }
    field->listed = true;
    field->hint = "Up and Down pick from the roster; a new name joins it.";
}

/* A name goes with a transponder that has crossed the line. A car has several of those when one
 * was given to the wrong driver, and this is how they are parted. */
static struct dialog *name_dialog(struct race_view *view, const struct subject *subject)
{
    const struct race *race = subject->stored->race;
    const struct car *car = subject->car;
    const char *seen[TRANSPONDERS_PER_DRIVER + 1] = {0};
    size_t count = 0;
    for (size_t i = 0; i < car->crossing_count && count < TRANSPONDERS_PER_DRIVER; i++) {
        const struct entry *entry = &race->log[car->crossings[i].id.entry];
        bool is_new = entry->kind == ENTRY_CROSSING;
        for (size_t known = 0; known < count; known++)
            is_new &= strcmp(seen[known], entry->car) != 0;
        if (is_new)
            seen[count++] = entry->car;
    }
    if (count == 1)
        text_copy(view->asked.car, sizeof view->asked.car, seen[0]);
    char title[FIELD_SIZE];
    struct dialog *dialog =
        dialog_new(text_format(title, sizeof title, "Driver of car %s", view->asked.car), "",
                   accept_name, view);
    offer_names(dialog_add_text(dialog, "Name", car->driver.name), race,
                entrants_of_race(view->control, subject->stored));
    if (count > 1)
        dialog_add_choice(dialog, "Transponder", seen, seen[count - 1])->hint =
            "Only this one's crossings go to the name.";
    return dialog;
}

#define OTHER_TEAM "(this is another team's car)"

static bool accept_change(void *context, const struct dialog *dialog, struct error *error)
{
    struct race_view *view = context;
    struct subject subject;
    struct entry entry;
    int64_t race_us = 0;
    if (!find(view, &view->asked, &subject, error))
        return false;
    if (strcmp(dialog->fields[0].value, OTHER_TEAM) == 0) {
        shell_open_dialog(view->shell, name_dialog(view, &subject));
        return true;
    }
    return (parse_duration(dialog->fields[1].value, &race_us) ||
            fail_with(error, "Give a race time such as 12:30.")) &&
           correction_changing_driver(&entry, subject.stored->race, subject.car,
                                      dialog->fields[0].value, race_us, error) &&
           amend(view, subject.stored, entry, error);
}

/* It offers whoever comes after the one who is driving. The first to be named drove from the start.
 */
static struct dialog *change_dialog(struct race_view *view, const struct subject *subject)
{
    const struct race *race = subject->stored->race;
    const char *driving = car_person(race, subject->car);
    char text[FIELD_SIZE];
    struct dialog *dialog =
        dialog_new(text_format(text, sizeof text, "Driver change: %s", subject->car->driver.name),
                   "", accept_change, view);
    struct field *field = dialog_add_choice(dialog, "Driver", (const char *const[]){NULL}, driving);
    field->listed = true;
    for (size_t i = 0; i < race->seat_count; i++)
        if (race->seats[i].driver.id == subject->car->driver.id && is_crew_seat(&race->seats[i]))
            field_add_choice(field, race->seats[i].person);
    if (*driving && field->choice_count > 0)
        text_copy(field->value, sizeof field->value,
                  field->choices[(field_choice(field) + 1) % field->choice_count]);
    field_add_choice(field, OTHER_TEAM);

    const int64_t now_ms = *driving ? race_time_us(view, subject->stored) / US_PER_MS : 0;
    dialog_add_text(dialog, "From race time",
                    format_duration(text, now_ms > 0 ? now_ms * US_PER_MS : 0, 3))
        ->hint = "The lap that is under way then is the new driver's.";
    return dialog;
}

static void ask(struct race_view *view, const struct subject *subject, enum action action)
{
    static const char *const penalties[] = {"laps", "seconds", "disqualify", NULL};
    char name[DRIVER_NAME_SIZE];
    char text[FIELD_SIZE];
    struct dialog *dialog;
    view->asked = view->chosen;
    car_name(name, subject->car);
    if (action == ACTION_NAME && is_team_id(subject->car->driver.id)) {
        dialog = change_dialog(view, subject);
    } else if (action == ACTION_NAME) {
        dialog = name_dialog(view, subject);
    } else if (action == ACTION_INSERT) {
        dialog = dialog_new(text_format(text, sizeof text, "Add a crossing: %s", name), "",
                            accept_addition, view);
        const int64_t now_ms = race_time_us(view, subject->stored) / US_PER_MS;
        dialog_add_text(dialog, "Race time", format_duration(text, now_ms * US_PER_MS, 3))->hint =
            "The laps on either side of it count, but cannot be a best.";
    } else {
        dialog = dialog_new(text_format(text, sizeof text, "Penalty: %s", name), "", accept_penalty,
                            view);
        dialog_add_choice(dialog, "Kind", penalties, penalties[0]);
        dialog_add_text(dialog, "Amount", "1")->hint = "Below 0 gives laps or time back.";
    }
    shell_open_dialog(view->shell, dialog);
}

/* M and w on a marked car, or on the crossing that has the mark. */
static bool settle_mark(struct race_view *view, const struct subject *subject,
                        const struct mark *mark, enum action action, struct error *error)
{
    struct entry entry = correction_to(ENTRY_CLEAR_MARK, subject->car, mark->crossing);
    if (action == ACTION_SPLIT &&
        !correction_crediting(&entry, subject->stored->race, subject->car, mark))
        return fail_with(error, "No lap is missing. If its place is right, press w.");
    return amend(view, subject->stored, entry, error);
}

static struct mark chosen_mark(const struct race_view *view, const struct subject *subject,
                               const struct crossing *crossing)
{
    const struct race *race = subject->stored->race;
    const struct car *car = subject->car;
    const struct mark mark = car_mark(race, car);
    if (!view->shows_laps || mark.crossing == crossing)
        return mark;
    return crossing ? crossing_mark(race, car, (size_t)(crossing - car->crossings),
                                    car_pace_us(race, car))
                    : (struct mark){0};
}

static bool correct_crossing(struct race_view *view, const struct subject *subject,
                             enum action action, struct error *error)
{
    const struct car *car = subject->car;
    const struct crossing *crossing = car_find_crossing(car, view->chosen.crossing);
    const struct mark mark = chosen_mark(view, subject, crossing);
    /* Among a car's laps, w strikes a long one's time, which clears its mark as well. */
    const bool strikes =
        action == ACTION_STRIKE && view->shows_laps && mark.kind == MARK_MISSED_READ;
    if (mark.kind != MARK_NONE && action != ACTION_LEAVE_OUT && !strikes)
        return settle_mark(view, subject, &mark, action, error);
    if (!view->shows_laps)
        return fail_with(error, "Press e and choose a lap first.");
    if (!crossing)
        return fail_with(error, "This car has not crossed the line.");
    view->follows_crossing = true;
    struct entry entry;
    if (action == ACTION_LEAVE_OUT)
        entry =
            correction_to(crossing_counts(crossing) ? ENTRY_DELETE : ENTRY_RESTORE, car, crossing);
    else if (crossing->verdict != VERDICT_LAP || crossing->lap_us == NO_TIME)
        return fail_with(error, "That is not a timed lap.");
    else if (action == ACTION_STRIKE)
        entry = correction_to(ENTRY_STRIKE, car, crossing);
    else if (crossing->lap_us / 2 < subject->stored->race->rules.min_lap_us)
        return fail_with(error, "Its halves would be under the minimum lap.");
    else
        entry = correction_splitting(subject->stored->race, car, crossing);
    return amend(view, subject->stored, entry, error);
}

static void undo(void *state)
{
    struct race_view *view = state;
    struct stored_race *stored = race_shown(view);
    struct entry entry;
    struct error why = {"There is nothing to undo."};
    if (!correction_undoing(stored->race, &entry) || !amend(view, stored, entry, &why))
        app_notice(view->app, NOTICE_WARNING, "%s", why.text);
}

static void correct_chosen(struct race_view *view, enum action action)
{
    const bool needs_dialog =
        action == ACTION_NAME || action == ACTION_INSERT || action == ACTION_PENALTY;
    struct subject subject;
    struct error why;
    if (!find(view, &view->chosen, &subject, &why) ||
        (!needs_dialog && !correct_crossing(view, &subject, action, &why)))
        app_notice(view->app, NOTICE_WARNING, "%s", why.text);
    else if (needs_dialog)
        ask(view, &subject, action);
}

static void name_car(void *state)
{
    correct_chosen(state, ACTION_NAME);
}

static void add_crossing(void *state)
{
    correct_chosen(state, ACTION_INSERT);
}

static void penalise(void *state)
{
    correct_chosen(state, ACTION_PENALTY);
}

static void delete_or_restore(void *state)
{
    correct_chosen(state, ACTION_LEAVE_OUT);
}

static void strike_or_clear(void *state)
{
    correct_chosen(state, ACTION_STRIKE);
}

static void split_or_credit(void *state)
{
    correct_chosen(state, ACTION_SPLIT);
}

void race_add_correction_keys(const struct race_view *view, struct key_list *list)
{
    static const struct key_use cars[] = {
        {ACTION_NAME, "name", "say who drives this car; in a team, change driver", name_car},
        {ACTION_EXPORT, "export", "write the result as HTML, CSV or JSON", race_export_shown},
        {ACTION_PENALTY, "penalty", "take laps, add time or disqualify", penalise},
        {ACTION_UNDO, "undo", "undo the last correction", undo},
        {ACTION_SPLIT, NULL, "correct a marked car: credit the lap that it lost", split_or_credit},
        {ACTION_STRIKE, NULL, "clear this car's mark: its result is right", strike_or_clear},
        {ACTION_INSERT, NULL, "add a missed crossing", add_crossing},
        {ACTION_LEAVE_OUT, NULL, NULL, delete_or_restore},
        {0},
    };
    static const struct key_use laps[] = {
        {ACTION_LEAVE_OUT, "delete/restore", "delete this crossing, or restore a refused one",
         delete_or_restore},
        {ACTION_STRIKE, "strike", "withdraw this lap's time, and keep the lap", strike_or_clear},
        {ACTION_UNDO, "undo", "undo the last correction", undo},
        {ACTION_SPLIT, "split", "split this lap in two", split_or_credit},
        {ACTION_INSERT, "add", "add a missed crossing", add_crossing},
        {0},
    };
    if (view->shows_laps)
        key_list_add(list, laps);
    (view->shows_laps ? key_list_add_without_hints : key_list_add)(list, cars);
}
