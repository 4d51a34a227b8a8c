/* The config file: reading it, and writing a setting back into it. */
#include "tests/fuzz/fuzz.h"

#include "src/base/encoding.h"
#include "src/device/driver.h"
#include "src/device/drivers.h"
#include "src/settings/config_text.h"

/* With its key and quotes, a longer one may pass the limit of a line. */
enum {
    LONG_VALUE_BYTES = 900
};

static struct settings *fresh_settings(void)
{
    struct settings *settings = settings_new();
    drivers_add_settings(settings);
    return settings;
}

static void require_same(const struct settings *expected, const char *text)
{
    struct settings *actual = fresh_settings();
    struct error error;
    require(config_parse(actual, text, &error));
    const struct setting *setting;
    for (size_t i = 0; (setting = settings_at(expected, i)); i++) {
        const char *wanted = settings_text(expected, setting->name);
        const char *found = settings_text(actual, setting->name);
        require(wanted && found ? strcmp(wanted, found) == 0 : wanted == found);
    }
    settings_free(actual);
}

/* Saving a setting changes nothing, and removing it changes nothing else. */
static void check_editing(struct settings *settings, const char *text, const char *name)
{
    const char *section = settings_group_of(settings, name)->section;
    struct buffer saved = {0};
    struct buffer removed = {0};
    const char *value = settings_text(settings, name);
    if (config_edit(&saved, text, section, name, value))
        require_same(settings, buffer_text(&saved));
    else
        require(strlen(value) > LONG_VALUE_BYTES);
    require(config_edit(&removed, text, section, name, NULL));
    require(settings_set(settings, name, NULL, SOURCE_USER, NULL));
    require_same(settings, buffer_text(&removed));
    buffer_free(&saved);
    buffer_free(&removed);
}

static const char *first_configured(const struct settings *settings)
{
    const struct setting *setting;
    for (size_t i = 0; (setting = settings_at(settings, i)); i++)
        if (settings_source(settings, setting->name) == SOURCE_CONFIG)
            return setting->name;
    return NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct settings *settings = fresh_settings();
    struct buffer text = {0};
    struct error error = {""};
    if (!decode_text(&text, bytes, size, &error) ||
        !config_parse(settings, buffer_text(&text), &error))
        require(*error.text && is_utf8(error.text));
    else if (first_configured(settings))
        check_editing(settings, buffer_text(&text), first_configured(settings));
    buffer_free(&text);
    settings_free(settings);
    return 0;
}
