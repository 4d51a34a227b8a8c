/* The example config and the completion keep up with the program. */
#include "src/base/text.h"
#include "src/device/driver.h"
#include "src/device/drivers.h"
#include "src/settings/config_text.h"
#include "src/web/web.h"
#include "tests/support/program.h"

#include <string.h>

static void the_example_config_has_every_key(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct buffer text = {0};
    struct error error;
    assert_true(file_read_text(source_path(path, "contrib/config.example"), SIZE_MAX, &text, NULL));
    for (char *line = (char *)text.bytes; (line = strstr(line, "\n#")); line++)
        if (line[2] != ' ')
            line[1] = ' ';
    struct settings *settings = settings_new();
    drivers_add_settings(settings);
    settings_add_group(settings, &web_settings);
    if (!config_parse(settings, buffer_text(&text), &error))
        fail_msg("%s", error.text);
    const struct setting *setting;
    for (size_t i = 0; (setting = settings_at(settings, i)); i++)
        if (settings_group_of(settings, setting->name)->section &&
            settings_source(settings, setting->name) != SOURCE_CONFIG)
            fail_msg("%s is not in the example", setting->name);
    settings_free(settings);
    buffer_free(&text);
}

static void bash_completes_commands_flags_and_choices(void **state)
{
    (void)state;
    static const char script[] =
        ". \"$0\"; read -ra COMP_WORDS <<<\"" PROGRAM_PATH
        " $1\"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
        "_pitwall " PROGRAM_PATH
        " \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"; echo \"${COMPREPLY[@]}\"";
    static const char *const cases[][2] = {
        {"m", "mychron minimate\n"},
        {"race --min", "--min-lap\n"},
        {"race --start s", "staggered\n"},
        {"--json mychron host dow", "download\n"},
        {"export rac", "races race-events\n"},
        {"sim tr", "trackmate\n"},
        {"--data /de", "/dev\n"},
        {"race --laps 2", "\n"},
    };
    char path[PATH_SIZE];
    source_path(path, "contrib/pitwall.bash");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct outcome outcome =
            run_program((const char *const[]){"/bin/bash", "-c", script, path, cases[i][0], NULL});
        assert_string_equal(buffer_text(&outcome.out), cases[i][1]);
        outcome_free(&outcome);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_config_has_every_key),
        scratch_test(bash_completes_commands_flags_and_choices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
