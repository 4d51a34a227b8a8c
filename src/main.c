/* Joins the command line to the console, which is the command with no name. */
#include "src/cli/cli.h"
#include "src/sim/simulators.h"

#include <locale.h>

static const struct setting_group console_settings = {
    .title = "Console",
    .settings =
        (const struct setting[]){
            {.name = "demo",
             .type = SETTING_SWITCH,
             .help = "run on simulated devices and a throwaway store"},
            {0},
        },
};

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &console_settings);
    drivers_add_settings(settings);
}

int main(int argc, char **argv)
{
    static const struct command console = {
        .usage = "", .summary = "", .add_settings = add_settings};
    setlocale(LC_CTYPE, "");
    return cli_main(argc, argv, &console);
}
