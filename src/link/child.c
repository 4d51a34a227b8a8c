#include "src/link/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/base/alloc.h"
#include "src/base/files.h"
#include "src/link/alarm.h"
#include "src/link/job.h"

enum {
    WORD_LIMIT = 32,
    COMMAND_SIZE = 1024
};

struct command_line {
    char text[COMMAND_SIZE];
    char *words[WORD_LIMIT + 2];
    size_t count;
};

struct child {
    struct ev_loop *loop;
    struct child_options options;
    struct command_line command;
    char *argument, *input;
    struct alarm stuck;
    struct job *job; /* starts the command and waits for it */
    int spawn_code;
    _Atomic pid_t pid;
    atomic_bool must_end;
};

static bool split(struct command_line *line, const char *command, struct error *error)
{
    if (strlen(command) >= sizeof line->text)
        return fail_with(error, "the command is longer than %d bytes", COMMAND_SIZE - 1);
    char *to = line->text;
    for (const char *at = command + strspn(command, " "); *at; at += strspn(at, " ")) {
        if (line->count == WORD_LIMIT)
            return fail_with(error, "the command has more than %d words", WORD_LIMIT);
        line->words[line->count++] = to;
        char quote = '\0';
        for (; *at && (quote || *at != ' '); at++)
            if (*at == quote)
                quote = '\0';
            else if (!quote && (*at == '"' || *at == '\''))
                quote = *at;
            else
                *to++ = *at;
        *to++ = '\0';
        if (quote)
            return fail_with(error, "a %c in the command is not closed", quote);
    }
    return line->count > 0 || fail_with(error, "name a command");
}

bool child_check(const char *command, struct error *error)
{
    struct command_line line = {0};
    return split(&line, command, error);
}

/* In a process group of its own, away from the terminal and from our sockets. Returns an errno. */
static int spawn(char *const *words, int input_fd, pid_t *pid)
{
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    if (posix_spawn_file_actions_init(&files) != 0 || posix_spawnattr_init(&attributes) != 0)
        allocated(NULL);
    int code = posix_spawnattr_setsigmask(&attributes, &none);
    if (code == 0)
        code =
            posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
    for (int fd = STDIN_FILENO; code == 0 && fd <= STDERR_FILENO; fd++)
        code = posix_spawn_file_actions_addopen(&files, fd, "/dev/null", O_RDWR, 0);
    if (code == 0 && input_fd >= 0)
        code = posix_spawn_file_actions_adddup2(&files, input_fd, STDIN_FILENO);
    if (code == 0)
        code = posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    if (code == 0)
        code = posix_spawnp(pid, words[0], &files, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return code;
}

static void end_command(void *context)
{
    struct child *child = context;
    child->must_end = true;
    if (child->pid > 0)
        kill(-child->pid, SIGKILL);
}

/* The input is a file, which the command need not read. The process is left for the loop to reap,
 * so that its id stays safe to signal. */
static void run_command(void *context)
{
    struct child *child = context;
    pid_t pid = 0;
    int fd = child->input ? memfd_create("input", MFD_CLOEXEC) : -1;
    const bool is_ready =
        !child->input || (fd >= 0 && write_all(fd, child->input, strlen(child->input)) &&
                          lseek(fd, 0, SEEK_SET) == 0);
    child->spawn_code = is_ready ? spawn(child->command.words, fd, &pid) : errno;
    close_quietly(&fd);
    if (child->spawn_code != 0)
        return;
    child->pid = pid;
    if (child->must_end)
        end_command(child);
    siginfo_t ending;
    waitid(P_PID, (id_t)pid, &ending, WEXITED | WNOWAIT);
}

static bool reap(struct child *child)
{
    int status = 0;
    const bool is_reaped = child->pid > 0 && waitpid(child->pid, &status, 0) == child->pid;
    child->pid = 0;
    child->job = NULL;
    alarm_cancel(&child->stuck);
    free(child->argument);
    free(child->input);
    child->argument = child->input = NULL;
    return is_reaped && status == 0;
}

static void on_command_ended(void *context)
{
    struct child *child = context;
    const char *program = child->command.words[0];
    struct error problem = {""};
    const bool succeeded = reap(child);
    if (child->spawn_code != 0)
        error_from_errno(&problem, program, child->spawn_code);
    else if (child->must_end)
        error_set(&problem, "%s did not finish, and was ended", program);
    else if (!succeeded)
        error_set(&problem, "%s failed; try it by hand, with the argument that it is given",
                  program);
    child->options.ended(child->options.context, *problem.text ? problem.text : NULL);
}

void child_run(struct child *child, const char *argument, const char *input)
{
    /* A name must not be taken for an option. */
    child->argument = xstrdup(argument + strspn(argument, "- "));
    child->command.words[child->command.count] = child->argument;
    child->input = input ? xstrdup(input) : NULL;
    child->must_end = false;
    child->job = job_start(child->loop, run_command, on_command_ended, child);
    alarm_set(&child->stuck, child->options.limit_us);
}

bool child_is_running(const struct child *child)
{
    return child->job != NULL;
}

struct child *child_open(struct ev_loop *loop, const struct child_options *options)
{
    struct child *child = xcalloc(1, sizeof *child);
    if (!split(&child->command, options->command, NULL)) {
        free(child);
        return NULL;
    }
    child->loop = loop;
    child->options = *options;
    alarm_init(&child->stuck, loop, end_command, child);
    return child;
}

void child_close(struct child *child)
{
    if (!child)
        return;
    end_command(child);
    job_join(child->job);
    reap(child);
    free(child);
}
