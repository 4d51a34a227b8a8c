#include "src/device/minimate.h"

static void *create(struct device *device)
{
    (void)device;
    return xcalloc(1, 1);
}
static void received(void *state, const uint8_t *bytes, size_t size)
{
    (void)state, (void)bytes, (void)size;
}
static const struct setting_group settings = {
    .title = "MiniMate",
    .section = "minimate",
    .settings = (const struct setting[]){{.name = "minimate",
                                          .value_name = "LINK",
                                          .help = "connect a MiniMate",
                                          .check = address_check},
                                         {0}}};
const struct driver minimate_driver = {.name = "minimate",
                                       .title = "MiniMate",
                                       .advice = "",
                                       .default_baud = 38400,
                                       .default_port = 0,
                                       .settings = &settings,
                                       .create = create,
                                       .destroy = free,
                                       .received = received};
