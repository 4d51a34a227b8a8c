#include "tests/support/program.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

static bool redirect(int fd, const char *path, int flags)
{
    return dup2(open(path, flags | O_CLOEXEC, 0600), fd) == fd;
}

struct outcome run_program(const char *const *arguments)
{
    char out_path[PATH_SIZE];
    char err_path[PATH_SIZE];
    scratch_path(out_path, "stdout");
    scratch_path(err_path, "stderr");
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        alarm(PATIENCE_S);
        if (redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
            redirect(STDOUT_FILENO, out_path, O_WRONLY | O_CREAT | O_TRUNC) &&
            redirect(STDERR_FILENO, err_path, O_WRONLY | O_CREAT | O_TRUNC))
            execv(PROGRAM_PATH, (char *const *)arguments);
        _exit(127);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    struct outcome outcome = {.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1};
    assert_true(file_read_text(out_path, SIZE_MAX, &outcome.out, NULL));
    assert_true(file_read_text(err_path, SIZE_MAX, &outcome.err, NULL));
    return outcome;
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

void assert_refused(const char *const *arguments, int status, const char *message)
{
    struct outcome outcome = run_program(arguments);
    assert_contains(buffer_text(&outcome.err), message);
    assert_int_equal(outcome.status, status);
    outcome_free(&outcome);
}
