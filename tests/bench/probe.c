/* Preloaded into the real binary by the benchmarks: slows each flush, and times the loop's turns.
 */
#include "tests/bench/probe.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* The C library's functions that these stand in for have no context. */
static struct probe *probe;
static int64_t woken_us;

__attribute__((constructor)) static void attach(void)
{
    const char *path = getenv(PROBE_VARIABLE);
    const int fd = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
    probe = mmap(NULL, sizeof *probe, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (probe == MAP_FAILED || close(fd) != 0)
        abort();
}

static int64_t now_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

int fsync(int fd)
{
    usleep(probe->flush_us);
    return (int)syscall(SYS_fsync, fd);
}

int fdatasync(int fildes)
{
    usleep(probe->flush_us);
    return (int)syscall(SYS_fdatasync, fildes);
}

int epoll_wait(int epfd, struct epoll_event *events, int maxevents, int timeout)
{
    if (woken_us && now_us() - woken_us > probe->longest_turn_us)
        probe->longest_turn_us = now_us() - woken_us;
    const int count = epoll_pwait(epfd, events, maxevents, timeout, NULL);
    woken_us = now_us();
    return count;
}
