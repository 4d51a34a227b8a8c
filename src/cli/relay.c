#include "src/cli/relay.h"

#include "src/base/alloc.h"

#include <sys/stat.h>
#include <unistd.h>

/* Beyond this the reader is waited for after all, rather than lose results. */
enum {
    UNSENT_LIMIT_BYTES = 4000000
};

static bool print_unsent(struct relay *relay)
{
    const struct buffer *unsent = &relay->outlet.unsent;
    const bool ok =
        unsent->size == 0 || (fwrite(unsent->bytes, 1, unsent->size, relay->real) == unsent->size &&
                              fflush(relay->real) == 0);
    outlet_clear(&relay->outlet);
    return ok;
}

static ssize_t take(void *context, const char *bytes, size_t size)
{
    struct relay *relay = context;
    outlet_write(&relay->outlet, bytes, size);
    /* A failure is met again on the real stream, which then remembers it. */
    const bool must_wait = relay->outlet.failure || relay->outlet.unsent.size > UNSENT_LIMIT_BYTES;
    return !must_wait || print_unsent(relay) ? (ssize_t)size : 0;
}

void relay_begin(struct relay *relay, struct ev_loop *loop, FILE **place)
{
    struct stat status;
    const int fd = fileno(*place);
    *relay = (struct relay){.place = place};
    if (fstat(fd, &status) != 0 ||
        !(isatty(fd) || S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)) ||
        fflush(*place) != 0)
        return;
    relay->real = *place;
    outlet_init(&relay->outlet, loop, fd);
    *place = allocated(fopencookie(relay, "w", (cookie_io_functions_t){.write = take}));
    setvbuf(*place, NULL, fd == STDERR_FILENO ? _IONBF : _IOLBF, 0);
}

void relay_end(struct relay *relay)
{
    if (!relay->real)
        return;
    if (fclose(*relay->place) == 0)
        print_unsent(relay);
    outlet_clear(&relay->outlet);
    *relay->place = relay->real;
}
