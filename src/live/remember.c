#include "src/live/remember.h"

#include "src/base/alloc.h"
#include "src/settings/config_file.h"

struct config_change {
    struct config_change *next;
    struct app *app;
    const char *section;
    char *name, *value;
    bool is_written;
    struct error problem;
};

static void write_change(void *context)
{
    struct config_change *change = context;
    change->is_written = config_save(change->app->config_path, change->section, change->name,
                                     change->value, &change->problem);
}

static void on_written(void *context)
{
    struct config_change *change = context;
    struct app *app = change->app;
    if (!change->is_written)
        app_notice(app, NOTICE_WARNING, "Not remembered: %s", change->problem.text);
    app->config_changes = change->next;
    free(change->name);
    free(change->value);
    free(change);
    if (app->config_changes)
        app_run_job(app, write_change, on_written, app->config_changes);
}

bool app_remember(struct app *app, const char *name, const char *value, struct error *error)
{
    if (!settings_set(app->settings, name, value, SOURCE_USER, error))
        return false;
    if (!app->config_path)
        return true;
    const bool is_set = settings_source(app->settings, name) != SOURCE_FALLBACK;
    struct config_change *change = xcalloc(1, sizeof *change);
    *change = (struct config_change){
        .app = app,
        .section = settings_group_of(app->settings, name)->section,
        .name = xstrdup(name),
        .value = is_set ? xstrdup(settings_text(app->settings, name)) : NULL,
    };
    struct config_change **end = &app->config_changes;
    while (*end)
        end = &(*end)->next;
    *end = change;
    if (app->config_changes == change)
        app_run_job(app, write_change, on_written, change);
    return true;
}
