#include "src/cli/stored.h"

static enum exit_status list(const struct hub *hub, json_t *entries)
{
    (void)hub, (void)entries;
    return STATUS_OK;
}
const struct stored_kind stored_recordings = {.name = "recordings", .list = list};
