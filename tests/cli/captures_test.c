/* Runs the commands in each tests/captures/DEVICE/NAME.expected on the capture NAME.rec beside it.
 * pitwall-internals(7) gives the form of those files. */
#include "src/base/text.h"
#include "tests/support/program.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#define PROMPT "$ pitwall "

enum {
    WORD_LIMIT = 32
};

struct trial {
    char device[32], capture[PATH_SIZE], replay[PATH_SIZE + 8];
    struct server stand_in;
};

/* A star stands for any text within its line. */
static bool matches(const char *pattern, const char *text)
{
    const char *star = NULL, *resume = NULL;
    while (*text || *pattern) {
        if (*pattern == '*') {
            star = ++pattern;
            resume = text;
        } else if (*text && *pattern == *text) {
            star = *text == '\n' ? NULL : star;
            pattern++;
            text++;
        } else if (star && *resume && *resume != '\n') {
            pattern = star;
            text = ++resume;
        } else {
            return false;
        }
    }
    return true;
}

static const char *fill_in(struct trial *trial, const char *word)
{
    if (strcmp(word, "LINK") == 0 && trial->stand_in.pid == 0)
        trial->stand_in =
            server_start(ARGUMENTS("sim", trial->device, "--listen", "127.0.0.1:0", "--from",
                                   trial->capture, "--speed", "0", "--logger-udp-port", "0"));
    if (strcmp(word, "LINK") == 0)
        return trial->stand_in.link;
    if (strcmp(word, "REPLAY") == 0)
        return trial->replay;
    return strcmp(word, "FILE") == 0 ? trial->capture : word;
}

static void run_command(struct trial *trial, char *command, struct buffer *out)
{
    const char *words[WORD_LIMIT + 1] = {PROGRAM_PATH};
    for (size_t count = 1; command && count < WORD_LIMIT; count++)
        words[count] = fill_in(trial, strsep(&command, " "));
    struct outcome outcome = run_program(words);
    buffer_printf(out, "%s", buffer_text(&outcome.out));
    if (outcome.status != 0)
        buffer_printf(out, "[status %d]\n", outcome.status);
    outcome_free(&outcome);
}

/* Gives the file as it would be with what the commands print now. */
static struct buffer run_commands(struct trial *trial, const char *expected)
{
    struct buffer actual = {0};
    char *lines = xstrdup(expected);
    for (char *rest = lines, *line; (line = strsep(&rest, "\n"));) {
        const bool is_command = strncmp(line, PROMPT, strlen(PROMPT)) == 0;
        if (is_command || *line == '#')
            buffer_printf(&actual, "%s\n", line);
        if (is_command)
            run_command(trial, line + strlen(PROMPT), &actual);
    }
    free(lines);
    return actual;
}

static void the_capture_gives_what_is_expected(void **state)
{
    struct trial trial = {0};
    struct buffer expected = {0};
    char path[PATH_SIZE], folder[PATH_SIZE];
    void *scratch;
    text_copy(trial.capture, sizeof trial.capture, *state);
    text_format(trial.replay, sizeof trial.replay, "file:%s", trial.capture);
    *strrchr(text_copy(folder, sizeof folder, trial.capture), '/') = '\0';
    text_copy(trial.device, sizeof trial.device, strrchr(folder, '/') + 1);
    text_format(path, sizeof path, "%.*s.expected", (int)(strlen(trial.capture) - strlen(".rec")),
                trial.capture);
    assert_true(file_read_text(path, SIZE_MAX, &expected, NULL));
    assert_contains(buffer_text(&expected), PROMPT);

    assert_int_equal(scratch_setup(&scratch), 0);
    assert_int_equal(setenv("TZ", "UTC", 1), 0);
    struct buffer actual = run_commands(&trial, buffer_text(&expected));
    if (trial.stand_in.pid != 0)
        server_stop(&trial.stand_in);
    assert_int_equal(scratch_teardown(&scratch), 0);
    const bool is_same = matches(buffer_text(&expected), buffer_text(&actual));
    if (!is_same && getenv("PITWALL_UPDATE_CAPTURES"))
        assert_true(file_replace(path, actual.bytes, actual.size, NULL));
    else if (!is_same)
        fail_msg("%s is now:\n%s", path, buffer_text(&actual));
    buffer_free(&expected);
    buffer_free(&actual);
}

int main(void)
{
    char pattern[PATH_SIZE];
    glob_t captures;
    if (glob(source_path(pattern, "tests/captures/*/*.rec"), 0, NULL, &captures) != 0)
        return EXIT_FAILURE;
    struct CMUnitTest *tests = xcalloc(captures.gl_pathc, sizeof *tests);
    for (size_t i = 0; i < captures.gl_pathc; i++)
        tests[i] = (struct CMUnitTest){.name = strstr(captures.gl_pathv[i], "tests/captures/"),
                                       .test_func = the_capture_gives_what_is_expected,
                                       .initial_state = captures.gl_pathv[i]};
    const int failures = _cmocka_run_group_tests("captures", tests, captures.gl_pathc, NULL, NULL);
    free(tests);
    globfree(&captures);
    return failures;
}
