/* The config file as people save it, and the store's version. */
#include "src/device/driver.h"
#include "src/device/drivers.h"
#include "src/live/race/settings.h"
#include "src/settings/config_file.h"
#include "src/store/store.h"
#include "tests/support/support.h"

#include <string.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static struct settings *load(const char *bytes, size_t size, struct error *error)
{
    char path[PATH_SIZE];
    struct settings *settings = settings_new();
    drivers_add_settings(settings);
    error->text[0] = '\0';
    config_load(settings, scratch_write(path, "config", bytes, size), error);
    return settings;
}

static void every_spelling_reads_the_same(void **state)
{
    (void)state;
    static const struct {
        const char *bytes;
        size_t size;
    } files[] = {
        {BYTES("[race]\nmin-lap = 2.5\n")},
        {BYTES("\xEF\xBB\xBF[race]\r\nmin-lap=2.5")},
        {BYTES("# caf\xE9\r[ Race ]\r  laps = 3\r\tMin_Lap : \"2.5\" # seconds\r")},
        {BYTES("\xFF\xFE[\0r\0a\0c\0e\0]\0\n\0m\0i\0n\0-\0l\0a\0p\0=\0\x32\0.\0\x35\0")},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct error error;
        struct settings *settings = load(files[i].bytes, files[i].size, &error);
        assert_string_equal(error.text, "");
        assert_true(settings_number(settings, "min-lap") == 2.5);
        settings_free(settings);
    }
}

static void a_bad_line_is_named(void **state)
{
    (void)state;
    static const char *const files[][2] = {
        {"[race]\n\nlapz = 3\n", "line 3: unknown key \"lapz\""},
        {"laps = 3\n", "line 1: \"laps\" belongs under [race]"},
        {"[race]\nmin-lap = 2 laps\n", "is not a number from 0 to 86400 seconds"},
        {"[race]\nmin-lpa = 2\n", "did you mean \"min-lap\"?"},
        {"[race\nlaps = 3\n", "line 1: expected"},
        {"[race]\nlaps 3\n", "line 2: expected"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct error error;
        settings_free(load(files[i][0], strlen(files[i][0]), &error));
        assert_contains(error.text, files[i][1]);
    }
}

static void saving_changes_one_line_and_keeps_the_rest(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct error error;
    struct settings *settings =
        load(BYTES("# mine\n[race]\nscx = /dev/a\nlaps = 3 ; short\n"), &error);
    assert_true(config_save(scratch_path(path, "config"), "race", "scx", "/dev/b #2", &error));
    struct buffer text = {0};
    assert_true(file_read_text(path, SIZE_MAX, &text, &error));
    assert_string_equal(buffer_text(&text),
                        "# mine\n[race]\nscx = \"/dev/b #2\"\nlaps = 3 ; short\n");
    settings_free(settings);
    settings = load(buffer_text(&text), text.size, &error);
    assert_string_equal(settings_text(settings, "scx"), "/dev/b #2");
    settings_free(settings);
    buffer_free(&text);
}

static void a_saved_value_reads_back_or_is_refused(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        bool is_saved;
    } players[] = {
        {"a\";b", true},    {"“Ace”", true},         {" padded ", true},
        {"\"a\" #'", true}, {"a\nclub = PT", false}, {"a\rb", false},
    };
    for (size_t i = 0; i < COUNT_OF(players); i++) {
        char path[PATH_SIZE];
        struct error error;
        struct settings *settings = load(BYTES("[range]\nplayer = old\n"), &error);
        assert_true(settings_set(settings, "player", players[i].name, SOURCE_USER, &error));
        assert_int_equal(
            config_save(scratch_path(path, "config"), "range", "player", players[i].name, &error),
            players[i].is_saved);
        assert_true(settings_set(settings, "player", NULL, SOURCE_USER, &error));
        assert_true(config_load(settings, path, &error));
        assert_string_equal(settings_text(settings, "player"),
                            players[i].is_saved ? players[i].name : "old");
        settings_free(settings);
    }
}

static void rule_flags_start_no_race_on_a_counter_that_is_only_remembered(void **state)
{
    (void)state;
    struct error error;
    struct settings *settings = load(BYTES("[race]\nscx = /dev/a\nlaps = 3\n"), &error);
    assert_false(rules_are_given(settings, "scx"));
    assert_true(settings_set(settings, "laps", "5", SOURCE_USER, &error));
    assert_true(rules_are_given(settings, "scx"));
    assert_true(settings_set(settings, "trackmate", "/dev/b", SOURCE_USER, &error));
    assert_false(rules_are_given(settings, "scx"));
    assert_true(rules_are_given(settings, "trackmate"));
    settings_free(settings);
}

static void a_newer_store_is_refused_by_name(void **state)
{
    struct error error;
    struct store *store = store_open(*state, &error);
    assert_true(store_run(store, "PRAGMA user_version = 99", NULL, &error));
    store_close(store);
    assert_null(store_open(*state, &error));
    assert_contains(error.text, "newer pitwall (store version 99");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(every_spelling_reads_the_same),
        scratch_test(a_bad_line_is_named),
        scratch_test(saving_changes_one_line_and_keeps_the_rest),
        scratch_test(a_saved_value_reads_back_or_is_refused),
        scratch_test(rule_flags_start_no_race_on_a_counter_that_is_only_remembered),
        scratch_test(a_newer_store_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
