/* The table of commands, and what each is given to work with. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "src/device/hub.h"

enum exit_status {
    STATUS_OK,
    STATUS_FAILED,
    STATUS_USAGE
};

struct invocation {
    struct hub *hub;
    struct app *app;             /* the hub's */
    const char *const *operands; /* after the command's name */
    size_t operand_count;
    bool json;
};

enum store_use {
    NO_STORE,
    READS_STORE, /* also on a full or read-only disk */
    EDITS_STORE,
    FILLS_STORE,        /* from devices, on a loop that must not wait */
    FILLS_STORE_IF_ABLE /* what it times cannot be had again, so it goes on without one */
};

struct command {
    const char *name;  /* NULL for the console */
    const char *usage; /* what follows the name */
    const char *summary;
    size_t min_operands, max_operands;
    enum store_use store;
    const struct front_end *front_end; /* optional */
    /* Adds the groups of settings that are this command's flags; optional. */
    void (*add_settings)(struct settings *settings);
    enum exit_status (*run)(const struct invocation *invocation);
};

extern const struct command race_command, roster_command, correct_command, shots_command,
    mychron_command, minimate_command, decode_command, sim_command, ports_command;

/* Ends with NULL. */
extern const struct command *const commands[];

/* Prints the message on stderr and returns `status`. */
PRINTF_LIKE(2, 3) enum exit_status command_fail(enum exit_status status, const char *format, ...);

/* Refuses a name as wrong usage. `choices` has a space before each. */
enum exit_status command_unknown(const char *what, const char *name, const char *choices);

/* Runs the loop until `is_done`, which may be NULL. False if a signal came first. */
bool command_run_until(struct app *app, bool (*is_done)(void *context), void *context);

/* Runs a connected device until `is_done`, a signal or the end of its input: the end of a replay,
 * or a link that stays down for --wait. Fails, saying why, if the device was never understood. */
enum exit_status command_follow(struct device *device, bool (*is_done)(void *context),
                                void *context);

#endif
