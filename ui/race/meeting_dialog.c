/* The dialog that sets an event's format and draws its heats. */
#include "ui/race/view.h"

#include "src/base/clock.h"

#include <string.h>

enum {
    NAME,
    SEATS,
    PRACTICE_LENGTH,
    QUALIFYING_ROUNDS,
    QUALIFYING_LENGTH,
    HEAT_ROUNDS,
    HEAT_LENGTH,
    POINTS,
    DROPPED,
    FINAL_LENGTH,
    MOVE_UPS
};

#define LENGTH_HINT "Laps, or a time such as 3:00."

static bool read_count(const struct field *field, int *count, struct error *error)
{
    char text[FIELD_SIZE];
    int64_t value = 0;
    if (*text_trim(text_copy(text, sizeof text, field->value)) &&
        (!text_to_integer(text, &value) || value < 0 || value > ROSTER_LIMIT))
        return fail_with(error, "%s: \"%s\" is not a count", field->label, text);
    *count = (int)value;
    return true;
}

/* Without a field for its rounds, a stage has one if it has a length. */
static bool read_stage(const struct field *rounds, const struct field *length,
                       struct stage_format *stage, struct error *error)
{
    if (!rules_parse_length(length->value, &stage->laps, &stage->time_us, error))
        return fail_with(error, "%s: %s", length->label, error->text);
    stage->rounds = stage->laps > 0 || stage->time_us > 0;
    return !rounds || read_count(rounds, &stage->rounds, error);
}

static bool accept(void *context, const struct dialog *dialog, struct error *error)
{
    struct race_view *view = context;
    const struct field *fields = dialog->fields;
    struct meeting_format format = {.counter = view->timing->counter};
    struct stage_format *stages = format.stages;
    text_trim(text_copy(format.name, sizeof format.name, fields[NAME].value));
    view->list = (struct table){0};
    bool ok = read_count(&fields[SEATS], &format.seats, error) &&
              read_stage(NULL, &fields[PRACTICE_LENGTH], &stages[STAGE_PRACTICE], error) &&
              read_stage(&fields[QUALIFYING_ROUNDS], &fields[QUALIFYING_LENGTH],
                         &stages[STAGE_QUALIFYING], error) &&
              read_stage(&fields[HEAT_ROUNDS], &fields[HEAT_LENGTH], &stages[STAGE_HEATS], error) &&
              read_stage(NULL, &fields[FINAL_LENGTH], &stages[STAGE_FINALS], error) &&
              meeting_parse_points(&format, fields[POINTS].value, error) &&
              read_count(&fields[DROPPED], &format.dropped_rounds, error) &&
              read_count(&fields[MOVE_UPS], &format.move_ups, error);
    if (!*fields[HEAT_ROUNDS].value)
        stages[STAGE_HEATS].rounds = format.seats;
    return ok && heats_draw(view->control, &format, error);
}

static void add_count(struct dialog *dialog, const char *label, int count, const char *hint)
{
    char text[16];
    dialog_add_text(dialog, label, text_format(text, sizeof text, "%d", count))->hint = hint;
}

static void add_length(struct dialog *dialog, const char *label, const struct stage_format *stage,
                       const char *hint)
{
    char text[RULE_TEXT_SIZE];
    dialog_add_text(dialog, label, rules_format_length(text, stage->laps, stage->time_us))->hint =
        hint;
}

/* A club runs much the same format each week. */
static struct meeting_format usual_format(const struct race_view *view)
{
    const struct meeting *last = view->control->meeting;
    const enum counter counter = view->timing->counter;
    if (last && last->format.counter == counter)
        return last->format;
    return (struct meeting_format){
        .name = "Club night",
        .counter = counter,
        .seats = counter == COUNTER_SCX ? SCX_CAR_COUNT : 8,
        .stages = {[STAGE_QUALIFYING] = {0, 0, 120 * US_PER_S},
                   [STAGE_HEATS] = {3, 10, 0},
                   [STAGE_FINALS] = {1, 15, 0}},
        .move_ups = 1,
    };
}

void race_open_meeting_dialog(void *state)
{
    struct race_view *view = state;
    const struct meeting *last = view->control->meeting;
    const struct meeting_format format = usual_format(view);
    const struct stage_format *stages = format.stages;
    struct meeting_format plain = format;
    meeting_parse_points(&plain, "", NULL);
    char text[POINTS_TEXT_SIZE];
    struct dialog *dialog =
        dialog_new(text_format(text, sizeof text, "New event on %s",
                               race_device(view, view->timing)->driver->title),
                   last && !meeting_is_over(last) ? "This sets aside the event in progress." : "",
                   accept, view);
    dialog_add_text(dialog, "Name", format.name);
    add_count(dialog, "Cars in a heat", format.seats, "On SCX, the number of controllers.");
    add_length(dialog, "Practice", &stages[STAGE_PRACTICE], LENGTH_HINT " Blank for none.");
    add_count(dialog, "Qualifying rounds", stages[STAGE_QUALIFYING].rounds,
              "A driver's best lap breaks ties; without heats it seeds the finals.");
    add_length(dialog, "Qualifying length", &stages[STAGE_QUALIFYING], LENGTH_HINT);
    add_count(dialog, "Rounds of heats", stages[STAGE_HEATS].rounds,
              "Blank gives as many as cars in a heat: each SCX controller once.");
    if (format.counter == COUNTER_SCX && (!last || last->format.counter != COUNTER_SCX ||
                                          stages[STAGE_HEATS].rounds == format.seats))
        dialog->fields[HEAT_ROUNDS].value[0] = '\0';
    add_length(dialog, "Heat length", &stages[STAGE_HEATS], LENGTH_HINT);
    const bool has_table =
        format.points[0] > 0 && memcmp(format.points, plain.points, sizeof plain.points) != 0;
    dialog_add_text(dialog, "Points", has_table ? meeting_points_text(text, &format) : "")->hint =
        "By place, as in 10 6 3 1. Blank counts down from the cars in a heat.";
    add_count(dialog, "Rounds dropped", format.dropped_rounds, "Each driver's worst.");
    add_length(dialog, "Final length", &stages[STAGE_FINALS], LENGTH_HINT " Blank for no finals.");
    add_count(dialog, "Move-ups", format.move_ups, "This many go on from each final to the next.");
    shell_open_dialog(view->shell, dialog);
}
