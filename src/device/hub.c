#include "src/device/hub.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/files.h"
#include "src/device/drivers.h"
#include "src/live/race/control.h"
#include "src/live/saver.h"

struct device *hub_device(struct hub *hub, const struct driver *driver)
{
    size_t index = 0;
    while (drivers[index] && drivers[index] != driver)
        index++;
    if (!hub->devices[index]) {
        struct device *device = xcalloc(1, sizeof *device);
        hub->devices[index] = device;
        device_init(device, &hub->app, driver);
    }
    return hub->devices[index];
}

struct device *hub_used_device(const struct hub *hub, const char *name)
{
    for (size_t i = 0; i < DEVICE_LIMIT; i++)
        if (hub->devices[i] && strcmp(hub->devices[i]->driver->name, name) == 0)
            return hub->devices[i];
    return NULL;
}

void hub_disconnect_devices(struct hub *hub)
{
    for (size_t i = 0; i < DEVICE_LIMIT; i++)
        if (hub->devices[i])
            device_disconnect(hub->devices[i]);
    control_settle(hub->app.race_control);
}

bool hub_finish(struct hub *hub, struct error *loss)
{
    job_set_finish(&hub->app.jobs);
    hub_disconnect_devices(hub);
    bool is_finished = true;
    for (size_t i = 0; i < DEVICE_LIMIT; i++) {
        const struct device *device = hub->devices[i];
        if (device && device->driver->finish)
            is_finished &= device->driver->finish(device->state, loss);
    }
    return saver_finish(&hub->app, loss) && is_finished;
}

void hub_close_devices(struct hub *hub)
{
    hub_finish(hub, NULL);
    for (size_t i = 0; i < DEVICE_LIMIT; i++) {
        if (hub->devices[i])
            device_free(hub->devices[i]);
        hub->devices[i] = NULL;
    }
    control_close(hub->app.race_control);
    hub->app.race_control = NULL;
    saver_close(&hub->app);
}

bool hub_save_elsewhere(struct hub *hub, const char *folder, struct error *error)
{
    /* Mixed with other results, its drivers would be taken for theirs. */
    if (store_exists(folder))
        return fail_with(error, "%s holds a store already; choose a new folder", folder);
    struct store *other = store_open(folder, error);
    if (!other)
        return false;
    hub_disconnect_devices(hub);
    const bool ok = saver_copy_to(&hub->app, other, error);
    store_close(other);
    return ok;
}

void hub_rescue(struct hub *hub)
{
    struct app *app = &hub->app;
    struct error why;
    if (app->is_demo || hub_finish(hub, NULL) || !saver_would_lose(app, NULL))
        return;
    char *folder = folder_make_temporary(&why);
    if (folder && hub_save_elsewhere(hub, folder, &why))
        app_notice(app, NOTICE_WARNING, SAVED_ELSEWHERE, folder);
    else
        app_notice(app, NOTICE_WARNING, "%s", why.text);
    free(folder);
}
