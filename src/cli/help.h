/* --help, written from the tables of commands, verbs and settings. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "src/cli/command.h"

void help_print_overview(const struct command *console);

/* Of one verb, or with NULL of them all. */
void help_print(const struct command *command, const struct verb *verb);

#endif
