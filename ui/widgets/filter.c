#include "ui/widgets/filter.h"

static bool accept_words(void *words, const struct dialog *dialog, struct error *error)
{
    (void)error;
    char typed[FIELD_SIZE];
    text_copy(words, FIELD_SIZE, field_text(typed, &dialog->fields[0]));
    return true;
}

struct dialog *filter_dialog(char words[static FIELD_SIZE], const char *hint)
{
    struct dialog *dialog = dialog_new("Filter", "", accept_words, words);
    dialog_add_text(dialog, "Words", words)->hint = hint;
    return dialog;
}

void filter_draw(struct area *area, const char *words)
{
    static const char way_out[] = " Esc shows all ";
    if (!*words)
        return;
    struct area line = area_take_top(area, 1);
    draw_text(area_take_right(&line, text_width(way_out)), 0, 0, STYLE_FAINT, way_out);
    draw_format(line, 0, 1, STYLE_CAUTION, "Filter: %s", words);
}
