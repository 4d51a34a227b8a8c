/* `pitwall history` and `pitwall export`, and what a kind of stored result gives them. */
#ifndef CLI_STORED_H
#define CLI_STORED_H

#include "src/base/buffer.h"
#include "src/cli/command.h"

enum export_format {
    EXPORT_CSV,
    EXPORT_JSON
};

/* The functions say why they fail. `which` names one entry, such as a day. */
struct stored_kind {
    const char *name;
    void (*add_settings)(struct settings *settings);
    /* Appends an object to `list` for each entry, or with a NULL list prints a line. */
    enum exit_status (*list)(const struct hub *hub, json_t *list);
    enum exit_status (*show)(const struct hub *hub, const char *which);
    /* With a NULL `which`, every entry. */
    enum exit_status (*write)(const struct hub *hub, const char *which, enum export_format format,
                              struct buffer *out);
};

extern const struct stored_kind stored_shots;

extern const struct command history_command, export_command;

#endif
