/* What the user can set. A module lists its settings in a table; each row is at once a flag, a
 * config key, a line of --help and a check. Names are unique across all tables. */
#ifndef SETTINGS_SETTINGS_H
#define SETTINGS_SETTINGS_H

#include "src/base/error.h"
#include "src/base/quantity.h"

#include <stdint.h>

enum setting_type {
    SETTING_TEXT,
    SETTING_PATH,   /* text, whose leading "~/" is expanded */
    SETTING_SWITCH, /* a bare flag; yes or no in the config file */
    SETTING_INTEGER,
    SETTING_NUMBER,
    SETTING_CHOICE,
};

struct setting {
    const char *name;
    enum setting_type type;
    enum unit unit;         /* of a number, and so of a bare figure */
    const char *value_name; /* in --help; a choice shows its choices instead */
    const char *help;
    const char *filter_help;    /* if it selects among stored results, and then has no fallback */
    const char *fallback;       /* NULL leaves it unset */
    double min, max;            /* for integers and numbers */
    const char *needs;          /* "gspro" or "standard=osmre": without that, it has no effect */
    const char *const *choices; /* ends with NULL */
    bool (*check)(const char *value, struct error *error); /* for text; optional */
};

struct setting_group {
    const char *title;
    const char *section;                /* in the config file; NULL for flags only */
    const struct setting *settings;     /* ends with an empty row */
    const char *other_section;          /* where they may stand too; optional */
    const struct setting_group *shared; /* with another group, and added with either; optional */
};

/* A later source wins over an earlier one. */
enum setting_source {
    SOURCE_FALLBACK,
    SOURCE_CONFIG,
    SOURCE_USER
};

struct settings;

struct settings *settings_new(void);
void settings_free(struct settings *settings);

/* Adding a group again, or NULL, does nothing. */
void settings_add_group(struct settings *settings, const struct setting_group *group);

/* These give NULL for an unknown name, or past the last index. */
const struct setting *settings_find(const struct settings *settings, const char *name);
const struct setting *settings_at(const struct settings *settings, size_t index);
const struct setting_group *settings_group_of(const struct settings *settings, const char *name);

/* The name that a mistyped one is nearest to; NULL if none is near. */
const char *settings_nearest(const struct settings *settings, const char *name);

/* Checks and sets a value; NULL goes back to the fallback. The error does not name the setting. */
bool settings_set(struct settings *settings, const char *name, const char *value,
                  enum setting_source source, struct error *error);

/* The same for a flag of the command line, which it remains until the value is set again. */
bool settings_set_flag(struct settings *settings, const char *name, const char *value,
                       struct error *error);
bool settings_is_flag(const struct settings *settings, const char *name);

/* Whether settings_set() would take the value. */
bool settings_check(const struct settings *settings, const char *name, const char *value,
                    struct error *error);

/* The name must exist. An unset value is NULL, false or 0. */
enum setting_source settings_source(const struct settings *settings, const char *name);
const char *settings_text(const struct settings *settings, const char *name);
bool settings_on(const struct settings *settings, const char *name);
int64_t settings_integer(const struct settings *settings, const char *name);
double settings_number(const struct settings *settings, const char *name);
int settings_choice(const struct settings *settings, const char *name);

/* "a|b|c". Returns `out`. */
char *setting_list_choices(char *out, size_t size, const struct setting *setting);

#endif
