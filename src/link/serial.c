#include "src/link/serial.h"

#include "src/base/files.h"
#include "src/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libserialport.h>
#include <string.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

struct serial {
    int own_fd;
    struct termios original;
    struct sp_port *port; /* NULL for a pseudo-terminal */
};

static bool explain(struct error *error, const char *path, int code)
{
    switch (code) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
        return fail_with(error, "%s: no such port; plug it in, or see \"pitwall ports\"", path);
    case EACCES:
        return fail_with(error, "%s: permission denied; add yourself to group dialout", path);
    case EBUSY:
    case EWOULDBLOCK:
        return fail_with(error, "%s: in use by another program; close that first", path);
    case ENOTTY:
    case EISDIR:
        return fail_with(error, "%s: not a serial port; to replay a file, put file: before it",
                         path);
    default:
        return fail_errno(error, path, code);
    }
}

static bool set_termios(const struct serial *serial, int baud)
{
    struct termios mode = serial->original;
    cfmakeraw(&mode);
    mode.c_iflag &= ~(tcflag_t)(IXON | IXOFF | IXANY);
    mode.c_cflag = (mode.c_cflag & ~(tcflag_t)(CSTOPB | CRTSCTS)) | CLOCAL | CREAD;
    return cfsetspeed(&mode, (speed_t)baud) == 0 && tcsetattr(serial->own_fd, TCSANOW, &mode) == 0;
}

static bool lock(int fd)
{
    return flock(fd, LOCK_EX | LOCK_NB) == 0;
}

/* From 0.1.2 the library takes the same lock on a descriptor of its own, so ours moves there. */
static bool open_by_library(struct serial *serial)
{
    return flock(serial->own_fd, LOCK_UN) == 0 &&
           sp_open(serial->port, SP_MODE_READ_WRITE) == SP_OK && lock(serial_fd(serial)) &&
           fcntl(serial_fd(serial), F_SETFD, FD_CLOEXEC) == 0;
}

static bool set_by_library(struct sp_port *port, int baud, bool rts_off)
{
    return sp_set_baudrate(port, baud) == SP_OK && sp_set_bits(port, 8) == SP_OK &&
           sp_set_parity(port, SP_PARITY_NONE) == SP_OK && sp_set_stopbits(port, 1) == SP_OK &&
           sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) == SP_OK &&
           (!rts_off || sp_set_rts(port, SP_RTS_OFF) == SP_OK);
}

static bool configure(struct serial *serial, const char *path, int baud, bool rts_off,
                      struct error *error)
{
    /* The library knows ports only by their real names, which a replug can change. */
    char *real = realpath(path, NULL);
    if (!real)
        return explain(error, path, errno);
    if (sp_get_port_by_name(real, &serial->port) != SP_OK)
        serial->port = NULL;
    free(real);
    if (serial->port && !open_by_library(serial))
        return explain(error, path, errno);
    /* The library leaves errno alone when it turns a setting down itself. */
    errno = EINVAL;
    if (serial->port ? set_by_library(serial->port, baud, rts_off) : set_termios(serial, baud))
        return true;
    return fail_with(error, "%s: cannot be set to %d baud, 8N1: %s", path, baud, strerror(errno));
}

struct serial *serial_open(const char *path, int baud, bool rts_off, struct error *error)
{
    /* Lock before the library opens the port, as opening changes the settings of whoever has it.
     * The second kind of lock keeps another pitwall out while the first changes hands. */
    struct termios original;
    int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0 || tcgetattr(fd, &original) != 0 || !lock(fd) ||
        fcntl(fd, F_OFD_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0) {
        explain(error, path, errno);
        close_quietly(&fd);
        return NULL;
    }
    struct serial *serial = xcalloc(1, sizeof *serial);
    *serial = (struct serial){.own_fd = fd, .original = original};
    if (configure(serial, path, baud, rts_off, error))
        return serial;
    serial_close(serial);
    return NULL;
}

void serial_close(struct serial *serial)
{
    if (!serial)
        return;
    if (serial->port) {
        sp_close(serial->port);
        sp_free_port(serial->port);
        tcsetattr(serial->own_fd, TCSANOW, &serial->original);
    }
    close_quietly(&serial->own_fd);
    free(serial);
}

int serial_fd(const struct serial *serial)
{
    int fd = serial->own_fd;
    if (serial->port)
        sp_get_port_handle(serial->port, &fd);
    return fd;
}

bool serial_set_baud(struct serial *serial, int baud)
{
    return serial->port ? sp_set_baudrate(serial->port, baud) == SP_OK : set_termios(serial, baud);
}

bool serial_uses_library(const struct serial *serial)
{
    return serial->port != NULL;
}

static void find_stable_path(struct serial_port *port)
{
    glob_t links;
    if (glob("/dev/serial/by-id/*", 0, NULL, &links) != 0)
        return;
    for (size_t i = 0; i < links.gl_pathc; i++) {
        char *real = realpath(links.gl_pathv[i], NULL);
        if (real && strcmp(real, port->path) == 0)
            text_copy(port->stable_path, sizeof port->stable_path, links.gl_pathv[i]);
        free(real);
    }
    globfree(&links);
}

struct serial_port *serial_list(size_t *count)
{
    struct sp_port **found;
    *count = 0;
    if (sp_list_ports(&found) != SP_OK)
        return NULL;
    while (found[*count])
        ++*count;
    struct serial_port *ports = xcalloc(*count, sizeof *ports);
    for (size_t i = 0; i < *count; i++) {
        const char *name = sp_get_port_description(found[i]);
        text_copy(ports[i].path, sizeof ports[i].path, sp_get_port_name(found[i]));
        text_clean(ports[i].description, sizeof ports[i].description, name,
                   name ? strlen(name) : 0);
        find_stable_path(&ports[i]);
    }
    sp_free_port_list(found);
    return ports;
}
