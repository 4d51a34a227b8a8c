/* pitwall minimate import: Blastware folders into the store. */
#include "src/cli/minimate.h"

#include <stdio.h>

#include "src/base/json.h"
#include "src/cli/meter.h"
#include "src/live/blast/import.h"

struct importing {
    struct event_import *import;
    struct meter meter;
    bool as_json, has_failed;
};

static void print_remark(void *context, const char *text)
{
    meter_show(&((struct importing *)context)->meter, NULL);
    command_fail(STATUS_FAILED, "%s", text);
}

static void on_finished(void *context, const struct event_import_counts *counts,
                        const char *problem)
{
    struct importing *importing = context;
    char summary[ERROR_SIZE];
    meter_show(&importing->meter, NULL);
    importing->import = NULL;
    importing->has_failed = problem || counts->unreadable > 0;
    if (problem)
        command_fail(STATUS_FAILED, "the import ended early: %s", problem);
    if (importing->as_json)
        json_write_line(
            stdout, json_pack("{sIsIsIsIsIsI}", "imported", (json_int_t)counts->added, "known",
                              (json_int_t)counts->known, "skipped", (json_int_t)counts->skipped,
                              "unreadable", (json_int_t)counts->unreadable, "compared",
                              (json_int_t)counts->compared, "agreed", (json_int_t)counts->agreed));
    else
        puts(event_import_summary(summary, counts));
}

static bool is_over(void *context)
{
    struct importing *importing = context;
    if (importing->import)
        meter_show(&importing->meter, event_import_progress(importing->import));
    return !importing->import;
}

enum exit_status minimate_import(const struct invocation *invocation)
{
    struct importing importing = {.as_json = invocation->json};
    importing.import =
        event_import_start(invocation->app, invocation->operands, invocation->operand_count,
                           &(struct event_import_listener){print_remark, on_finished, &importing});
    command_run_until(invocation->app, is_over, &importing);
    event_import_join(importing.import);
    return importing.has_failed ? STATUS_FAILED : STATUS_OK;
}
