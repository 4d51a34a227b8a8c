#include "src/settings/settings.h"

#include "src/base/files.h"
#include "src/base/nearest.h"
#include "src/base/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

struct value {
    const struct setting *setting;
    const struct setting_group *group;
    enum setting_source source;
    bool is_flag;
    char *text;
    double number; /* also a switch's state and a choice's index */
};

struct settings {
    struct value *values;
    size_t count;
    size_t capacity;
};

struct settings *settings_new(void)
{
    return xcalloc(1, sizeof(struct settings));
}

void settings_free(struct settings *settings)
{
    for (size_t i = 0; i < settings->count; i++)
        free(settings->values[i].text);
    free(settings->values);
    free(settings);
}

static struct value *find(const struct settings *settings, const char *name)
{
    for (size_t i = 0; i < settings->count; i++)
        if (strcmp(settings->values[i].setting->name, name) == 0)
            return &settings->values[i];
    return NULL;
}

static _Noreturn void report_bug(const char *name, const char *fault)
{
    fprintf(stderr, "pitwall: bug: setting %s: %s\n", name, fault);
    abort();
}

static struct value *known(const struct settings *settings, const char *name)
{
    struct value *value = find(settings, name);
    if (!value)
        report_bug(name, "in no table");
    return value;
}

static void add_rows(struct settings *settings, const struct setting_group *group)
{
    for (const struct setting *setting = group->settings; setting->name; setting++) {
        const struct value *twin = find(settings, setting->name);
        if (twin && twin->group == group)
            return;
        if (twin)
            report_bug(setting->name, "in two tables");
        settings->values = xgrow(settings->values, &settings->capacity, settings->count + 1,
                                 sizeof *settings->values);
        settings->values[settings->count++] = (struct value){.setting = setting, .group = group};
        struct error error;
        if (!settings_set(settings, setting->name, NULL, SOURCE_FALLBACK, &error))
            report_bug(setting->name, error.text);
    }
}

void settings_add_group(struct settings *settings, const struct setting_group *group)
{
    for (; group; group = group->shared)
        add_rows(settings, group);
}

const struct setting *settings_find(const struct settings *settings, const char *name)
{
    const struct value *value = find(settings, name);
    return value ? value->setting : NULL;
}

const struct setting *settings_at(const struct settings *settings, size_t index)
{
    return index < settings->count ? settings->values[index].setting : NULL;
}

const struct setting_group *settings_group_of(const struct settings *settings, const char *name)
{
    const struct value *value = find(settings, name);
    return value ? value->group : NULL;
}

const char *settings_nearest(const struct settings *settings, const char *name)
{
    struct nearest nearest = {.typed = name};
    for (size_t i = 0; i < settings->count; i++)
        nearest_offer(&nearest, settings->values[i].setting->name);
    return nearest.word;
}

char *setting_list_choices(char *out, size_t size, const struct setting *setting)
{
    out[0] = '\0';
    for (const char *const *choice = setting->choices; *choice; choice++)
        text_append(out, size, "%s%s", *out ? "|" : "", *choice);
    return out;
}

/* A space will do for a hyphen, as in "best lap". */
static int index_of(const char *const *words, const char *text)
{
    char copy[ERROR_SIZE];
    char *typed = text_trim(text_copy(copy, sizeof copy, text));
    for (char *space = typed; (space = strchr(space, ' '));)
        *space = '-';
    for (int i = 0; words[i]; i++)
        if (strcasecmp(words[i], typed) == 0)
            return i;
    return -1;
}

static bool parse_figure(const struct setting *setting, const char *text, double *number,
                         struct error *error)
{
    const bool whole = setting->type == SETTING_INTEGER;
    const bool is_number = quantity_parse(text, setting->unit, number);
    /* Times are shown to three decimals, and never in thousands. */
    if (is_number && quantity_may_be_thousands(text) &&
        (whole || (setting->unit != UNIT_SECONDS && *number * 1000 <= setting->max)))
        return fail_with(error, "\"%s\" could be read in two ways; write it without the comma",
                         text);
    /* No number of inches is a whole number of millimetres. */
    double bare;
    if (is_number && setting->unit == UNIT_MILLIMETRES && !quantity_parse(text, UNIT_NONE, &bare))
        *number = round(*number);
    if (is_number && (!whole || *number == round(*number)) && *number >= setting->min &&
        *number <= setting->max)
        return true;
    return fail_with(error, "\"%s\" is not a %snumber from %.15g to %.15g%s%s", text,
                     whole ? "whole " : "", setting->min, setting->max,
                     setting->unit == UNIT_NONE ? "" : " ", unit_name(setting->unit));
}

static bool parse(const struct setting *setting, const char *text, double *number,
                  struct error *error)
{
    static const char *const off_and_on[] = {"no",   "yes", "off", "on", "false",
                                             "true", "0",   "1",   NULL};
    char choices[ERROR_SIZE];
    int index;
    switch (setting->type) {
    case SETTING_SWITCH:
        index = index_of(off_and_on, text);
        *number = index % 2;
        return index >= 0 || fail_with(error, "\"%s\" is neither yes nor no", text);
    case SETTING_CHOICE:
        index = index_of(setting->choices, text);
        *number = index;
        return index >= 0 || fail_with(error, "\"%s\" is not one of %s", text,
                                       setting_list_choices(choices, sizeof choices, setting));
    case SETTING_INTEGER:
    case SETTING_NUMBER:
        return parse_figure(setting, text, number, error);
    case SETTING_TEXT:
    case SETTING_PATH:
        break;
    }
    if (!*text)
        return fail_with(error, "the value is empty");
    return !setting->check || setting->check(text, error);
}

bool settings_check(const struct settings *settings, const char *name, const char *value,
                    struct error *error)
{
    double number;
    return parse(known(settings, name)->setting, value, &number, error);
}

bool settings_set(struct settings *settings, const char *name, const char *value,
                  enum setting_source source, struct error *error)
{
    struct value *slot = known(settings, name);
    const char *text = value ? value : slot->setting->fallback;
    double number = 0;
    if (text && !parse(slot->setting, text, &number, error))
        return false;
    if (source < slot->source)
        return true;
    if (text && slot->setting->type == SETTING_CHOICE)
        text = slot->setting->choices[(int)number];
    char *copy = text ? (slot->setting->type == SETTING_PATH ? path_expand : xstrdup)(text) : NULL;
    free(slot->text);
    slot->text = copy;
    slot->number = number;
    slot->is_flag = false;
    slot->source = value ? source : SOURCE_FALLBACK;
    return true;
}

bool settings_set_flag(struct settings *settings, const char *name, const char *value,
                       struct error *error)
{
    const bool is_set = settings_set(settings, name, value, SOURCE_USER, error);
    known(settings, name)->is_flag = is_set;
    return is_set;
}

bool settings_is_flag(const struct settings *settings, const char *name)
{
    return known(settings, name)->is_flag;
}

enum setting_source settings_source(const struct settings *settings, const char *name)
{
    return known(settings, name)->source;
}

const char *settings_text(const struct settings *settings, const char *name)
{
    return known(settings, name)->text;
}

bool settings_on(const struct settings *settings, const char *name)
{
    return known(settings, name)->number != 0;
}

int64_t settings_integer(const struct settings *settings, const char *name)
{
    return (int64_t)known(settings, name)->number;
}

double settings_number(const struct settings *settings, const char *name)
{
    return known(settings, name)->number;
}

int settings_choice(const struct settings *settings, const char *name)
{
    return (int)known(settings, name)->number;
}
