#include "src/device/erase_plan.h"

#include "src/base/buffer.h"
#include "src/base/text.h"

#include <string.h>

enum {
    NAMES_SHOWN = 6,
    NAMES_BESIDE_WARNING = 2 /* so that the whole question fits 24 lines */
};

const struct setting_group erase_settings = {
    .title = "Erasing",
    .settings =
        (const struct setting[]){
            {.name = "yes", .type = SETTING_SWITCH, .help = "do not ask; every check still runs"},
            {.name = "destroy-unreadable",
             .type = SETTING_SWITCH,
             .help = "also erase what the device will not give; it is lost for good"},
            {0},
        },
};

void erase_plan_free(struct erase_plan *plan)
{
    record_list_free(&plan->list);
    *plan = (struct erase_plan){0};
}

typedef bool record_test(const struct listed_record *record);

static bool is_lost(const struct listed_record *record)
{
    return record->proof == PROOF_UNREADABLE;
}

static bool is_in_list(const struct listed_record *record)
{
    return !record_is_gap(record);
}

static bool has_note(const struct listed_record *record)
{
    return *record->note && !is_lost(record);
}

static const struct listed_record *first_that(const struct erase_plan *plan, record_test *test)
{
    for (size_t i = 0; i < plan->list.count; i++)
        if (test(&plan->list.records[i]))
            return &plan->list.records[i];
    return NULL;
}

static size_t count_that(const struct erase_plan *plan, record_test *test)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->list.count; i++)
        count += test(&plan->list.records[i]);
    return count;
}

size_t erase_plan_unreadable(const struct erase_plan *plan)
{
    return count_that(plan, is_lost);
}

bool erase_refuse_unreadable(const struct listed_record *record, struct error *error)
{
    if (record_is_gap(record))
        return fail_with(error, "%s; --destroy-unreadable erases what the list lacks all the same",
                         record->note);
    return fail_with(error,
                     "%s cannot be read (%s), so there is no proven copy; --destroy-unreadable "
                     "erases it all the same",
                     record->name, record->note);
}

bool erase_plan_check(const struct erase_plan *plan, struct error *error)
{
    for (size_t i = 0; i < plan->list.count; i++) {
        const struct listed_record *record = &plan->list.records[i];
        if (record->proof == PROOF_UNREADABLE && plan->override == OVERRIDE_NONE)
            return erase_refuse_unreadable(record, error);
        if (record->proof != PROOF_UNREADABLE && !record->copy.path)
            return fail_with(error, "%s has no verified copy on disk; download it first",
                             record->name);
    }
    return plan->list.count > 0 || fail_with(error, "there is no %s to erase", plan->noun);
}

static void append_names(struct buffer *text, const struct erase_plan *plan, record_test *test,
                         size_t most)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->list.count; i++)
        if (test(&plan->list.records[i]) && count++ < most)
            buffer_printf(text, "%s%s", count > 1 ? ", " : "", plan->list.records[i].name);
    if (count > most)
        buffer_printf(text, " and %zu more", count - most);
}

static char *take_text(struct buffer *text)
{
    char *taken = xstrdup(buffer_text(text));
    buffer_free(text);
    return taken;
}

char *erase_warnings(const struct erase_plan *plan)
{
    const struct listed_record *gap = first_that(plan, record_is_gap);
    const struct listed_record *noted = first_that(plan, has_note);
    struct buffer text = {0};
    if (first_that(plan, is_lost)) {
        buffer_printf(&text, "UNREADABLE, AND LOST FOR GOOD UNLESS ONE MORE TRY READS IT: ");
        append_names(&text, plan, is_lost, NAMES_SHOWN);
        if (gap)
            buffer_printf(&text, ", as %s", gap->note);
        buffer_printf(&text, ".\n");
    }
    if (noted) {
        buffer_printf(&text, "For ");
        append_names(&text, plan, has_note, 1);
        buffer_printf(&text, ", %s.\n", noted->note);
    }
    return take_text(&text);
}

char *erase_question(const struct erase_plan *plan)
{
    const char *serial = record_list_serial(&plan->list);
    const size_t count = count_that(plan, is_in_list);
    char clean[RECORD_NAME_SIZE];
    struct buffer text = {0};
    buffer_printf(&text, "Erase %s%zu %s%s from %s %s%s%s%s? ",
                  plan->takes_all && count > 1 ? "all " : "", count, plan->noun, plural(count),
                  plan->list.driver->title, text_clean(clean, sizeof clean, serial, strlen(serial)),
                  *plan->owner ? " (" : "", plan->owner, *plan->owner ? ")" : "");
    char *warnings = erase_warnings(plan);
    append_names(&text, plan, is_in_list, *warnings ? NAMES_BESIDE_WARNING : NAMES_SHOWN);
    buffer_printf(&text, "%s\n%sEach copy is first checked against the device. There is no undo.",
                  count > 0 ? "." : "", warnings);
    free(warnings);
    if (plan->caveat)
        buffer_printf(&text, "\n%s", plan->caveat);
    return take_text(&text);
}

const char *erase_word(const struct erase_plan *plan)
{
    if (erase_plan_unreadable(plan) > 0)
        return "destroy";
    return plan->takes_all && *plan->list.serial ? plan->list.serial : "erase";
}
