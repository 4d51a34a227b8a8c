#include "ui/erase.h"

#include <strings.h>

struct asking {
    struct erase_plan plan;
    bool (*confirmed)(void *context, struct erase_plan *plan, struct error *error);
    void *context;
    char label[RECORD_TEXT_SIZE];
};

static void release(void *context)
{
    erase_plan_free(&((struct asking *)context)->plan);
    free(context);
}

static bool accept(void *context, const struct dialog *dialog, struct error *error)
{
    struct asking *asking = context;
    const char *word = erase_word(&asking->plan);
    char typed[FIELD_SIZE];
    if (strcasecmp(field_text(typed, &dialog->fields[0]), word) != 0)
        return fail_with(error, "Type %s to go on, or press Esc to keep everything.", word);
    return asking->confirmed(asking->context, &asking->plan, error);
}

void erase_open_dialog(struct shell *shell, struct erase_plan *plan,
                       bool (*confirmed)(void *context, struct erase_plan *plan,
                                         struct error *error),
                       void *context)
{
    struct asking *asking = xcalloc(1, sizeof *asking);
    *asking = (struct asking){.plan = *plan, .confirmed = confirmed, .context = context};
    *plan = (struct erase_plan){0};
    /* Here the override is a word of its own, under a question that names what is lost. */
    asking->plan.override = OVERRIDE_NAMED;
    struct error why;
    if (!erase_plan_check(&asking->plan, &why)) {
        app_notice(shell_app(shell), NOTICE_WARNING, "Nothing was erased: %s", why.text);
        release(asking);
        return;
    }
    char *question = erase_question(&asking->plan);
    struct dialog *dialog = dialog_new("Erase", question, accept, asking);
    free(question);
    dialog->release = release;
    text_format(asking->label, sizeof asking->label, "Type %s", erase_word(&asking->plan));
    dialog_add_text(dialog, asking->label, "");
    shell_open_dialog(shell, dialog);
}
