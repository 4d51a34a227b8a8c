#include "src/device/driver.h"

#include "src/device/mevo/driver.h"
#include "src/device/minimate/driver.h"
#include "src/device/mychron/driver.h"
#include "src/device/scx/driver.h"
#include "src/device/trackmate/driver.h"

#include <string.h>

const struct driver *const drivers[] = {
    &scx_driver, &trackmate_driver, &mevo_driver, &mychron_driver, &minimate_driver, NULL,
};

const struct setting_group link_settings = {
    .title = "Links",
    .settings =
        (const struct setting[]){
            {.name = "record",
             .value_name = "FILE",
             .help = "save what the devices send, with arrival times"},
            {.name = "speed",
             .type = SETTING_NUMBER,
             .value_name = "N",
             .max = 10000,
             .help = "run a replay or simulator N times as fast; 0 replays at once"},
            {0},
        },
};

const struct driver *driver_named(const char *name)
{
    for (const struct driver *const *driver = drivers; *driver; driver++)
        if (strcmp((*driver)->name, name) == 0)
            return *driver;
    return NULL;
}

bool driver_address(const struct driver *driver, const char *text, struct address *address,
                    struct error *error)
{
    if (!address_parse(address, text, error))
        return false;
    if (address->kind == LINK_TCP && address->port == 0) {
        address->port = driver->default_port;
        if (address->port == 0)
            return fail_with(
                error, "\"%s\" needs a port, as in HOST:PORT; a file needs file: before it", text);
    }
    if (address->kind == LINK_SERIAL && address->baud == 0) {
        address->baud = driver->default_baud;
        if (address->baud == 0)
            return fail_with(error, "%s has no serial port; give HOST[:PORT] or file:PATH",
                             driver->title);
    }
    return true;
}

void drivers_add_settings(struct settings *settings)
{
    settings_add_group(settings, &link_settings);
    for (const struct driver *const *driver = drivers; *driver; driver++) {
        settings_add_group(settings, (*driver)->settings);
        if ((*driver)->add_console_settings)
            (*driver)->add_console_settings(settings);
    }
}
