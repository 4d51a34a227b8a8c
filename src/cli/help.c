#include "src/cli/help.h"

#include "src/base/text.h"

enum {
    FLAG_WIDTH = 24
};

static void print_flag(const struct setting *setting)
{
    char choices[128] = "";
    char flag[160];
    if (setting->type == SETTING_CHOICE)
        setting_list_choices(choices, sizeof choices, setting);
    text_format(flag, sizeof flag, "--%s %s", setting->name,
                setting->value_name ? setting->value_name : choices);
    if (text_width(flag) >= FLAG_WIDTH)
        printf("  %s\n  %*s", flag, FLAG_WIDTH, "");
    else
        printf("  %-*s", FLAG_WIDTH, flag);
    printf(setting->fallback ? "%s (default %s)\n" : "%s%s\n", setting->help,
           setting->fallback ? setting->fallback : "");
}

void help_print(const struct command *command, const struct settings *flags)
{
    if (command->name) {
        printf("Usage: pitwall %s %s\n\n%s.\n", command->name, command->usage, command->summary);
    } else {
        printf("Usage: pitwall %s\n       pitwall COMMAND [--help]\n\n%s.\n\nCommands:\n",
               command->usage, command->summary);
        for (const struct command *const *other = commands; *other; other++)
            printf("  %-10s%s\n", (*other)->name, (*other)->summary);
    }
    const struct setting_group *group = NULL;
    const struct setting *setting;
    for (size_t i = 0; (setting = settings_at(flags, i)); i++) {
        if (group != settings_group_of(flags, setting->name)) {
            group = settings_group_of(flags, setting->name);
            printf("\n%s:\n", group->title);
        }
        print_flag(setting);
    }
    puts("\nLINK is /dev/ttyUSB0[@BAUD], HOST[:PORT] or file:PATH. See pitwall(1).");
}
