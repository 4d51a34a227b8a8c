#include "src/device/drivers.h"

#include <string.h>

#include "src/device/mevo/driver.h"
#include "src/device/minimate/driver.h"
#include "src/device/mychron/driver.h"
#include "src/device/scx/driver.h"
#include "src/device/trackmate/driver.h"

const struct driver *const drivers[] = {
    &scx_driver, &trackmate_driver, &mevo_driver, &mychron_driver, &minimate_driver, NULL,
};

const struct driver *driver_named(const char *name)
{
    for (const struct driver *const *driver = drivers; *driver; driver++)
        if (strcmp((*driver)->name, name) == 0)
            return *driver;
    return NULL;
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
