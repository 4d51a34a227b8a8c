/* --help, written from the tables of commands and settings. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "src/cli/command.h"

void help_print(const struct command *command, const struct settings *flags);

#endif
