/* Kills `pitwall mychron download` at a hundred seeded points, and inspects what is left. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/alarm.h"
#include "tests/support/mychron_fixture.h"
#include "tests/support/program.h"

#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <signal.h>
#include <sys/wait.h>

enum {
    KILLS = 100,
    AT_ONCE = 20, /* each spends much of its life waiting for the disk */
    FILES = 3,
    FILE_BYTES = 40000,
    CHUNK = 4000,
    CHUNKS_PER_FILE = FILE_BYTES / CHUNK
};

struct victim {
    struct sim *sim;
    char folder[PATH_SIZE];
    pid_t pid; /* 0 once it is dead */
    unsigned chunks_to_live;
    int64_t delay_us;
    struct alarm killer;
};

struct check_store {
    struct buffer files[FILES];
    size_t verified;
};

static void kill_victim(void *context)
{
    struct victim *victim = context;
    assert_int_equal(kill(victim->pid, SIGKILL), 0);
    assert_int_equal(waitpid(victim->pid, NULL, 0), victim->pid);
    victim->pid = 0;
}

static void count_and_send(void *context, const uint8_t *bytes, size_t size)
{
    struct victim *victim = context;
    sim_send(victim->sim, bytes, size);
    if (size > CHUNK && --victim->chunks_to_live == 0)
        alarm_set(&victim->killer, victim->delay_us);
}

static void start_download(struct victim *victim)
{
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    victim->pid = start_program(ARGUMENTS("mychron", sim_link(victim->sim), "download", "--data",
                                          victim->folder, QUICK_CLIENT),
                                nowhere);
    close_quietly(&nowhere);
}

/* Every other one dies after a file's last chunk, while that is checked, renamed and recorded. */
static void start_victim(struct victim *victim, struct rig *rig,
                         const struct check_store *check_store, unsigned seed)
{
    struct random random = {seed};
    char name[MYCHRON_NAME_SIZE];
    victim->sim =
        sim_start(rig->hub.app.loop, &mychron_simulator, rig->hub.app.settings, "0", NULL);
    assert_non_null(victim->sim);
    struct mychron_logger *logger = sim_state(victim->sim);
    logger->send = count_and_send;
    logger->context = victim;
    for (size_t i = 0; i < FILES; i++)
        mychron_memory_add(&logger->memory, text_format(name, sizeof name, "%zu.xrz", i),
                           check_store->files[i].bytes, check_store->files[i].size);
    victim->chunks_to_live = seed % 2 ? CHUNKS_PER_FILE * (1 + random_below(&random, FILES))
                                      : 1 + random_below(&random, FILES * CHUNKS_PER_FILE);
    victim->delay_us = seed % 2 ? 1 << random_below(&random, 16) : 0;
    alarm_init(&victim->killer, rig->hub.app.loop, kill_victim, victim);
    scratch_path(victim->folder, text_format(name, sizeof name, "%u", seed));
    start_download(victim);
    rig_turn(rig);
}

/* On a crowded machine a victim can give up on a hello that the simulator had no time to answer. */
static void await_death(struct rig *rig, struct victim *victim)
{
    for (int restarts = 0; victim->pid != 0; rig_turn(rig)) {
        siginfo_t ended = {0};
        assert_int_equal(waitid(P_PID, (id_t)victim->pid, &ended, WEXITED | WNOHANG | WNOWAIT), 0);
        if (ended.si_pid == 0 || alarm_is_set(&victim->killer))
            continue;
        assert_true(ended.si_status == 1 && restarts++ < 3);
        kill_victim(victim);
        start_download(victim);
    }
}

static const struct buffer *original_of(const struct check_store *check_store, const char *name)
{
    const size_t index = (size_t)(strrchr(name, '.')[-1] - '0');
    assert_in_range(index, 0, FILES - 1);
    return &check_store->files[index];
}

static void check_row(void *context, struct recording *recording)
{
    struct check_store *check_store = context;
    assert_true(recording_is_verified(recording));
    assert_true(copy_check(&recording->copy, NULL));
    assert_file_holds(recording->copy.path, original_of(check_store, recording->name));
    check_store->verified++;
    free(recording->copy.path);
}

/* Returns how many files the library's folder has, drafts included. */
static size_t inspect(struct check_store *check_store, const struct victim *victim)
{
    struct store *store = store_open(victim->folder, NULL);
    assert_non_null(store);
    check_store->verified = 0;
    assert_true(recordings_each(store, check_row, check_store, NULL));
    const size_t count = count_library_files(store);
    store_close(store);
    return count;
}

/* Returns how many there are. */
static size_t check_named_files(const struct check_store *check_store, const struct victim *victim)
{
    char pattern[2 * PATH_SIZE];
    glob_t found = {0};
    glob(text_format(pattern, sizeof pattern, "%s/recordings/*", victim->folder), 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++)
        assert_file_holds(found.gl_pathv[i], original_of(check_store, found.gl_pathv[i]));
    const size_t count = found.gl_pathc;
    globfree(&found);
    return count;
}

static void download_the_rest(struct rig *rig, struct check_store *check_store,
                              struct victim *victim)
{
    int status;
    victim->chunks_to_live = UINT_MAX;
    start_download(victim);
    rig_run_until(rig, waitpid(victim->pid, &status, WNOHANG) == victim->pid);
    assert_int_equal(status, 0);
    assert_int_equal(inspect(check_store, victim), FILES);
    assert_int_equal(check_store->verified, FILES);
}

static void no_kill_leaves_a_file_that_counts_as_verified_and_is_not(void **state)
{
    struct rig *rig = *state;
    struct check_store check_store = {0};
    struct victim victims[AT_ONCE];
    size_t with_copies = 0, with_drafts = 0;
    rig_set(rig, "outings", "0");
    rig_set(rig, "logger-udp-port", "0");
    rig_set(rig, "deaf-for", "0");
    rig_set(rig, "chunk-size", "4000");
    for (size_t i = 0; i < FILES; i++)
        check_store.files[i] = awkward_file(FILE_BYTES, i);

    for (unsigned seed = 0; seed < KILLS; seed += AT_ONCE) {
        for (unsigned i = 0; i < AT_ONCE; i++)
            start_victim(&victims[i], rig, &check_store, seed + i);
        for (size_t i = 0; i < AT_ONCE; i++)
            await_death(rig, &victims[i]);
        for (size_t i = 0; i < AT_ONCE; i++) {
            const size_t files = inspect(&check_store, &victims[i]);
            with_drafts += files > check_store.verified;
            with_copies += check_store.verified > 0;
            const size_t named = check_named_files(&check_store, &victims[i]);
            if (i == seed / AT_ONCE || named > check_store.verified)
                download_the_rest(rig, &check_store, &victims[i]);
            sim_stop(victims[i].sim);
        }
    }
    assert_true(with_copies > 0 && with_drafts > 0);
    for (size_t i = 0; i < FILES; i++)
        buffer_free(&check_store.files[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(no_kill_leaves_a_file_that_counts_as_verified_and_is_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
