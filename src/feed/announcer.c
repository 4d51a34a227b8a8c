#include "src/feed/announcer.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/alarm.h"
#include "src/link/job.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define STALE_US (3 * US_PER_S)
#define STUCK_US (15 * US_PER_S)

enum {
    WORD_LIMIT = 32,
    COMMAND_SIZE = 1024,
    TEXT_SIZE = 600,
    QUEUE_LIMIT = 64
};

struct command_line {
    char text[COMMAND_SIZE];
    char *words[WORD_LIMIT + 2];
    size_t count;
};

struct announcement {
    char text[TEXT_SIZE];
    int64_t queued_us;
    bool is_routine;
};

struct announcer {
    struct ev_loop *loop;
    struct command_line command;
    void (*complain)(void *context, const char *text);
    void *context;
    struct error complaint;

    struct announcement queue[QUEUE_LIMIT], current;
    size_t count;
    struct alarm stuck;

    struct job *job; /* starts the command and waits for it */
    int spawn_code;
    _Atomic pid_t child;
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
    return line->count > 0 || fail_with(error, "name a command, such as espeak-ng");
}

bool announcer_check(const char *command, struct error *error)
{
    struct command_line line = {0};
    return split(&line, command, error);
}

/* In a process group of its own, away from the terminal and from our sockets. Returns an errno. */
static int spawn(char *const *words, pid_t *child)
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
    if (code == 0)
        code = posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    if (code == 0)
        code = posix_spawnp(child, words[0], &files, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return code;
}

static void end_command(void *context)
{
    struct announcer *announcer = context;
    announcer->must_end = true;
    if (announcer->child > 0)
        kill(-announcer->child, SIGKILL);
}

/* The child is left for the loop to reap, so that its id stays safe to signal. */
static void run_command(void *context)
{
    struct announcer *announcer = context;
    pid_t child = 0;
    announcer->spawn_code = spawn(announcer->command.words, &child);
    if (announcer->spawn_code != 0)
        return;
    announcer->child = child;
    if (announcer->must_end)
        end_command(announcer);
    siginfo_t ending;
    waitid(P_PID, (id_t)child, &ending, WEXITED | WNOWAIT);
}

static int reap(struct announcer *announcer)
{
    int status = 0;
    if (announcer->child > 0)
        waitpid(announcer->child, &status, 0);
    announcer->child = 0;
    announcer->job = NULL;
    alarm_cancel(&announcer->stuck);
    return status;
}

static void drop(struct announcer *announcer, size_t index)
{
    memmove(&announcer->queue[index], &announcer->queue[index + 1],
            (--announcer->count - index) * sizeof *announcer->queue);
}

static void speak_next(struct announcer *announcer);

static void on_command_ended(void *context)
{
    struct announcer *announcer = context;
    const char *program = announcer->command.words[0];
    struct error problem = {""};
    int status = reap(announcer);
    if (announcer->spawn_code != 0)
        error_from_errno(&problem, program, announcer->spawn_code);
    else if (announcer->must_end)
        error_set(&problem, "%s did not finish, and was ended", program);
    else if (status != 0)
        error_set(&problem, "%s failed; try it by hand, with the argument that it is given",
                  program);
    if (*problem.text && strcmp(problem.text, announcer->complaint.text) != 0) {
        announcer->complaint = problem;
        announcer->complain(announcer->context, problem.text);
    }
    speak_next(announcer);
}

static void speak_next(struct announcer *announcer)
{
    while (announcer->count > 0 && !announcer->job) {
        announcer->current = announcer->queue[0];
        drop(announcer, 0);
        if (announcer->current.is_routine &&
            monotonic_us() - announcer->current.queued_us > STALE_US)
            continue;
        announcer->must_end = false;
        announcer->job = job_start(announcer->loop, run_command, on_command_ended, announcer);
        alarm_set(&announcer->stuck, STUCK_US);
    }
}

void announcer_say(struct announcer *announcer, const char *text, bool is_routine)
{
    if (announcer->count == QUEUE_LIMIT) {
        size_t oldest = 0;
        while (oldest < QUEUE_LIMIT && !announcer->queue[oldest].is_routine)
            oldest++;
        drop(announcer, oldest % QUEUE_LIMIT);
    }
    struct announcement *added = &announcer->queue[announcer->count++];
    *added = (struct announcement){.queued_us = monotonic_us(), .is_routine = is_routine};
    /* A name must not be taken for an option. */
    text_copy(added->text, sizeof added->text, text + strspn(text, "- "));
    speak_next(announcer);
}

void announcer_forget(struct announcer *announcer)
{
    announcer->count = 0;
}

bool announcer_is_busy(const struct announcer *announcer)
{
    return announcer && announcer->job;
}

struct announcer *announcer_open(struct ev_loop *loop, const char *command,
                                 void (*complain)(void *context, const char *text), void *context)
{
    struct announcer *announcer = xcalloc(1, sizeof *announcer);
    if (!split(&announcer->command, command, NULL)) {
        free(announcer);
        return NULL;
    }
    announcer->command.words[announcer->command.count] = announcer->current.text;
    announcer->loop = loop;
    announcer->complain = complain;
    announcer->context = context;
    alarm_init(&announcer->stuck, loop, end_command, announcer);
    return announcer;
}

void announcer_close(struct announcer *announcer)
{
    if (!announcer)
        return;
    end_command(announcer);
    job_join(announcer->job);
    reap(announcer);
    free(announcer);
}
