/* The config file on disk: loading it, and writing choices made in the console back to it. */
#ifndef SETTINGS_CONFIG_FILE_H
#define SETTINGS_CONFIG_FILE_H

#include "src/settings/settings.h"

bool config_load(struct settings *settings, const char *path, struct error *error);

/* Writes one key, or with a NULL value removes it, making the file if need be. */
bool config_save(const char *path, const char *section, const char *name, const char *value,
                 struct error *error);

#endif
