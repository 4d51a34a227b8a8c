#include "src/cli/help.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "src/base/text.h"
#include "src/cli/arguments.h"
#include "src/cli/commands.h"
#include "src/cli/output.h"

#define LINK_REMARK "LINK is /dev/ttyUSB0[@BAUD], HOST[:PORT] or file:PATH."

enum {
    COMMAND_COLUMNS = 12,
    TERM_COLUMNS = 26
};

static void print_row(int indent, const char *term, const char *text)
{
    const int column = printf("  %s", term);
    if (column + 2 > indent)
        printf("\n%*s", indent, "");
    else
        printf("%*s", indent - column, "");
    print_wrapped(indent, text);
}

static void print_flag(const struct setting *setting, bool may_filter)
{
    char value[ERROR_SIZE] = "", term[ERROR_SIZE], text[ERROR_SIZE];
    if (setting->value_name)
        text_copy(value, sizeof value, setting->value_name);
    else if (setting->type == SETTING_CHOICE)
        setting_list_choices(value, sizeof value, setting);
    text_format(term, sizeof term, "--%s%s%s", setting->name, *value ? " " : "", value);
    text_copy(text, sizeof text, setting->help);
    if (setting->fallback)
        text_append(text, sizeof text, " (default %s)", setting->fallback);
    print_row(TERM_COLUMNS, term, may_filter && setting->filter_help ? setting->filter_help : text);
}

static void print_lines(const char *first_lead, const char *lead, const char *name,
                        const char *lines)
{
    for (const char *line = lines; line; line = strchr(line, '\n') ? strchr(line, '\n') + 1 : NULL)
        printf("%spitwall %s%s%.*s\n", line == lines ? first_lead : lead, name,
               *name && *line && *line != '\n' ? " " : "", (int)strcspn(line, "\n"), line);
}

void help_print_overview(const struct command *console)
{
    struct settings *flags = settings_new();
    print_lines("Usage: ", "       ", "", "[--demo] [--DEVICE LINK]...\nCOMMAND [--help]");
    puts("\nA keyboard console for lap counters, a golf radar, kart loggers and\nseismographs. "
         "Without a command, the console opens.\n\nCommands:");
    print_row(COMMAND_COLUMNS, console->name, console->summary);
    for (const struct command *const *command = commands; *command; command++)
        print_row(COMMAND_COLUMNS, (*command)->name, (*command)->summary);

    puts("\nOptions:");
    arguments_add_flags(flags, console);
    const struct setting *setting;
    for (size_t i = 0; (setting = settings_at(flags, i)); i++)
        if (settings_group_of(flags, setting->name) == &common_settings ||
            text_lists("demo", setting->name) ||
            (setting->value_name && strcmp(setting->value_name, "LINK") == 0))
            print_flag(setting, false);
    settings_free(flags);
    puts("\nExample: pitwall --trackmate /dev/ttyUSB0 --laps 10\n" LINK_REMARK
         "\nSee pitwall console --help for its other options, and the manual, pitwall(1).");
}

static void print_verbs(const struct command *command, const struct verb *only)
{
    const char *noun = command->verb_noun ? command->verb_noun : "verb";
    struct verb verb;
    char term[ERROR_SIZE];
    if (!command_verb_at(command, 1, &verb))
        return;
    printf("\n%c%s%s:\n", toupper((unsigned char)*noun), noun + 1, only ? "" : "s");
    for (size_t i = 0; command_verb_at(command, i, &verb); i++)
        if (*verb.name && (!only || strcmp(verb.name, only->name) == 0))
            print_row(TERM_COLUMNS,
                      text_format(term, sizeof term, "%s%s%s", verb.name, verb.usage ? " " : "",
                                  verb.usage ? verb.usage : ""),
                      verb.summary);
}

static void print_flags(const struct command *command, const struct verb *verb)
{
    struct settings *flags = settings_new();
    const struct setting_group *last = NULL;
    const struct setting *setting;
    arguments_add_flags(flags, command);
    for (size_t i = 0; (setting = settings_at(flags, i)); i++) {
        const struct setting_group *group = settings_group_of(flags, setting->name);
        if (group == &common_settings
                ? command->store == NO_STORE && strcmp(setting->name, "data") == 0
                : !command_heeds(command, verb, setting->name))
            continue;
        if (group != last)
            printf("\n%s:\n", group->title);
        last = group;
        print_flag(setting, command->store == READS_STORE);
    }
    settings_free(flags);
}

void help_print(const struct command *command, const struct verb *verb)
{
    verb = verb && *verb->name ? verb : NULL;
    print_lines("Usage: ", "       ", command->name, command->usage);
    printf("\n%s.\n", command->summary);
    if (command->remarks)
        print_wrapped(0, command->remarks);
    print_verbs(command, verb);
    print_flags(command, verb);
    printf("\nExample%s:\n", strchr(command->examples, '\n') ? "s" : "");
    print_lines("  ", "  ", "", command->examples);
    puts(strstr(command->usage, "LINK") ? "\n" LINK_REMARK " See pitwall(1)."
                                        : "\nSee pitwall(1).");
}
