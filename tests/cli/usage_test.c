/* The command line itself: its help, its slips, and values as people type them. */
#include "src/base/text.h"
#include "src/cli/arguments.h"
#include "src/cli/commands.h"
#include "tests/support/program.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Returns its number of lines. */
static int assert_help_fits(const char *const *arguments)
{
    struct outcome outcome = run_program(arguments);
    int lines = 0;
    assert_int_equal(outcome.status, 0);
    assert_contains(buffer_text(&outcome.out), "\nExample");
    for (const char *line = buffer_text(&outcome.out); *line;
         line += strcspn(line, "\n") + 1, lines++)
        if (strcspn(line, "\n") > 80)
            fail_msg("too wide: %.100s", line);
    outcome_free(&outcome);
    return lines;
}

static void all_help_fits_a_terminal(void **state)
{
    (void)state;
    assert_in_range(assert_help_fits(ARGUMENTS("--help")), 20, 40);
    assert_help_fits(ARGUMENTS("help", "console"));
    for (const struct command *const *command = commands; *command; command++)
        assert_help_fits(ARGUMENTS((*command)->name, "--help"));
}

static void assert_accepted(const struct settings *flags, const char *options)
{
    char *names = xstrdup(options ? options : "");
    for (char *rest = names, *name; (name = strsep(&rest, " "));)
        if (*name && !settings_find(flags, name))
            fail_msg("--%s is listed, but not accepted", name);
    free(names);
}

static void every_listed_option_is_accepted_and_every_verb_described(void **state)
{
    (void)state;
    for (const struct command *const *command = commands; *command; command++) {
        struct settings *flags = settings_new();
        struct verb verb;
        arguments_add_flags(flags, *command);
        assert_accepted(flags, (*command)->options);
        for (size_t i = 0; command_verb_at(*command, i, &verb); i++) {
            assert_accepted(flags, verb.options);
            assert_true(!*verb.name || (verb.summary && *verb.summary));
        }
        settings_free(flags);
    }
}

static bool help_has(const char *const *arguments, const char *part)
{
    struct outcome outcome = run_program(arguments);
    const bool has = strstr(buffer_text(&outcome.out), part) != NULL;
    outcome_free(&outcome);
    return has;
}

static void help_lists_only_what_applies(void **state)
{
    (void)state;
    assert_true(help_has(ARGUMENTS("history", "--help"), "--since"));
    assert_false(help_has(ARGUMENTS("history", "--help"), "--gspro"));
    assert_false(help_has(ARGUMENTS("history", "shots", "--help"), "--until"));
    assert_false(help_has(ARGUMENTS("race", "--help"), "--countdown"));
    assert_true(help_has(ARGUMENTS("console", "--help"), "--countdown"));
}

static void a_slip_gets_the_nearest_word(void **state)
{
    (void)state;
    assert_refused(ARGUMENTS("histroy"), 2, "did you mean history?");
    assert_refused(ARGUMENTS("demo"), 2, "did you mean --demo?");
    assert_refused(ARGUMENTS("--lpas", "5", "race"), 2, "did you mean --laps?");
    assert_refused(ARGUMENTS("race", "-laps", "5"), 2, "did you mean --laps?");
    assert_refused(ARGUMENTS("history", "race"), 2, "did you mean \"races\"?");
    assert_refused(ARGUMENTS("mychron", "127.0.0.1:1", "donwload"), 2,
                   "did you mean \"download\"?");
    assert_refused(ARGUMENTS("mychron", "imprt", "a.xrk"), 2, "did you mean \"import\"?");
    assert_refused(ARGUMENTS("ports", "--zebra"), 2, "see pitwall ports --help");
}

static void a_flag_without_effect_is_accepted_with_a_warning(void **state)
{
    (void)state;
    assert_succeeds(ARGUMENTS("history", "races", "--since", "2026"),
                    "--since has no effect on history races");
    assert_succeeds(ARGUMENTS("export", "shots", "--gspro", "127.0.0.1:1"),
                    "--gspro has no effect on export shots");
    assert_succeeds(ARGUMENTS("history", "events", "--blast-distance", "300m"),
                    "--blast-distance has no effect without --standard=osmre");
    assert_succeeds(ARGUMENTS("race", "--scx", "file:/dev/null", "--hold", "1"),
                    "--hold has no effect on race");
}

static void values_are_taken_as_people_type_them(void **state)
{
    (void)state;
    static const char passings[] = "\001@\t202\t1\t7\t1.000\t0\r\n\001@\t202\t2\t7\t61.000\t0\r\n";
    char path[PATH_SIZE];
    scratch_write(path, "passings", passings, strlen(passings));
    assert_succeeds(ARGUMENTS("race", "--trackmate", "file:~/passings", "--time", "5:00",
                              "--min-lap", "2,5", "--finish", "own lap", "--record=~/race.rec"),
                    NULL);
    assert_int_equal(access(scratch_path(path, "race.rec"), F_OK), 0);
    assert_prints(ARGUMENTS("decode", "trackmate", "~/race.rec"), "61");
    assert_prints(ARGUMENTS("history", "races"), "5:00");
    assert_succeeds(ARGUMENTS("correct", "1", "add", "7", "0:30,5"), "30.500");
    assert_prints(ARGUMENTS("correct", "1", "laps", "7", "-1", "--json"), "\"laps\": 3");
    assert_succeeds(ARGUMENTS("history", "events", "--since", "2026-04-03 15:20:17", "--site-limit",
                              "12,7 mm/s"),
                    NULL);
    assert_refused(ARGUMENTS("history", "--blast-distance", "1,500"), 2, "in two ways");
    assert_refused(ARGUMENTS("race", "--laps", "1,000"), 2, "in two ways");
}

static void a_name_that_promises_another_format_is_refused(void **state)
{
    (void)state;
    static const char *const names[] = {"a.xlsx", "a.XLS", "a.ods", "a.docx", "a.pdf"};
    char path[PATH_SIZE];
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_refused(ARGUMENTS("export", "shots", "--output", scratch_path(path, names[i])), 2,
                       "choose --format from: csv json");
        assert_int_not_equal(access(path, F_OK), 0);
    }
    assert_refused(ARGUMENTS("roster", "--output", path), 2, "cannot be written as .pdf");
    assert_succeeds(ARGUMENTS("export", "shots", "--format", "csv", "--output", path), NULL);
    assert_succeeds(ARGUMENTS("export", "shots", "--output", scratch_path(path, "a.txt")), NULL);
}

static void a_new_data_folder_is_private(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct stat status;
    assert_succeeds(ARGUMENTS("roster", "--data", scratch_path(path, "new/data/")), NULL);
    assert_int_equal(stat(path, &status), 0);
    assert_int_equal(status.st_mode & 0777, 0700);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(all_help_fits_a_terminal),
        scratch_test(every_listed_option_is_accepted_and_every_verb_described),
        scratch_test(help_lists_only_what_applies),
        scratch_test(a_slip_gets_the_nearest_word),
        scratch_test(a_flag_without_effect_is_accepted_with_a_warning),
        scratch_test(values_are_taken_as_people_type_them),
        scratch_test(a_name_that_promises_another_format_is_refused),
        scratch_test(a_new_data_folder_is_private),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
