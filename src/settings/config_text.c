#include "src/settings/config_text.h"

#include "src/base/text.h"

#include <ctype.h>
#include <string.h>

enum {
    NAME_SIZE = 64,
    LINE_SIZE = 1024
};

static const char *const quotes[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};

/* Keys and sections match in any case, and with '_' or a space for '-'. */
static char *canonical_name(char out[static NAME_SIZE], const char *name, size_t length)
{
    text_trim(text_format(out, NAME_SIZE, "%.*s", (int)length, name));
    for (char *at = out; *at; at++)
        *at = *at == '_' || *at == ' ' ? '-' : (char)tolower((unsigned char)*at);
    return out;
}

static char *section_of(char out[static NAME_SIZE], const char *heading)
{
    return canonical_name(out, heading + 1, strcspn(heading + 1, "]"));
}

static char *key_of(char out[static NAME_SIZE], const char *line)
{
    return canonical_name(out, line, strcspn(line, "=:"));
}

static const char *take_line(char out[static LINE_SIZE], const char *text)
{
    size_t length = strcspn(text, "\n");
    text_trim(text_format(out, LINE_SIZE, "%.*s", (int)length, text));
    return text + length + (text[length] == '\n');
}

/* Cuts a value from its quotes, or from the comment after it. */
static char *bare_value(char *value)
{
    text_trim(value);
    for (size_t i = 0; i < COUNT_OF(quotes); i++) {
        size_t length = strlen(quotes[i][0]);
        if (strncmp(value, quotes[i][0], length) != 0)
            continue;
        for (char *end = value + length; (end = strstr(end, quotes[i][1])); end++) {
            const char *rest = end + length + strspn(end + length, " \t");
            if (!*rest || *rest == '#' || *rest == ';') {
                *end = '\0';
                return value + length;
            }
        }
    }
    for (char *at = value; *at; at++)
        if ((*at == '#' || *at == ';') && (at == value || isblank((unsigned char)at[-1]))) {
            *at = '\0';
            break;
        }
    return text_trim(value);
}

static bool apply(struct settings *settings, const char *section, const char *key,
                  const char *value, struct error *error)
{
    const struct setting_group *group = settings_group_of(settings, key);
    if (!group && settings_nearest(settings, key))
        return fail_with(error, "unknown key \"%s\"; did you mean \"%s\"?", key,
                         settings_nearest(settings, key));
    if (!group)
        return fail_with(error, "unknown key \"%s\"; see pitwall(5)", key);
    if (!group->section)
        return fail_with(error, "\"%s\" works only as the flag --%s", key, key);
    if (strcmp(group->section, section) != 0 && !text_lists(group->other_section, section))
        return fail_with(error, "\"%s\" belongs under [%s]", key, group->section);
    return settings_set(settings, key, *value ? value : NULL, SOURCE_CONFIG, error) ||
           fail_with(error, "%s: %s", key, error->text);
}

static bool parse_line(struct settings *settings, char section[static NAME_SIZE], char *line,
                       struct error *error)
{
    char key[NAME_SIZE];
    char *separator = line + strcspn(line, "=:");
    if (*line == '[' && strchr(line, ']'))
        section_of(section, line);
    else if (*line == '[' || !*separator)
        return fail_with(error, "expected \"key = value\" or \"[section]\"");
    else
        return apply(settings, section, key_of(key, line), bare_value(separator + 1), error);
    return true;
}

bool config_parse(struct settings *settings, const char *text, struct error *error)
{
    char section[NAME_SIZE] = "";
    for (int number = 1; *text; number++) {
        char line[LINE_SIZE];
        struct error why;
        const bool is_too_long = strcspn(text, "\n") >= LINE_SIZE;
        text = take_line(line, text);
        if (!*line || *line == '#' || *line == ';')
            continue;
        if (is_too_long)
            return fail_with(error, "line %d: the line is longer than %d bytes", number,
                             LINE_SIZE - 1);
        if (!parse_line(settings, section, line, &why))
            return fail_with(error, "line %d: %s", number, why.text);
    }
    return true;
}

static bool reads_back(const char *line, const char *value)
{
    char copy[LINE_SIZE];
    take_line(copy, line);
    return strlen(line) < LINE_SIZE && !strchr(line, '\r') &&
           strcmp(bare_value(copy + strcspn(copy, "=") + 1), value) == 0;
}

/* There are no escapes, so a value that cannot stand bare takes the first quotes that suit it.
 * For free(); NULL if none do. */
static char *spell_pair(const char *key, const char *value)
{
    char *line = xasprintf("%s = %s", key, value);
    for (size_t i = 0; !reads_back(line, value); i++) {
        free(line);
        if (i == COUNT_OF(quotes))
            return NULL;
        line = xasprintf("%s = %s%s%s", key, quotes[i][0], value, quotes[i][1]);
    }
    return line;
}

bool config_edit(struct buffer *out, const char *text, const char *section, const char *key,
                 const char *value)
{
    char *pair = value ? spell_pair(key, value) : NULL;
    if (value && !pair)
        return false;

    /* The new line goes where the key was, or else straight under the section's heading. */
    struct buffer kept = {0};
    size_t insert_at = SIZE_MAX;
    bool in_section = false;
    while (*text) {
        char line[LINE_SIZE];
        char name[NAME_SIZE];
        const char *start = text;
        text = take_line(line, text);
        bool heading = line[0] == '[';
        if (heading)
            in_section = strcmp(section_of(name, line), section) == 0;
        bool is_key = in_section && strcmp(key_of(name, line), key) == 0;
        if (!is_key)
            buffer_printf(&kept, "%.*s\n", (int)strcspn(start, "\n"), start);
        if (is_key || (heading && in_section))
            insert_at = kept.size;
    }
    if (insert_at == SIZE_MAX) {
        if (value)
            buffer_printf(&kept, "%s[%s]\n", kept.size > 0 ? "\n" : "", section);
        insert_at = kept.size;
    }
    buffer_append(out, kept.bytes, insert_at);
    if (value)
        buffer_printf(out, "%s\n", pair);
    buffer_append(out, buffer_text(&kept) + insert_at, kept.size - insert_at);
    buffer_free(&kept);
    free(pair);
    return true;
}
