#include "ui/widgets/dialog.h"

#include <string.h>

#include "src/base/completion.h"

enum {
    DIALOG_WIDTH = 72,
    LIST_ROWS = 10,
    FRAME_ROWS = 4, /* the box, the keys and a blank row */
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

struct field *dialog_add_path(struct dialog *dialog, const char *label, const char *value)
{
    struct field *field = dialog_add_text(dialog, label, value);
    field->path_prefix = "";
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
    if (!field->typed && field->listed && !*field->value)
        text_copy(field->value, sizeof field->value, choice);
}

const struct field *dialog_field(const struct dialog *dialog, const char *label)
{
    for (size_t i = 0; i < dialog->field_count; i++)
        if (strcmp(dialog->fields[i].label, label) == 0)
            return &dialog->fields[i];
    return NULL;
}

char *field_text(char out[static FIELD_SIZE], const struct field *field)
{
    return text_trim(text_copy(out, FIELD_SIZE, field->value));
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

/* These draw from `row`, which may be above the area, and return the row after. So an area without
 * height measures. */
static int draw_choices(struct area area, int row, const struct field *field, int most_rows)
{
    const size_t chosen = field_choice(field), rows = (size_t)most_rows;
    const size_t first = chosen < field->choice_count && chosen >= rows ? chosen - rows + 1 : 0;
    for (size_t i = first; i < field->choice_count && i < first + rows; i++)
        draw_format(area, row++, 0, i == chosen ? STYLE_STRONG : STYLE_PLAIN, "%s %s",
                    i == chosen ? ">" : " ", field->choices[i]);
    return row;
}

static bool is_menu(const struct field *field)
{
    return field->listed && !field->typed && !*field->label;
}

/* The text, and the first `count` fields. */
static int draw_body(const struct dialog *dialog, struct area area, int row, size_t count,
                     int list_rows)
{
    row = draw_wrapped_from(area, row, STYLE_PLAIN, dialog->text);
    row += *dialog->text && count > 0;
    int label_width = 0;
    for (size_t i = 0; i < dialog->field_count; i++)
        if (text_width(dialog->fields[i].label) > label_width)
            label_width = text_width(dialog->fields[i].label);
    for (size_t i = 0; i < count; i++) {
        const struct field *field = &dialog->fields[i];
        struct area values = area;
        if (!is_menu(field)) {
            draw_text(area_take_left(&values, label_width + 2), row, 0, STYLE_PLAIN, field->label);
            struct area line = values;
            area_take_top(&line, row);
            draw_value(area_take_top(&line, row >= 0), field, i == dialog->focus);
            row++;
        }
        if (field->listed)
            row = draw_choices(values, row, field, list_rows);
    }
    return row;
}

static int draw_remark(const struct dialog *dialog, struct area area)
{
    const char *hint = dialog->fields[dialog->focus].hint;
    if (*dialog->problem.text)
        return draw_wrapped(area, STYLE_BAD, dialog->problem.text);
    if (*dialog->completions)
        return draw_wrapped(area, STYLE_PLAIN, dialog->completions);
    return draw_wrapped(area, STYLE_FAINT, hint ? hint : "");
}

static int draw_key(struct area line, int column, const char *key, const char *use)
{
    if (column + text_width(key) + 1 + text_width(use) > line.width)
        return column;
    return draw_text(line, 0, draw_text(line, 0, column, STYLE_KEY, key) + 1, STYLE_PLAIN, use) + 2;
}

static void draw_keys(const struct dialog *dialog, struct area line)
{
    const struct field *field = &dialog->fields[dialog->focus];
    if (dialog->field_count == 0) {
        draw_key(line, draw_key(line, 0, "y", "yes"), "n", "no");
        return;
    }
    int column = draw_key(line, draw_key(line, 0, "Enter", "accept"), "Esc", "cancel");
    if (dialog->field_count > 1)
        column = draw_key(line, column, field->listed ? "Tab" : "Up/Down", "field");
    if (field->path_prefix)
        column = draw_key(line, column, "Tab", "complete");
    if (field->choice_count > 1)
        draw_key(line, column, field->listed ? "Up/Down" : "Left/Right", "choose");
}

static int smaller(int one, int other)
{
    return one < other ? one : other;
}

static void draw_scrolled_body(const struct dialog *dialog, struct area area)
{
    const struct area measure = area_centred(area, 0, area.width);
    const int list_rows = area.height > 1 ? smaller(LIST_ROWS, area.height - 1) : 1;
    const int focus_end =
        dialog->field_count > 0 ? draw_body(dialog, measure, 0, dialog->focus + 1, list_rows) : 0;
    draw_body(dialog, area, smaller(0, area.height - focus_end), dialog->field_count, list_rows);
}

void dialog_draw(const struct dialog *dialog, struct area screen)
{
    const struct area measure = area_inset(area_centred(screen, 0, DIALOG_WIDTH), 0, 2);
    const int body_rows = draw_body(dialog, measure, 0, dialog->field_count, LIST_ROWS);
    const int remark_rows = draw_remark(dialog, measure);
    const struct area box =
        area_centred(screen, body_rows + remark_rows + FRAME_ROWS, DIALOG_WIDTH);
    struct area inside = draw_box(box, dialog->title);
    draw_keys(dialog, area_take_bottom(&inside, 1));
    /* A problem matters more than the other fields, and a hint less. */
    const int spare_rows = inside.height - (*dialog->problem.text ? 1 : body_rows);
    draw_remark(dialog, area_take_bottom(&inside, smaller(remark_rows, spare_rows)));
    draw_scrolled_body(dialog, inside);
    if (inside.height < body_rows)
        draw_right(area_inset(box, 0, 2), box.height - 1, STYLE_CAUTION,
                   " Enlarge the window to see it all ");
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

/* Until something is typed, and where nothing matches, Tab goes on to the next field. */
static bool complete(struct dialog *dialog)
{
    struct field *field = &dialog->fields[dialog->focus];
    if (!field->path_prefix || (!field->edited && dialog->field_count > 1))
        return false;
    size_t skipped = strlen(field->path_prefix);
    if (*field->value == '/')
        skipped = 0;
    else if (strncmp(field->value, field->path_prefix, skipped) != 0)
        return false;
    field->edited = true;
    return path_complete(field->value + skipped, sizeof field->value - skipped, dialog->completions,
                         sizeof dialog->completions);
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
    if (action == ACTION_NEXT_PANE && complete(dialog))
        return;
    bool vertical = action == ACTION_UP || action == ACTION_DOWN;
    if (action == ACTION_LEFT || action == ACTION_RIGHT || (vertical && field->listed)) {
        step_choice(field, action == ACTION_RIGHT || action == ACTION_DOWN);
        if (dialog->chosen && field->choice_count > 0)
            dialog->chosen(dialog->context, dialog);
    } else if (action == ACTION_DOWN || action == ACTION_NEXT_PANE) {
        dialog->focus = (dialog->focus + 1) % dialog->field_count;
    } else if (action == ACTION_UP || action == ACTION_PREVIOUS_PANE) {
        dialog->focus = (dialog->focus + dialog->field_count - 1) % dialog->field_count;
    }
}

bool dialog_press(struct dialog *dialog, struct key key)
{
    bool is_question = dialog->field_count == 0;
    uint32_t character = key.is_function ? 0 : key.code;
    dialog->problem.text[0] = dialog->completions[0] = '\0';
    if (key_action(key) == ACTION_BACK || (is_question && character == 'n'))
        return false;
    if (character == (is_question ? 'y' : '\n'))
        return !dialog->accept(dialog->context, dialog, &dialog->problem);
    if (!is_question)
        edit(dialog, key);
    return true;
}
