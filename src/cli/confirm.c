#include "src/cli/confirm.h"

#include "src/base/text.h"
#include "src/cli/command.h"

#include <strings.h>
#include <unistd.h>

struct answer {
    char line[RECORD_TEXT_SIZE];
    bool has_come;
};

/* A terminal hands over a whole line at once. */
static void on_line(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)loop, (void)events;
    struct answer *answer = watcher->data;
    ssize_t size = read(watcher->fd, answer->line, sizeof answer->line - 1);
    answer->line[size > 0 ? size - (answer->line[size - 1] == '\n') : 0] = '\0';
    answer->has_come = true;
}

static bool has_answer(void *answer)
{
    return ((const struct answer *)answer)->has_come;
}

bool confirm_typed(struct app *app, const char *question, const char *word, struct error *error)
{
    if (settings_on(app->settings, "yes"))
        return true;
    if (!isatty(STDIN_FILENO))
        return fail_with(error, "this needs a confirmation; run it on a terminal, or give --yes");
    char shown[RECORD_TEXT_SIZE];
    fprintf(stderr, "%s\nType %s to go on: ", question,
            text_clean(shown, sizeof shown, word, sizeof shown - 1));
    struct answer answer = {0};
    ev_io keyboard;
    ev_io_init(&keyboard, on_line, STDIN_FILENO, EV_READ);
    keyboard.data = &answer;
    ev_io_start(app->loop, &keyboard);
    command_run_until(app, has_answer, &answer);
    ev_io_stop(app->loop, &keyboard);
    return strcasecmp(text_trim(answer.line), shown) == 0 ||
           fail_with(error, "not confirmed, so nothing was changed");
}

bool confirm_erase(struct app *app, struct erase_plan *plan, struct error *error)
{
    plan->override =
        settings_on(app->settings, "destroy-unreadable") ? OVERRIDE_ANY : OVERRIDE_NONE;
    if (!erase_plan_check(plan, error))
        return false;
    if (settings_on(app->settings, "yes")) {
        char *warnings = erase_warnings(plan);
        fputs(warnings, stderr);
        free(warnings);
    }
    char *question = erase_question(plan);
    bool confirmed = confirm_typed(app, question, erase_word(plan), error);
    free(question);
    return confirmed;
}
