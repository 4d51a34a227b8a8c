/* pitwall minimate --call-home: takes calls until it is interrupted, and prints a line for each. */
#include "src/base/clock.h"
#include "src/cli/minimate.h"
#include "src/device/minimate/call_home.h"
#include "src/export/blast/rows.h"

#include <signal.h>

static void print_call(void *context, const struct stored_call *call)
{
    const bool *as_json = context;
    char time[TIME_TEXT_SIZE];
    char summary[ERROR_SIZE];
    if (*as_json) {
        json_t *row = stored_call_json(call);
        /* Here it has always been text, where a list has null. */
        json_put(row, "outcome", json_text(call->outcome));
        json_write_line(stdout, row);
    } else {
        printf("%s  %s  %s  %s\n", format_date(time, "%Y-%m-%d %H:%M:%S", call->started_us),
               call->serial, call->peer, stored_call_summary(summary, call));
    }
    /* The calls matter more than whoever reads these lines; the exit status will tell. */
    (void)fflush(stdout);
}

enum exit_status minimate_take_calls(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    struct error error;
    unsigned store_changes = 0;
    bool as_json = invocation->json;
    if (!settings_text(app->settings, "call-home") && *app->web_url) {
        command_run_until(app, NULL, NULL);
        return STATUS_OK;
    }
    if (!settings_text(app->settings, "call-home"))
        return command_fail(
            STATUS_USAGE,
            "give a LINK and a verb, or --call-home HOST:PORT; see pitwall minimate --help");
    struct device *device = hub_device(invocation->hub, &minimate_driver);
    struct call_home *home = call_home_start(
        device,
        &(struct call_home_options){&store_changes, print_call, &as_json, minimate_alerts(device)},
        &error);
    if (!home)
        return command_fail(STATUS_FAILED, "%s", error.text);
    signal(SIGPIPE, SIG_IGN);
    if (as_json)
        json_write_line(stdout, json_pack("{ss}", "listening", call_home_address(home)));
    else
        printf("Taking calls on %s\n", call_home_address(home));
    if (fflush(stdout) == 0)
        command_run_until(app, NULL, NULL);
    call_home_stop(home);
    return STATUS_OK;
}
