/* How much of a throttled link a MyChron download uses, and how much memory a large one takes. The
 * real binary downloads from the real simulator. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "tests/support/mychron_fixture.h"
#include "tests/support/program.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#define LOGGER_RATE "160000"

enum {
    TYPICAL_BYTES = 2518552, /* a real logger's 13 laps */
    LARGE_BYTES = 100000000,
    TARGET_PERCENT = 95
};

struct measure {
    double seconds, peak_mib;
};

static struct measure download(size_t size, const char *rate)
{
    void *folder;
    char path[PATH_SIZE];
    assert_int_equal(scratch_setup(&folder), 0);
    struct buffer file = awkward_file(size, 1);
    scratch_write(path, "a_0001.xrz", file.bytes, file.size);
    buffer_free(&file);
    struct server sim =
        server_start(ARGUMENTS(SIMULATED_LOGGER, "--recordings", path, "--rate", rate));

    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    int status;
    struct rusage usage;
    const int64_t start_us = monotonic_us();
    pid_t child = start_program(ARGUMENTS("mychron", sim.link, "download", OWN_UDP_PORT), nowhere);
    assert_int_equal(wait4(child, &status, 0, &usage), child);
    const struct measure measure = {us_to_seconds(monotonic_us() - start_us),
                                    (double)usage.ru_maxrss / 1024};
    assert_int_equal(status, 0);
    close_quietly(&nowhere);
    server_stop(&sim);
    assert_int_equal(scratch_teardown(&folder), 0);
    return measure;
}

int main(void)
{
    const struct measure typical = download(TYPICAL_BYTES, LOGGER_RATE);
    const struct measure large = download(LARGE_BYTES, "0");
    printf(
        "MyChron download of 2.5 MB at 160 kB/s, from start to exit: %.2f s, %.1f %% of the link "
        "(target %d)\n",
        typical.seconds, 100.0 * TYPICAL_BYTES / typical.seconds / strtod(LOGGER_RATE, NULL),
        TARGET_PERCENT);
    printf("MyChron download, peak memory: %.1f MiB for 2.5 MB; %.1f MiB for 100 MB, which took "
           "%.2f s unthrottled\n",
           typical.peak_mib, large.peak_mib, large.seconds);
    return 0;
}
