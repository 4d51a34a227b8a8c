#include "tests/support/program.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static bool redirect(int fd, const char *path, int flags)
{
    return dup2(open(path, flags | O_CLOEXEC, 0600), fd) == fd;
}

/* Under the emulator that tests/run was given, if any. */
static void execute(const char *const *arguments)
{
    const char *emulated[64] = {getenv("TEST_EMULATOR")};
    for (size_t i = 0; arguments[i] && i + 2 < COUNT_OF(emulated); i++)
        emulated[i + 1] = arguments[i];
    const char *const *words = emulated[0] && *emulated[0] ? emulated : arguments;
    if (words[0])
        execvp(words[0], (char *const *)words);
}

pid_t program_begin(const char *const *arguments)
{
    char out_path[PATH_SIZE];
    char err_path[PATH_SIZE];
    scratch_path(out_path, "stdout");
    scratch_path(err_path, "stderr");
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        alarm(TIMEOUT_S);
        if (redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
            redirect(STDOUT_FILENO, out_path, O_WRONLY | O_CREAT | O_TRUNC) &&
            redirect(STDERR_FILENO, err_path, O_WRONLY | O_CREAT | O_TRUNC))
            execute(arguments);
        _exit(127);
    }
    return child;
}

struct outcome program_end(pid_t child)
{
    char path[PATH_SIZE];
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    struct outcome outcome = {.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1};
    assert_true(file_read_text(scratch_path(path, "stdout"), SIZE_MAX, &outcome.out, NULL));
    assert_true(file_read_text(scratch_path(path, "stderr"), SIZE_MAX, &outcome.err, NULL));
    return outcome;
}

struct outcome run_program(const char *const *arguments)
{
    return program_end(program_begin(arguments));
}

void outcome_free(struct outcome *outcome)
{
    buffer_free(&outcome->out);
    buffer_free(&outcome->err);
}

json_t *run_for_json(const char *const *arguments)
{
    struct outcome outcome = run_program(arguments);
    if (outcome.status != 0)
        fail_msg("status %d: %s", outcome.status, buffer_text(&outcome.err));
    json_t *value = json_loads(buffer_text(&outcome.out), 0, NULL);
    assert_non_null(value);
    outcome_free(&outcome);
    return value;
}

void assert_prints(const char *const *arguments, const char *expected)
{
    struct outcome outcome = run_program(arguments);
    assert_int_equal(outcome.status, 0);
    assert_contains(buffer_text(&outcome.out), expected);
    assert_null(strchr(buffer_text(&outcome.out), '\033'));
    outcome_free(&outcome);
}

static void assert_outcome(const char *const *arguments, int status, const char *message)
{
    struct outcome outcome = run_program(arguments);
    if (outcome.status != status)
        fail_msg("status %d, not %d: %s", outcome.status, status, buffer_text(&outcome.err));
    if (message)
        assert_contains(buffer_text(&outcome.err), message);
    outcome_free(&outcome);
}

void assert_succeeds(const char *const *arguments, const char *notice)
{
    assert_outcome(arguments, 0, notice);
}

void assert_refused(const char *const *arguments, int status, const char *message)
{
    assert_int_not_equal(status, 0);
    assert_true(*message);
    assert_outcome(arguments, status, message);
}

pid_t start_program(const char *const *arguments, int out_fd)
{
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
            dup2(out_fd, STDOUT_FILENO) == STDOUT_FILENO &&
            redirect(STDERR_FILENO, "/dev/null", O_WRONLY))
            execute(arguments);
        _exit(127);
    }
    return child;
}

struct server server_start(const char *const *arguments)
{
    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
    struct server server = {.pid = start_program(arguments, ends[1])};
    close_quietly(&ends[1]);
    assert_true(read(ends[0], server.link, sizeof server.link - 1) > 0);
    close_quietly(&ends[0]);
    server.link[strcspn(server.link, "\n")] = '\0';
    return server;
}

void server_stop(const struct server *server)
{
    int status;
    assert_int_equal(kill(server->pid, SIGTERM), 0);
    assert_int_equal(waitpid(server->pid, &status, 0), server->pid);
    assert_int_equal(status, 0);
}
