/* Reads the command line: its flags, its command and its verb. What is wrong is said on stderr. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "src/cli/command.h"

/* The flags that every command takes. */
extern const struct setting_group common_settings;

/* Adds the flags that the command accepts. */
void arguments_add_flags(struct settings *settings, const struct command *command);

/* Sets the flags, and fills in the invocation's command and operands. `operands` needs room for
 * every word. Without a command's name, the command is left NULL. */
enum exit_status arguments_read(struct invocation *invocation, char **words, const char **operands,
                                const struct command *console);

/* Takes the subject and the verb off the operands. False, without a word, if there is no verb. */
bool arguments_find_verb(struct invocation *invocation);

/* Does that too, and refuses operands and flags that the verb does not take. */
enum exit_status arguments_check(struct invocation *invocation);

/* Once the config file has been read: warns of each flag that has no effect. */
void arguments_warn(const struct invocation *invocation);

#endif
