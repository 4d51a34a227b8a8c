#include "src/device/hub.h"

#include "src/base/text.h"
#include "src/device/race/club.h"
#include "src/settings/config_file.h"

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

void hub_close_devices(struct hub *hub)
{
    for (size_t i = 0; i < DEVICE_LIMIT; i++) {
        if (hub->devices[i])
            device_free(hub->devices[i]);
        hub->devices[i] = NULL;
    }
    club_close(hub->club);
    hub->club = NULL;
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

bool hub_remember(struct hub *hub, const char *name, const char *value, struct error *error)
{
    if (!settings_set(hub->settings, name, value, SOURCE_USER, error))
        return false;
    struct error why;
    if (hub->config_path && !config_save(hub->settings, name, hub->config_path, &why))
        hub_notice(hub, NOTICE_WARNING, "Not remembered: %s", why.text);
    return true;
}
