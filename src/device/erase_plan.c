/* An erase before it begins: what would go, and how the user is asked. */
#include "src/device/erase.h"

#include "src/base/buffer.h"
#include "src/base/text.h"

#include <string.h>

enum {
    NAMES_SHOWN = 6
};

const struct setting_group erase_settings = {
    .title = "Erasing",
    .settings =
        (const struct setting[]){
            {.name = "yes", .type = SETTING_SWITCH, .help = "do not ask; every check still runs"},
            {.name = "destroy-unreadable",
             .type = SETTING_SWITCH,
             .help = "also erase records that cannot be downloaded; they are lost for good"},
            {0},
        },
};

struct erase_record *erase_plan_add(struct erase_plan *plan, const char *name, const char *identity)
{
    plan->records = xgrow(plan->records, &plan->capacity, plan->count + 1, sizeof *plan->records);
    struct erase_record *record = &plan->records[plan->count++];
    *record = (struct erase_record){0};
    text_clean(record->name, sizeof record->name, name, strlen(name));
    text_copy(record->identity, sizeof record->identity, identity);
    return record;
}

void erase_plan_free(struct erase_plan *plan)
{
    for (size_t i = 0; i < plan->count; i++)
        free(plan->records[i].copy.path);
    free(plan->records);
    *plan = (struct erase_plan){0};
}

size_t erase_plan_unreadable(const struct erase_plan *plan)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->count; i++)
        count += !plan->records[i].copy.path && plan->records[i].is_unreadable;
    return count;
}

bool erase_plan_check(const struct erase_plan *plan, struct error *error)
{
    for (size_t i = 0; i < plan->count; i++) {
        const struct erase_record *record = &plan->records[i];
        if (record->copy.path || (record->is_unreadable && plan->destroys_unreadable))
            continue;
        if (record->is_unreadable)
            return fail_with(error,
                             "%s cannot be read, so there is no copy; --destroy-unreadable erases "
                             "it all the same",
                             record->name);
        return fail_with(error, "%s has no verified copy on disk; download it first", record->name);
    }
    return plan->count > 0 || fail_with(error, "there is no %s to erase", plan->noun);
}

static void append_names(struct buffer *text, const struct erase_plan *plan, bool only_uncopied)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->count; i++)
        if ((!only_uncopied || !plan->records[i].copy.path) && count++ < NAMES_SHOWN)
            buffer_printf(text, "%s%s", count > 1 ? ", " : "", plan->records[i].name);
    if (count > NAMES_SHOWN)
        buffer_printf(text, " and %zu more", count - NAMES_SHOWN);
    buffer_printf(text, ".");
}

char *erase_question(const struct erase_plan *plan)
{
    char serial[ERASE_TEXT_SIZE];
    struct buffer text = {0};
    buffer_printf(&text, "Erase %s%zu %s%s from %s %s? ",
                  plan->takes_all && plan->count > 1 ? "all " : "", plan->count, plan->noun,
                  plural(plan->count), plan->driver->title,
                  text_clean(serial, sizeof serial, plan->serial, sizeof plan->serial));
    append_names(&text, plan, false);
    if (erase_plan_unreadable(plan) > 0) {
        buffer_printf(&text, "\nUNREADABLE, WITHOUT A COPY, AND LOST FOR GOOD: ");
        append_names(&text, plan, true);
    }
    buffer_printf(&text, "\nThe copies on disk are checked again first. There is no undo.");
    if (plan->caveat)
        buffer_printf(&text, "\n%s", plan->caveat);
    char *question = xstrdup(buffer_text(&text));
    buffer_free(&text);
    return question;
}

const char *erase_word(const struct erase_plan *plan)
{
    if (erase_plan_unreadable(plan) > 0)
        return "destroy";
    return plan->takes_all && *plan->serial ? plan->serial : "erase";
}
