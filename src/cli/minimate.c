#include "src/cli/command.h"

static enum exit_status run(const struct invocation *invocation)
{
    (void)invocation;
    return command_fail(STATUS_FAILED, "not available yet");
}
const struct command minimate_command = {
    .name = "minimate", .usage = "", .summary = "", .run = run};
