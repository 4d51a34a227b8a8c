/* Writes the console's choices to the config file, off the loop and in order. */
#include "src/device/hub.h"

#include "src/base/alloc.h"
#include "src/settings/config_file.h"

struct config_change {
    struct config_change *next;
    struct hub *hub;
    const char *section;
    char *name, *value;
    bool is_written;
    struct error problem;
};

static void write_change(void *context)
{
    struct config_change *change = context;
    change->is_written = config_save(change->hub->config_path, change->section, change->name,
                                     change->value, &change->problem);
}

static void on_written(void *context)
{
    struct config_change *change = context;
    struct hub *hub = change->hub;
    if (!change->is_written)
        hub_notice(hub, NOTICE_WARNING, "Not remembered: %s", change->problem.text);
    hub->config_changes = change->next;
    free(change->name);
    free(change->value);
    free(change);
    if (hub->config_changes)
        hub_run_job(hub, write_change, on_written, hub->config_changes);
}

bool hub_remember(struct hub *hub, const char *name, const char *value, struct error *error)
{
    if (!settings_set(hub->settings, name, value, SOURCE_USER, error))
        return false;
    if (!hub->config_path)
        return true;
    const bool is_set = settings_source(hub->settings, name) != SOURCE_FALLBACK;
    struct config_change *change = xcalloc(1, sizeof *change);
    *change = (struct config_change){
        .hub = hub,
        .section = settings_group_of(hub->settings, name)->section,
        .name = xstrdup(name),
        .value = is_set ? xstrdup(settings_text(hub->settings, name)) : NULL,
    };
    struct config_change **end = &hub->config_changes;
    while (*end)
        end = &(*end)->next;
    *end = change;
    if (hub->config_changes == change)
        hub_run_job(hub, write_change, on_written, change);
    return true;
}
