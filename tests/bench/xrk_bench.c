/* Decoding: the real kart recording, plain and compressed, and made-up ones of up to 100 MB. */
#include "proto/xrk/file.h"
#include "proto/xrk/recording.h"
#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/sim/kart_outing.h"
#include "src/sim/xrk_writer.h"

#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static int64_t decode_us(const struct buffer *file)
{
    struct xrk_recording recording;
    const int64_t started_us = monotonic_us();
    if (xrk_decode(&recording, file->bytes, file->size) != XRK_OK) {
        fputs("xrk: the recording did not decode\n", stderr);
        exit(EXIT_FAILURE);
    }
    xrk_recording_free(&recording);
    return monotonic_us() - started_us;
}

static int by_value(const void *left, const void *right)
{
    return (*(const int64_t *)left > *(const int64_t *)right) -
           (*(const int64_t *)left < *(const int64_t *)right);
}

/* Each in a new process, since one reading on a shared machine says little. */
static void time_first_decodings(const struct buffer *file, int64_t *times_us, size_t runs)
{
    int64_t *shared_us =
        mmap(NULL, sizeof *shared_us, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    for (size_t i = 0; i < runs; i++) {
        const pid_t child = shared_us == MAP_FAILED ? -1 : fork();
        int status;
        if (child == 0) {
            *shared_us = decode_us(file);
            _exit(EXIT_SUCCESS);
        }
        if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
            exit(EXIT_FAILURE);
        times_us[i] = *shared_us;
    }
    munmap(shared_us, sizeof *shared_us);
    qsort(times_us, runs, sizeof *times_us, by_value);
}

/* Returns the median. This process never decodes, so that every decoding is a first. */
static int64_t measure(const char *name, const struct buffer *file, size_t runs)
{
    int64_t *times_us = xcalloc(runs, sizeof *times_us);
    struct rusage usage;
    time_first_decodings(file, times_us, runs);
    getrusage(RUSAGE_CHILDREN, &usage);
    const int64_t median_us = times_us[runs / 2];
    printf("xrk: %s, %.1f MB: first decoding, median %.2f ms, best %.2f ms; peak memory %ld MB\n",
           name, (double)file->size / 1e6, (double)median_us / 1000, (double)times_us[0] / 1000,
           usage.ru_maxrss / 1000);
    free(times_us);
    return median_us;
}

static void measure_the_kart(const char *captures)
{
    char *path = xasprintf("%s/xrk/mychron5_adria_kart.xrk", captures);
    struct file_contents contents;
    struct error error;
    if (file_read(path, XRK_SIZE_LIMIT, &contents, &error)) {
        const struct buffer plain = {.bytes = contents.bytes, .size = contents.size};
        struct buffer compressed = {0};
        xrk_write_compressed(&compressed, &plain);
        measure("the kart recording (target 5 ms)", &plain, 101);
        measure("the same, compressed", &compressed, 101);
        buffer_free(&compressed);
        free(contents.bytes);
    } else {
        printf("xrk: %s\n", error.text);
    }
    free(path);
}

int main(void)
{
    const char *captures = getenv("PITWALL_CAPTURES");
    if (captures)
        measure_the_kart(captures);
    else
        puts("xrk: set PITWALL_CAPTURES to measure the real kart recording");
    int64_t tenth_us = 0, first_us = 0;
    for (int laps = 25; laps <= 2500; laps *= 10) {
        struct buffer file = {0};
        kart_outing_write(&file, &(struct kart_outing){.laps = laps, .start = 1780000000});
        tenth_us = first_us;
        first_us = measure("a made-up recording", &file, 11);
        buffer_free(&file);
    }
    printf("xrk: the largest takes %.1f times its tenth (target 12)\n",
           (double)first_us / (double)tenth_us);
    return 0;
}
