#include "src/live/announce.h"

#include "src/link/child.h"

const struct setting_group announce_settings = {
    .title = "Speech",
    .section = "race",
    .other_section = "range",
    .settings =
        (const struct setting[]){
            {.name = "announce",
             .value_name = "COMMAND",
             .help = "run this with each announcement as its last argument",
             .check = child_check},
            {0},
        },
};

static void complain(void *app, const char *text)
{
    app_notice(app, NOTICE_WARNING, "Announcer: %s", text);
}

struct announcer *app_open_announcer(struct app *app)
{
    const char *command = settings_text(app->settings, "announce");
    return command ? announcer_open(app->loop, command, complain, app) : NULL;
}
