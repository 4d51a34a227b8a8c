#include "src/device/mychron.h"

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
    .title = "MyChron",
    .section = "mychron",
    .settings = (const struct setting[]){{.name = "mychron",
                                          .value_name = "LINK",
                                          .help = "connect a MyChron",
                                          .check = address_check},
                                         {0}}};
const struct driver mychron_driver = {.name = "mychron",
                                      .title = "MyChron",
                                      .advice = "",
                                      .default_baud = 0,
                                      .default_port = 2000,
                                      .settings = &settings,
                                      .create = create,
                                      .destroy = free,
                                      .received = received};
