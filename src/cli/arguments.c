#include "src/cli/arguments.h"

#include <ctype.h>
#include <string.h>

#include "src/base/nearest.h"
#include "src/base/text.h"
#include "src/cli/commands.h"

enum {
    NAME_SIZE = 64
};

const struct setting_group common_settings = {
    .title = "Everywhere",
    .settings =
        (const struct setting[]){
            {.name = "data",
             .type = SETTING_PATH,
             .value_name = "DIR",
             .help = "keep results here (~/.local/share/pitwall)"},
            {.name = "config",
             .type = SETTING_PATH,
             .value_name = "FILE",
             .help = "read settings here (~/.config/pitwall/config)"},
            {.name = "json", .type = SETTING_SWITCH, .help = "print results as JSON"},
            {.name = "help", .type = SETTING_SWITCH, .help = "show this help"},
            {.name = "version", .type = SETTING_SWITCH, .help = "show the version"},
            {0},
        },
};

void arguments_add_flags(struct settings *settings, const struct command *command)
{
    if (command->add_settings)
        command->add_settings(settings);
    settings_add_group(settings, &common_settings);
}

/* A negative number is an operand, and so is "-". */
static bool is_flag(const char *word)
{
    return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
}

/* Takes the flag at **next, and its value. The first unknown one is only noted, since the nearest
 * depends on the command, which may come later. */
static bool take_flag(struct settings *settings, char ***next, const char **unknown,
                      struct error *error)
{
    const char *word = strcmp(**next, "-h") == 0 ? "--help" : **next;
    const char *value = strchr(word, '=');
    char name[NAME_SIZE];
    text_format(name, sizeof name, "%.*s", (int)strcspn(word + 2, "="), word + 2);
    const struct setting *setting = word[1] == '-' ? settings_find(settings, name) : NULL;
    if (!setting) {
        *unknown = *unknown ? *unknown : word;
        return true;
    }
    if (value)
        value++;
    else
        value = setting->type == SETTING_SWITCH ? "yes" : *++*next;
    if (!value || strncmp(value, "--", 2) == 0)
        return fail_with(error, "--%s needs a value", name);
    return settings_set_flag(settings, name, value, error) ||
           fail_with(error, "--%s: %s", name, error->text);
}

static enum exit_status refuse_flag(const struct command *command, const char *word, bool is_known)
{
    char name[NAME_SIZE], advice[2 * NAME_SIZE];
    struct settings *flags = settings_new();
    arguments_add_flags(flags, command);
    const char *bare = word + strspn(word, "-");
    const char *nearest = settings_nearest(
        flags, text_format(name, sizeof name, "%.*s", (int)strcspn(bare, "="), bare));
    settings_free(flags);
    text_format(advice, sizeof advice, nearest ? "did you mean --%s?" : "see pitwall %s --help",
                nearest ? nearest : command->name);
    if (is_known)
        return command_fail(STATUS_USAGE, "--%s is not an option of %s; %s", name, command->name,
                            advice);
    return command_fail(STATUS_USAGE, "unknown option %s; %s", word, advice);
}

static const struct command *command_named(const char *name, const struct command *console)
{
    for (const struct command *const *command = commands; *command; command++)
        if (strcmp((*command)->name, name) == 0)
            return *command;
    return strcmp(console->name, name) == 0 ? console : NULL;
}

static enum exit_status refuse_command(const char *name, const struct command *console)
{
    struct nearest nearest = {.typed = name};
    for (const struct command *const *command = commands; *command; command++)
        nearest_offer(&nearest, (*command)->name);
    nearest_offer(&nearest, console->name);
    struct settings *flags = settings_new();
    arguments_add_flags(flags, console);
    const bool is_flag_name = settings_find(flags, name) != NULL;
    settings_free(flags);
    if (is_flag_name || nearest.word)
        return command_fail(STATUS_USAGE, "unknown command \"%s\"; did you mean %s%s?", name,
                            is_flag_name ? "--" : "", is_flag_name ? name : nearest.word);
    return command_fail(STATUS_USAGE, "unknown command \"%s\"; see pitwall --help", name);
}

static const char *take_operand(struct invocation *invocation)
{
    invocation->operand_count--;
    return *invocation->operands++;
}

enum exit_status arguments_read(struct invocation *invocation, char **words, const char **operands,
                                const struct command *console)
{
    struct settings *settings = invocation->app->settings;
    const char *unknown = NULL;
    struct error error;
    invocation->operands = operands;
    for (bool flags_ended = false; *words; words++) {
        if (flags_ended || !is_flag(*words))
            operands[invocation->operand_count++] = *words;
        else if (strcmp(*words, "--") == 0)
            flags_ended = true;
        else if (!take_flag(settings, &words, &unknown, &error))
            return command_fail(STATUS_USAGE, "%s", error.text);
    }
    if (invocation->operand_count > 0 && strcmp(*operands, "help") == 0)
        settings_set(settings, take_operand(invocation), "yes", SOURCE_USER, NULL);

    /* An unknown flag's value is among the operands, and may come before the command. */
    for (size_t i = 0; unknown && i < invocation->operand_count; i++)
        if (command_named(invocation->operands[i], console))
            return refuse_flag(command_named(invocation->operands[i], console), unknown, false);
    if (unknown)
        return refuse_flag(console, unknown, false);

    const char *name = invocation->operand_count > 0 ? take_operand(invocation) : NULL;
    invocation->command = name ? command_named(name, console) : NULL;
    return !name || invocation->command ? STATUS_OK : refuse_command(name, console);
}

static bool verb_named(const struct command *command, const char *name, struct verb *verb)
{
    for (size_t i = 0; command_verb_at(command, i, verb); i++)
        if (strcmp(verb->name, name) == 0)
            return true;
    return false;
}

/* A host may be called after a verb, as in "test info". */
static bool starts_with_subject(const struct invocation *invocation)
{
    const struct command *command = invocation->command;
    struct verb first, second;
    return command->subject && invocation->operand_count > 1 &&
           (!verb_named(command, invocation->operands[0], &first) ||
            (first.most == 0 && verb_named(command, invocation->operands[1], &second)));
}

bool arguments_find_verb(struct invocation *invocation)
{
    const struct command *command = invocation->command;
    struct verb *verb = &invocation->verb;
    if (!invocation->subject && starts_with_subject(invocation))
        invocation->subject = take_operand(invocation);
    if (invocation->operand_count > 0 && *invocation->operands[0] &&
        verb_named(command, invocation->operands[0], verb)) {
        take_operand(invocation);
        return true;
    }
    /* Where there are other verbs, an operand that is none of them is a mistyped one. */
    return verb_named(command, "", verb) &&
           (invocation->operand_count == 0 || !command_verb_at(command, 1, &(struct verb){0}));
}

static enum exit_status refuse_verb(const struct invocation *invocation)
{
    const struct command *command = invocation->command;
    char names[ERROR_SIZE] = "", what[NAME_SIZE];
    struct nearest as_verb = {.typed = invocation->subject ? invocation->subject : ""};
    struct verb verb;
    for (size_t i = 0; command_verb_at(command, i, &verb); i++) {
        text_append(names, sizeof names, *verb.name ? " %s" : "%s", verb.name);
        nearest_offer(&as_verb, verb.name);
    }
    text_format(what, sizeof what, "%s of %s", command->verb_noun ? command->verb_noun : "verb",
                command->name);
    if (invocation->operand_count == 0)
        return command_fail(STATUS_USAGE, "give a %s:%s", what, names);
    return command_unknown(what, as_verb.word ? invocation->subject : invocation->operands[0],
                           names);
}

enum exit_status arguments_check(struct invocation *invocation)
{
    const struct settings *settings = invocation->app->settings;
    struct settings *flags = settings_new();
    arguments_add_flags(flags, invocation->command);
    const struct setting *setting;
    for (size_t i = 0; (setting = settings_at(settings, i)); i++)
        if (settings_source(settings, setting->name) == SOURCE_USER &&
            !settings_find(flags, setting->name))
            break;
    settings_free(flags);
    if (setting)
        return refuse_flag(invocation->command, setting->name, true);

    if (!arguments_find_verb(invocation))
        return refuse_verb(invocation);
    const struct verb *verb = &invocation->verb;
    if (invocation->operand_count < verb->fewest || invocation->operand_count > verb->most ||
        (invocation->subject && verb->lacks_subject))
        return command_misused(invocation);
    return STATUS_OK;
}

static bool has_what_it_needs(const struct settings *settings, const char *needs)
{
    char name[NAME_SIZE];
    const char *wanted = strchr(needs, '=');
    const char *value = settings_text(
        settings, text_format(name, sizeof name, "%.*s", (int)strcspn(needs, "="), needs));
    return value && (!wanted || strcmp(value, wanted + 1) == 0);
}

void arguments_warn(const struct invocation *invocation)
{
    const struct settings *settings = invocation->app->settings;
    const struct command *command = invocation->command;
    const struct verb *verb = &invocation->verb;
    const struct setting *setting;
    char text[ERROR_SIZE];
    /* In the console, a flag's turn may come when the user changes something. */
    for (size_t i = 0; command->options && (setting = settings_at(settings, i)); i++) {
        if (settings_group_of(settings, setting->name) == &common_settings)
            continue;
        if (!command_heeds(command, verb, setting->name))
            command_ignore(invocation->app, setting->name,
                           text_format(text, sizeof text, "on %s%s%s", command->name,
                                       *verb->name ? " " : "", verb->name));
        else if (setting->needs && !has_what_it_needs(settings, setting->needs))
            command_ignore(invocation->app, setting->name,
                           text_format(text, sizeof text, "without --%s", setting->needs));
    }
}
