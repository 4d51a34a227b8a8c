/* `pitwall show`, and what a kind of file gives it. */
#ifndef CLI_SHOW_H
#define CLI_SHOW_H

#include "src/cli/output.h"

enum {
    SHOW_HEAD_BYTES = 64 * 1024
};

#define RECORDING_OPTIONS "kart-units sample-rate only-lap"
#define LIMIT_OPTIONS                                                                   \
    "standard structure site-limit site-curve vibration floor warning-level air-limit " \
    "blast-distance"
#define EVENT_OPTIONS LIMIT_OPTIONS " blast-units firm"

/* The functions say why they fail. */
struct shown_kind {
    void (*add_settings)(struct settings *settings); /* optional */
    /* Judges by the file's first bytes, of which there may be few. */
    bool (*recognises)(const uint8_t *head, size_t size);
    /* As text, or with --json as JSON. */
    enum exit_status (*show)(const struct invocation *invocation, const char *path);
    unsigned formats; /* a bit for each that `write` takes */
    export_fn *write; /* `which` is the path */
};

extern const struct shown_kind shown_recording, shown_event;

#endif
