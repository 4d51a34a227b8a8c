/* The dialogs that set an event's format and its scoring: for a new draw, or in mid-event. */
#include "ui/race/view.h"

#include <stdlib.h>
#include <string.h>

#include "src/live/race/seating.h"
#include "src/race/heat_draw.h"
#include "src/race/teams.h"
#include "ui/race/format_fields.h"

#define APART "race apart"
#define TOGETHER "race together"
#define ALL_CLASSES "change all"
#define ONE_CLASS "change only "

static const char *const entries[] = {"drivers", "teams", NULL};

struct form {
    struct race_view *view;
    const struct format_field *fields;
    bool is_new;
    struct meeting_plan plan;
    struct class_format usual; /* last time's, or the present one */
    struct class_format shown;
    bool is_ready_format; /* which then replaces every class's own */
    size_t only_class;    /* SIZE_MAX for all */
    char description[FORMAT_TEXT_SIZE];
};

static void show_format(struct form *form, struct dialog *dialog, const struct class_format *format)
{
    form->shown = *format;
    format_fields_show(dialog, form->fields, format, form->plan.counter);
    format_describe(form->description, format);
    text_append(form->description, sizeof form->description, "%s",
                form->plan.has_teams ? " Teams race." : "");
}

static void choose_format(struct form *form, struct dialog *dialog, size_t choice)
{
    const struct meeting *meeting = form->view->control->meeting;
    form->is_ready_format = choice < READY_FORMAT_COUNT;
    if (form->is_new || !meeting_has_begun(meeting))
        form->plan.has_teams =
            form->is_ready_format
                ? choice == READY_ENDURANCE && roster_has_teams(&form->view->control->roster)
                : meeting->plan.has_teams;
    const struct class_format format =
        form->is_ready_format ? ready_format((enum ready_format)choice, form->plan.counter)
                              : form->usual;
    show_format(form, dialog, &format);
}

/* The classes are the last of the choices. */
static void choose_classes(struct form *form, struct dialog *dialog, const struct field *field)
{
    const struct meeting *meeting = form->view->control->meeting;
    const size_t before = form->only_class;
    form->plan.classes_are_apart = strcmp(field->value, TOGETHER) != 0;
    form->only_class = strncmp(field->value, ONE_CLASS, strlen(ONE_CLASS)) == 0
                           ? field_choice(field) + meeting->class_count - field->choice_count
                           : SIZE_MAX;
    if (form->only_class == before)
        return;
    form->usual = meeting->classes[form->only_class == SIZE_MAX ? 0 : form->only_class].format;
    if (!form->is_ready_format)
        show_format(form, dialog, &form->usual);
}

static void on_chosen(void *context, struct dialog *dialog)
{
    const struct field *field = &dialog->fields[dialog->focus];
    if (field == dialog_field(dialog, "Format"))
        choose_format(context, dialog, field_choice(field));
    else if (field == dialog_field(dialog, "Classes"))
        choose_classes(context, dialog, field);
}

static bool edit_classes(const struct form *form, const struct dialog *dialog,
                         struct meeting *edited, struct error *error)
{
    for (size_t i = 0; i < edited->class_count; i++) {
        struct class_format *format = &edited->classes[i].format;
        if (form->only_class != SIZE_MAX && form->only_class != i)
            continue;
        if (form->is_ready_format)
            *format = form->shown;
        if (!format_fields_read(dialog, form->fields, &form->shown, form->plan.counter, format,
                                error))
            return false;
    }
    return true;
}

static size_t count_cut(const struct meeting *meeting)
{
    size_t count = 0;
    for (size_t i = 0; i < meeting->heat_count; i++)
        count += meeting->heats[i].state == HEAT_DONE && heat_is_cut(meeting, &meeting->heats[i]);
    return count;
}

static bool change(struct race_view *view, const struct meeting *edited, struct error *error)
{
    const size_t cut_before = count_cut(view->control->meeting);
    if (!meetings_change_formats(view->control, edited, error))
        return false;
    const size_t cut = count_cut(view->control->meeting);
    if (cut > cut_before)
        app_notice(view->app, NOTICE_WARNING,
                   "A round that was partly run is cut, and %zu finished heat%s of it no longer "
                   "count%s. Put the round back to undo that.",
                   cut - cut_before, plural(cut - cut_before), cut - cut_before == 1 ? "s" : "");
    return true;
}

static bool accept(void *context, const struct dialog *dialog, struct error *error)
{
    struct form *form = context;
    struct race_control *control = form->view->control;
    const struct meeting *open = control->meeting;
    char name[FIELD_SIZE];
    if (dialog_field(dialog, "Name"))
        text_copy(form->plan.name, sizeof form->plan.name,
                  field_text(name, dialog_field(dialog, "Name")));
    if (dialog_field(dialog, "Entries"))
        form->plan.has_teams = field_choice(dialog_field(dialog, "Entries")) == 1;

    struct class_format format = form->shown;
    struct meeting *edited =
        open && open->plan.counter == form->plan.counter ? meeting_duplicate(open) : NULL;
    bool ok = format_fields_read(dialog, form->fields, &form->shown, form->plan.counter, &format,
                                 error) &&
              (!edited || edit_classes(form, dialog, edited, error));
    if (ok && (form->is_new || !edited)) {
        form->view->list = (struct table){0};
        ok = meetings_draw(control, &form->plan, &format, edited, error);
    } else if (ok && (form->plan.has_teams != open->plan.has_teams ||
                      form->plan.classes_are_apart != open->plan.classes_are_apart)) {
        ok = meetings_draw_again(control, &form->plan, &format, edited, error);
    } else if (ok) {
        edited->plan = form->plan;
        ok = change(form->view, edited, error);
    }
    meeting_free(edited);
    return ok;
}

/* Only a club that has classes meets this field. */
static void add_classes_field(struct form *form, struct dialog *dialog)
{
    const struct race_control *control = form->view->control;
    const struct meeting *meeting = form->is_new ? NULL : control->meeting;
    const bool may_regroup = form->fields == format_fields &&
                             (!meeting || !meeting_has_begun(meeting)) &&
                             roster_has_classes(&control->roster);
    const size_t class_count = meeting && meeting->class_count > 1 ? meeting->class_count : 0;
    if (!may_regroup && class_count == 0)
        return;
    const char *const choices[] = {may_regroup ? APART : ALL_CLASSES, may_regroup ? TOGETHER : NULL,
                                   NULL};
    struct field *field = dialog_add_choice(dialog, "Classes", choices,
                                            choices[may_regroup && !form->plan.classes_are_apart]);
    field->hint = may_regroup ? "Apart, each class has its own heats, finals and standings."
                              : "What you leave as it is stays as each class has it.";
    for (size_t i = 0; i < class_count; i++) {
        char choice[FIELD_SIZE];
        field_add_choice(field, text_format(choice, sizeof choice, ONE_CLASS "%s",
                                            class_title(&meeting->classes[i])));
    }
}

static struct form *new_form(struct race_view *view, const struct format_field *fields, bool is_new)
{
    const struct meeting *last = view->control->meeting;
    const struct roster *roster = &view->control->roster;
    struct form *form = xcalloc(1, sizeof *form);
    *form = (struct form){.view = view, .fields = fields, .is_new = is_new, .only_class = SIZE_MAX};
    if (!is_new || (last && last->plan.counter == view->timing->counter)) {
        /* A club runs much the same format each week. */
        form->plan = last->plan;
        form->usual = last->classes[0].format;
    } else {
        form->plan = (struct meeting_plan){.name = "Club night", .counter = view->timing->counter};
        form->usual = ready_format(READY_SLOT_CLUB, form->plan.counter);
        form->is_ready_format = true;
    }
    if (is_new)
        form->plan.classes_are_apart = roster_suits_classes_apart(roster) ||
                                       (form->plan.classes_are_apart && roster_has_classes(roster));
    return form;
}

static struct dialog *new_dialog(struct form *form, const char *title, const char *text)
{
    struct dialog *dialog = dialog_new(title, text, accept, form);
    dialog->chosen = on_chosen;
    dialog->release = free;
    return dialog;
}

static void finish_dialog(struct form *form, struct dialog *dialog)
{
    add_classes_field(form, dialog);
    format_fields_add(dialog, form->fields);
    show_format(form, dialog, &form->usual);
    shell_open_dialog(form->view->shell, dialog);
}

static void open_format(struct race_view *view, bool is_new)
{
    struct form *form = new_form(view, format_fields, is_new);
    const char *own = is_new ? "as last time" : "as it is";
    char title[FIELD_SIZE] = "Change the event";
    const char *text = "The rounds that were run are kept.";
    if (is_new) {
        text_format(title, sizeof title, "New event on %s",
                    race_device(view, view->timing)->driver->title);
        text = view->control->meeting && !meeting_is_over(view->control->meeting)
                   ? "This sets aside the event in progress."
                   : "";
    }
    struct dialog *dialog = new_dialog(form, title, text);
    dialog_add_text(dialog, "Name", form->plan.name);
    struct field *field =
        dialog_add_choice(dialog, "Format", ready_format_names,
                          form->is_ready_format ? ready_format_names[READY_SLOT_CLUB] : own);
    field->hint = form->description;
    if (!form->is_ready_format)
        field_add_choice(field, own);
    finish_dialog(form, dialog);
}

void race_open_new_meeting(void *state)
{
    open_format(state, true);
}

void race_open_meeting_changes(void *state)
{
    open_format(state, false);
}

void race_open_format(void *state)
{
    open_format(state, !race_has_meeting_in_progress(state));
}

void race_open_scoring(void *state)
{
    struct race_view *view = state;
    struct form *form = new_form(view, scoring_fields, false);
    struct dialog *dialog =
        new_dialog(form, "Scoring", "Heats that were run are counted again in the new way.");
    if (roster_has_teams(&view->control->roster) && !meeting_has_begun(view->control->meeting))
        dialog_add_choice(dialog, "Entries", entries, entries[form->plan.has_teams])->hint =
            "A team's drivers share one car.";
    finish_dialog(form, dialog);
}
