#include "src/cli/stored.h"

#include "src/base/text.h"
#include "src/cli/commands.h"

#include <string.h>
#include <wchar.h>

static const struct stored_kind *const kinds[] = {
    &stored_races,  &stored_meetings,   &stored_seasons, &stored_shots,    &stored_gapping,
    &stored_drills, &stored_recordings, &stored_karts,   &stored_events,   &stored_intervals,
    &stored_units,  &stored_calls,      &stored_alerts,  &stored_erasures, NULL};

static void add_history_settings(struct settings *settings)
{
    for (size_t i = 0; kinds[i]; i++)
        if (kinds[i]->add_settings)
            kinds[i]->add_settings(settings);
}

static void add_export_settings(struct settings *settings)
{
    settings_add_group(settings, &output_settings);
    add_history_settings(settings);
}

static enum exit_status write_out(const struct invocation *invocation)
{
    const struct stored_kind *kind = kinds[invocation->verb.variant];
    if (invocation->operand_count > 1)
        return kind->write_several(invocation);
    return output_write(invocation, kind->formats, kind->write,
                        invocation->operand_count > 0 ? invocation->operands[0] : NULL);
}

static enum exit_status run_history(const struct invocation *invocation)
{
    const struct stored_kind *only = kinds[invocation->verb.variant];
    if (only && invocation->operand_count > 0)
        return invocation->json ? write_out(invocation)
                                : only->show(invocation->app, invocation->operands[0]);

    json_t *list = invocation->json ? allocated(json_array()) : NULL;
    enum exit_status status = STATUS_OK;
    for (size_t i = 0; kinds[i] && status == STATUS_OK; i++)
        if (only ? only == kinds[i] : !kinds[i]->is_summary)
            status = kinds[i]->list(invocation->app, list);
    /* A stream has no orientation until something is written to it. */
    if (!list && status == STATUS_OK && fwide(stdout, 0) == 0)
        app_notice(invocation->app, NOTICE_INFO, "nothing %sis stored yet",
                   only ? "like that " : "");
    if (list && status == STATUS_OK)
        json_write_line(stdout, list);
    else
        json_decref(list);
    return status;
}

static struct verb verb_of(size_t index)
{
    const struct stored_kind *kind = kinds[index];
    return (struct verb){.name = kind->name,
                         .usage = kind->which,
                         .summary = kind->summary,
                         .most = kind->which ? 1 : 0,
                         .options = kind->options,
                         .run = run_history,
                         .variant = (int)index};
}

/* The end of the table stands for every kind. */
static bool derive_history_verb(size_t index, struct verb *verb)
{
    if (index >= COUNT_OF(kinds))
        return false;
    *verb = kinds[index]
                ? verb_of(index)
                : (struct verb){.name = "",
                                .options = EVENT_FILTER_OPTIONS " " EVENT_OPTIONS " kart-units",
                                .run = run_history,
                                .variant = (int)index};
    return true;
}

static bool derive_export_verb(size_t index, struct verb *verb)
{
    if (!kinds[index])
        return false;
    *verb = verb_of(index);
    verb->options = kinds[index]->export_options ? kinds[index]->export_options : verb->options;
    verb->run = write_out;
    if (kinds[index]->write_several) {
        verb->usage = "[WHICH...]";
        verb->most = SIZE_MAX;
    }
    return true;
}

const struct command history_command = {
    .name = "history",
    .usage = "[KIND [WHICH]]",
    .summary = "List what is stored, or show one race, day, recording or event",
    .remarks = "Without a kind, everything is listed.",
    .examples = "history races\nhistory events --since 2026-04 --above 5mm/s",
    .store = READS_STORE,
    .add_settings = add_history_settings,
    .options = "",
    .verb_noun = "kind",
    .derive_verb = derive_history_verb,
};

const struct command export_command = {
    .name = "export",
    .usage = "KIND [WHICH] [--format FORMAT] [--output FILE]",
    .summary = "Write stored results to a file that other programs read",
    .remarks = "Every kind can be written as csv or json. A race, a race event or a season can "
               "also be html, and a "
               "race laps. One recording can be laps, aim-csv, xrk or gpx; several go to a folder, "
               "and one event ascii. Events can be pdf. "
               "Shots can be csv-metric, and gapping html, which is a yardage card.",
    .examples =
        "export races 12 --output final.html\nexport shots 2026-06-21 --club I7 --output irons.csv",
    .store = READS_STORE,
    .add_settings = add_export_settings,
    .options = "format output",
    .verb_noun = "kind",
    .derive_verb = derive_export_verb,
};
