/* pitwall minimate --call-home: takes calls until it is interrupted, and prints a line for each. */
#include "src/base/clock.h"
#include "src/cli/minimate.h"
#include "src/device/minimate/call_home.h"
#include "src/device/minimate/pending_record.h"

#include <signal.h>

static json_t *call_json(const struct stored_call *call)
{
    char time[TIME_TEXT_SIZE];
    json_t *object = json_object();
    json_put(object, "time", json_text(format_date(time, DATE_FOR_JSON, call->started_us)));
    json_put(object, "serial", json_text(call->serial));
    json_put(object, "peer", json_text(call->peer));
    json_put(object, "events", json_integer(call->events));
    json_put(object, "intervals", json_integer(call->intervals));
    json_put(object, "erased", json_boolean(call->erased));
    json_put(object, "restarted", json_boolean(call->restarted));
    json_put(object, "succeeded", json_boolean(call->succeeded));
    json_put(object, "outcome", json_text(call->outcome));
    return object;
}

static void print_call(void *context, const struct stored_call *call)
{
    const bool *as_json = context;
    char time[TIME_TEXT_SIZE];
    char summary[ERROR_SIZE];
    if (*as_json)
        json_write_line(stdout, call_json(call));
    else
        printf("%s  %s  %s  %s\n", format_date(time, "%Y-%m-%d %H:%M:%S", call->started_us),
               call->serial, call->peer, call_summary(summary, call));
    /* The calls matter more than whoever reads these lines; the exit status will tell. */
    (void)fflush(stdout);
}

enum exit_status minimate_take_calls(const struct invocation *invocation)
{
    struct hub *hub = invocation->hub;
    struct error error;
    unsigned store_changes = 0;
    bool as_json = invocation->json;
    struct call_home *home = call_home_start(
        hub, &(struct call_home_options){&store_changes, print_call, &as_json}, &error);
    if (!home)
        return command_fail(STATUS_FAILED, "%s", error.text);
    signal(SIGPIPE, SIG_IGN);
    pending_sweep(hub->store);
    if (as_json)
        json_write_line(stdout, json_pack("{ss}", "listening", call_home_address(home)));
    else
        printf("Taking calls on %s\n", call_home_address(home));
    if (fflush(stdout) == 0)
        command_run_until(hub, NULL, NULL);
    call_home_stop(home);
    return STATUS_OK;
}
