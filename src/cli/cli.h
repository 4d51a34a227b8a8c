/* From the command line to a running command. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "src/cli/command.h"

/* `console` runs when no command is named; it is passed in because it lives above this layer. */
enum exit_status cli_main(int argc, char **argv, const struct command *console);

#endif
