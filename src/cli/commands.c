#include "src/cli/commands.h"

const struct command *const commands[] = {
    &race_command,    &roster_command,   &correct_command, &shots_command,
    &mychron_command, &minimate_command, &site_command,    &show_command,
    &history_command, &export_command,   &backup_command,  &decode_command,
    &sim_command,     &ports_command,    &doctor_command,  NULL,
};
