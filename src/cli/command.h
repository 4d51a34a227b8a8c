/* What a command is, and what each is given to work with. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "src/device/hub.h"

enum exit_status {
    STATUS_OK,
    STATUS_FAILED,
    STATUS_USAGE
};

enum store_use {
    NO_STORE,
    OPENS_STORE_ITSELF, /* if it turns out to need one */
    READS_STORE,        /* also on a full or read-only disk */
    EDITS_STORE,
    FILLS_STORE,        /* from devices, on a loop that must not wait */
    FILLS_STORE_IF_ABLE /* what it times cannot be had again, so it goes on without one */
};

struct invocation;

/* One way of using a command. */
struct verb {
    const char *name;  /* empty for the use without a verb */
    const char *usage; /* of the operands after it; optional */
    const char *summary;
    size_t fewest, most; /* of those operands */
    const char *options; /* that have an effect with it, besides the command's */
    bool lacks_subject;
    bool only_edits_store; /* whatever its command does with it */
    int variant;           /* for a `run` that serves several verbs */
    enum exit_status (*run)(const struct invocation *invocation);
};

struct command {
    const char *name;
    const char *usage; /* what follows the name; a line for each form */
    const char *summary;
    const char *remarks;  /* for the help; optional */
    const char *examples; /* a line for each, without "pitwall" */
    enum store_use store;
    const struct front_end *front_end; /* optional */

    /* Adds the groups of settings that are accepted as flags; optional. */
    void (*add_settings)(struct settings *settings);
    /* Those of them that have an effect with any verb, with spaces between; NULL for all. The help
     * lists only these and the verbs' own, and any other gets a warning. */
    const char *options;

    const char *subject;      /* names an operand before the verb; optional */
    const char *verb_noun;    /* what its verbs are called, if not that: "kind" */
    const struct verb *verbs; /* ends with an empty row */
    bool (*derive_verb)(size_t index, struct verb *verb); /* in place of those; false at the end */
};

struct invocation {
    struct hub *hub;
    struct app *app; /* the hub's */
    const struct command *command;
    struct verb verb;
    const char *subject;         /* NULL if none was given */
    const char *const *operands; /* after the verb */
    size_t operand_count;
    bool json;
};

/* False past the last. */
bool command_verb_at(const struct command *command, size_t index, struct verb *verb);

/* Whether a flag that the command accepts has an effect with this verb; or, with NULL, with any. */
bool command_heeds(const struct command *command, const struct verb *verb, const char *option);

/* Warns if the user gave any of these flags. `circumstance` is such as "on an event". */
void command_ignore(const struct app *app, const char *options, const char *circumstance);

/* Where the store is, or would be; for free(). */
char *command_data_folder(const struct app *app);

/* Connects the device, or says why not. */
enum exit_status command_connect(struct device *device, const char *link);

/* Refuses the operands, giving the verb's usage. */
enum exit_status command_misused(const struct invocation *invocation);

/* Prints the message on stderr and returns `status`. */
PRINTF_LIKE(2, 3) enum exit_status command_fail(enum exit_status status, const char *format, ...);

/* Refuses a name as wrong usage. `choices` has a space before each; the nearest is suggested. */
enum exit_status command_unknown(const char *what, const char *name, const char *choices);

/* Runs the loop until `is_done`, which may be NULL. False if a signal came first. */
bool command_run_until(struct app *app, bool (*is_done)(void *context), void *context);

/* Runs a connected device until `is_done`, a signal or the end of its input: the end of a replay,
 * or a link that stays down for --wait. Fails, saying why, if the device was never understood. */
enum exit_status command_follow(struct device *device, bool (*is_done)(void *context),
                                void *context);

#endif
