/* The config file's text: reading settings from it, and changing one line of it. */
#ifndef SETTINGS_CONFIG_TEXT_H
#define SETTINGS_CONFIG_TEXT_H

#include "src/base/buffer.h"
#include "src/settings/settings.h"

enum {
    CONFIG_LIMIT_BYTES = 1000000
};

/* Takes text from decode_text(). The error starts with the line number. */
bool config_parse(struct settings *settings, const char *text, struct error *error);

/* Appends `text` with one key set, or removed if `value` is NULL. All other lines stay.
 * False for a value that no line can hold. */
bool config_edit(struct buffer *out, const char *text, const char *section, const char *key,
                 const char *value);

#endif
