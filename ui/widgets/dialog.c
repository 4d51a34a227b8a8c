#include "ui/widgets/dialog.h"

#include <string.h>

enum {
    DIALOG_WIDTH = 72,
    LIST_ROWS = 10,
    CTRL_U = 0x15
};

struct dialog *dialog_new(const char *title, const char *text,
                          bool (*accept)(void *context, const struct dialog *dialog,
                                         struct error *error),
                          void *context)
{
    struct dialog *dialog = xcalloc(1, sizeof *dialog);
    text_copy(dialog->title, sizeof dialog->title, title);
    dialog->text = xstrdup(text);
    dialog->accept = accept;
    dialog->context = context;
    return dialog;
}

void dialog_free(struct dialog *dialog)
{
    if (!dialog)
        return;
    for (size_t i = 0; i < dialog->field_count; i++) {
        for (size_t j = 0; j < dialog->fields[i].choice_count; j++)
            free(dialog->fields[i].choices[j]);
        free(dialog->fields[i].choices);
    }
    if (dialog->release)
        dialog->release(dialog->context);
    free(dialog->text);
    free(dialog);
}

static bool accept_filter(void *filter, const struct dialog *dialog, struct error *error)
{
    (void)error;
    text_trim(text_copy(filter, FIELD_SIZE, dialog->fields[0].value));
    return true;
}

struct dialog *dialog_for_filter(char filter[static FIELD_SIZE])
{
    struct dialog *dialog = dialog_new("Filter", "", accept_filter, filter);
    dialog_add_text(dialog, "Words", filter);
    return dialog;
}

struct dialog *dialog_menu(const char *title, const char *const *choices,
                           bool (*accept)(void *context, const struct dialog *dialog,
                                          struct error *error),
                           void *context)
{
    struct dialog *dialog = dialog_new(title, "", accept, context);
    dialog_add_choice(dialog, "", choices, choices[0])->listed = true;
    return dialog;
}

struct field *dialog_add_text(struct dialog *dialog, const char *label, const char *value)
{
    if (dialog->field_count == DIALOG_FIELD_LIMIT)
        abort();
    struct field *field = &dialog->fields[dialog->field_count++];
    *field = (struct field){.label = label, .typed = true};
    text_copy(field->value, sizeof field->value, value ? value : "");
    return field;
}

struct field *dialog_add_choice(struct dialog *dialog, const char *label,
                                const char *const *choices, const char *value)
{
    struct field *field = dialog_add_text(dialog, label, value);
    field->typed = false;
    for (; *choices; choices++)
        field_add_choice(field, *choices);
    return field;
}

void field_add_choice(struct field *field, const char *choice)
{
    field->choices =
        allocated(reallocarray(field->choices, field->choice_count + 1, sizeof(char *)));
    field->choices[field->choice_count++] = xstrdup(choice);
}

size_t field_choice(const struct field *field)
{
    size_t index = 0;
    while (index < field->choice_count && strcmp(field->choices[index], field->value) != 0)
        index++;
    return index;
}

static void draw_value(struct area line, const struct field *field, bool focused)
{
    enum style style = focused ? STYLE_SELECTED : STYLE_STRONG;
    draw_fill(line, style);
    const char *tail = field->value;
    while (*tail && text_width(tail) >= line.width)
        text_next(&tail, NULL);
    if (field->typed)
        draw_format(line, 0, 0, style, "%s%s", tail, focused ? "_" : "");
    else
        draw_format(line, 0, 0, style, "< %s >", field->value);
}

static int draw_choices(struct area area, const struct field *field)
{
    size_t chosen = field_choice(field);
    size_t first = chosen < field->choice_count && chosen >= LIST_ROWS ? chosen - LIST_ROWS + 1 : 0;
    int row = 0;
    for (size_t i = first; i < field->choice_count && row < LIST_ROWS; i++)
        draw_format(area, row++, 0, i == chosen ? STYLE_STRONG : STYLE_PLAIN, "%s %s",
                    i == chosen ? ">" : " ", field->choices[i]);
    return row;
}

static struct area from_row(struct area area, int row)
{
    area_take_top(&area, row);
    return area;
}

/* Returns the rows needed, so an area without height measures the dialog. */
static int draw_content(const struct dialog *dialog, struct area area)
{
    int row = draw_wrapped(area, STYLE_PLAIN, dialog->text);
    row += row > 0 && dialog->field_count > 0;
    int label_width = 0;
    for (size_t i = 0; i < dialog->field_count; i++)
        if (text_width(dialog->fields[i].label) > label_width)
            label_width = text_width(dialog->fields[i].label);
    for (size_t i = 0; i < dialog->field_count; i++) {
        const struct field *field = &dialog->fields[i];
        if (field->listed && !field->typed && !*field->label) {
            row += draw_choices(from_row(area, row), field);
            continue;
        }
        struct area rest = from_row(area, row++);
        draw_text(area_take_left(&rest, label_width + 2), 0, 0, STYLE_PLAIN, field->label);
        draw_value(area_take_top(&rest, 1), field, i == dialog->focus);
        row += field->listed ? draw_choices(rest, field) : 0;
    }
    row++;
    const char *hint = dialog->fields[dialog->focus].hint;
    if (*dialog->problem.text)
        row += draw_wrapped(from_row(area, row), STYLE_BAD, dialog->problem.text);
    else if (hint)
        row += draw_wrapped(from_row(area, row), STYLE_FAINT, hint);

    const char *keys = dialog->field_count > 1
                           ? "Enter accept  Esc cancel  Up/Down field  Left/Right choose"
                           : "Enter accept  Esc cancel";
    draw_text(area, row, 0, STYLE_KEY, dialog->field_count > 0 ? keys : "y yes  n no");
    return row + 1;
}

void dialog_draw(const struct dialog *dialog, struct area screen)
{
    int rows = draw_content(dialog, area_inset(area_centred(screen, 0, DIALOG_WIDTH), 0, 2));
    draw_content(dialog, draw_box(area_centred(screen, rows + 2, DIALOG_WIDTH), dialog->title));
}

static void step_choice(struct field *field, bool forwards)
{
    size_t count = field->choice_count;
    if (count == 0)
        return;
    size_t index = field_choice(field);
    if (forwards)
        index = index + 1 >= count ? 0 : index + 1;
    else
        index = index == 0 ? count - 1 : index - 1;
    text_copy(field->value, sizeof field->value, field->choices[index]);
    field->edited = false;
}

static void type_into(struct field *field, uint32_t character)
{
    size_t length = strlen(field->value);
    if (character == '\b') {
        while (length > 0 && ((uint8_t)field->value[--length] & 0xC0) == 0x80)
            continue;
    } else if (character == CTRL_U || !field->edited) {
        length = 0;
    }
    if (character >= ' ' && length + 4 < sizeof field->value)
        length += text_encode(field->value + length, character);
    field->value[length] = '\0';
    field->edited = true;
}

static void edit(struct dialog *dialog, struct key key)
{
    struct field *field = &dialog->fields[dialog->focus];
    if (field->typed && !key.is_function &&
        (key.code >= ' ' || key.code == '\b' || key.code == CTRL_U)) {
        type_into(field, key.code);
        return;
    }
    enum action action = key_action(key);
    bool vertical = action == ACTION_UP || action == ACTION_DOWN;
    if (action == ACTION_LEFT || action == ACTION_RIGHT || (vertical && field->listed))
        step_choice(field, action == ACTION_RIGHT || action == ACTION_DOWN);
    else if (action == ACTION_DOWN || action == ACTION_NEXT_PANE)
        dialog->focus = (dialog->focus + 1) % dialog->field_count;
    else if (action == ACTION_UP || action == ACTION_PREVIOUS_PANE)
        dialog->focus = (dialog->focus + dialog->field_count - 1) % dialog->field_count;
}

bool dialog_press(struct dialog *dialog, struct key key)
{
    bool is_question = dialog->field_count == 0;
    uint32_t character = key.is_function ? 0 : key.code;
    dialog->problem.text[0] = '\0';
    if (key_action(key) == ACTION_BACK || (is_question && character == 'n'))
        return false;
    if (character == (is_question ? 'y' : '\n'))
        return !dialog->accept(dialog->context, dialog, &dialog->problem);
    if (!is_question)
        edit(dialog, key);
    return true;
}
