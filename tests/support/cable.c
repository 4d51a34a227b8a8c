#include "tests/support/cable.h"

#include "src/base/text.h"

#include <fcntl.h>
#include <pty.h>
#include <string.h>
#include <unistd.h>

struct cable cable_plug(void)
{
    struct cable cable;
    struct termios raw = {.c_cflag = CREAD | CLOCAL};
    cfmakeraw(&raw);
    cfsetspeed(&raw, B1200);
    assert_int_equal(openpty(&cable.device_fd, &cable.port_fd, NULL, &raw, NULL), 0);
    assert_int_equal(fcntl(cable.device_fd, F_SETFL, O_NONBLOCK), 0);
    assert_int_equal(
        fcntl(cable.device_fd, F_SETFD, FD_CLOEXEC) | fcntl(cable.port_fd, F_SETFD, FD_CLOEXEC), 0);
    char name[PATH_SIZE];
    assert_int_equal(ttyname_r(cable.port_fd, name, sizeof name), 0);
    assert_int_equal(symlink(name, scratch_path(cable.path, "port")), 0);
    return cable;
}

void cable_unplug(struct cable *cable)
{
    assert_int_equal(unlink(cable->path), 0);
    close_quietly(&cable->device_fd);
    close_quietly(&cable->port_fd);
}

void cable_write(const struct cable *cable, const char *text)
{
    assert_true(write_all(cable->device_fd, text, strlen(text)));
}

char *cable_read(const struct cable *cable, char *out, size_t size)
{
    ssize_t count = read(cable->device_fd, out, size - 1);
    out[count > 0 ? count : 0] = '\0';
    return out;
}

char *passing_line(char out[static PATH_SIZE], int sequence, const char *transponder,
                   const char *seconds)
{
    return text_format(out, PATH_SIZE, "\001@\t202\t%d\t%s\t%s\t16\t111\t0\tx5724\r\n", sequence,
                       transponder, seconds);
}

void cable_pass(const struct cable *cable, int sequence, const char *transponder,
                const char *seconds)
{
    char line[PATH_SIZE];
    cable_write(cable, passing_line(line, sequence, transponder, seconds));
}
