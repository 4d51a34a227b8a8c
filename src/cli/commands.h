/* The table of commands. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "src/cli/command.h"

extern const struct command race_command, roster_command, correct_command, shots_command,
    mychron_command, minimate_command, site_command, show_command, history_command, export_command,
    decode_command, sim_command, ports_command, backup_command, doctor_command;

/* Ends with NULL. */
extern const struct command *const commands[];

#endif
