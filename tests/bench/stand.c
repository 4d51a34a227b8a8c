#include "tests/bench/stand.h"

#include "src/base/clock.h"
#include "src/base/text.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

void sample_until(struct samples *samples, struct screen *screen, int64_t from_us,
                  const char *pattern)
{
    screen_expect(screen, pattern);
    assert_true(samples->count < SAMPLE_LIMIT && screen_arrival_us(screen) > from_us);
    samples->times_us[samples->count++] = screen_arrival_us(screen) - from_us;
}

static int by_time(const void *one, const void *other)
{
    const int64_t first = *(const int64_t *)one, second = *(const int64_t *)other;
    return (first > second) - (first < second);
}

double samples_ms(struct samples *samples, int percentile)
{
    qsort(samples->times_us, samples->count, sizeof *samples->times_us, by_time);
    const size_t rank = (samples->count * (size_t)percentile + 99) / 100;
    return us_to_seconds(samples->times_us[rank - 1]) * 1000;
}

void pack_sample(struct pack *pack, struct screen *screen, struct samples *samples)
{
    const int id = pack->first_id + (int)(pack->crossings % pack->cars);
    const int laps = (int)(pack->crossings / pack->cars);
    char car[16], seconds[32], pattern[64];
    pack->clock_ms += pack->gap_ms;
    text_format(car, sizeof car, "%d", id);
    text_format(seconds, sizeof seconds, "%.3f", (double)pack->clock_ms / 1000);
    text_format(pattern, sizeof pattern, "Car %d +%d ", id, laps);
    const int64_t sent_us = monotonic_us();
    cable_pass(&pack->cable, (int)++pack->crossings, car, seconds);
    sample_until(samples, screen, sent_us, pattern);
}

double process_cpu_s(pid_t process)
{
    clockid_t clock;
    struct timespec used;
    assert_int_equal(clock_getcpuclockid(process, &clock), 0);
    assert_int_equal(clock_gettime(clock, &used), 0);
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

double process_resident_mib(pid_t process)
{
    char path[PATH_SIZE];
    struct buffer status = {0};
    assert_true(file_read_text(text_format(path, sizeof path, "/proc/%d/status", (int)process),
                               SIZE_MAX, &status, NULL));
    const double kib = strtod(strstr(buffer_text(&status), "VmRSS:") + strlen("VmRSS:"), NULL);
    buffer_free(&status);
    return kib / 1024;
}

struct screen *probed_start(struct probe **probe, int columns, int rows,
                            const char *const *arguments)
{
    char path[PATH_SIZE];
    int fd =
        open(scratch_write(path, "probe", &(struct probe){0}, sizeof **probe), O_RDWR | O_CLOEXEC);
    *probe = mmap(NULL, sizeof **probe, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    close_quietly(&fd);
    assert_true(*probe != MAP_FAILED && setenv(PROBE_VARIABLE, path, 1) == 0 &&
                setenv("LD_PRELOAD", PROBE_LIBRARY, 1) == 0);
    struct screen *screen = screen_start(columns, rows, arguments);
    assert_int_equal(unsetenv("LD_PRELOAD"), 0);
    return screen;
}

double probe_longest_turn_ms(struct probe *probe)
{
    return us_to_seconds(atomic_exchange(&probe->longest_turn_us, 0)) * 1000;
}
