#include "src/device/hub.h"

#include "src/base/text.h"
#include "src/link/job.h"
#include "src/live/race/control.h"
#include "src/live/saver.h"

#include <string.h>

struct device *hub_device(struct hub *hub, const struct driver *driver)
{
    size_t index = 0;
    while (drivers[index] && drivers[index] != driver)
        index++;
    if (!hub->devices[index]) {
        struct device *device = xcalloc(1, sizeof *device);
        hub->devices[index] = device;
        device_init(device, hub, driver);
    }
    return hub->devices[index];
}

void hub_disconnect_devices(struct hub *hub)
{
    for (size_t i = 0; i < DEVICE_LIMIT; i++)
        if (hub->devices[i])
            device_disconnect(hub->devices[i]);
    control_settle(hub->race_control);
}

bool hub_finish(struct hub *hub, struct error *loss)
{
    job_set_finish(&hub->jobs);
    hub_disconnect_devices(hub);
    return saver_finish(hub, loss);
}

void hub_close_devices(struct hub *hub)
{
    hub_finish(hub, NULL);
    for (size_t i = 0; i < DEVICE_LIMIT; i++) {
        if (hub->devices[i])
            device_free(hub->devices[i]);
        hub->devices[i] = NULL;
    }
    control_close(hub->race_control);
    hub->race_control = NULL;
    saver_close(hub);
}

void hub_notice(struct hub *hub, enum notice_level level, const char *format, ...)
{
    char raw[ERROR_SIZE];
    char text[ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(raw, sizeof raw, format, arguments);
    va_end(arguments);
    text_clean(text, sizeof text, raw, strlen(raw));
    if (hub->on_notice)
        hub->on_notice(hub->notice_context, level, text);
    else
        fprintf(stderr, "pitwall: %s\n", text);
}

void hub_run_job(struct hub *hub, void (*work)(void *context), void (*done)(void *context),
                 void *context)
{
    job_set_start(&hub->jobs, hub->loop, work, done, context);
}

static bool is_locked(void *store)
{
    return store_is_locked(store);
}

struct job *hub_start_storing_job(struct hub *hub, void (*work)(void *context),
                                  void (*done)(void *context), void *context)
{
    struct job *job = job_start(hub->loop, work, done, context);
    job_postpone_while(job, is_locked, hub->store);
    return job;
}
