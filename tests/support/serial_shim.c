/* Makes a pseudo-terminal pass for a serial port, so that tests go through the real libserialport:
 * the library wants an entry under /sys/class/tty, and modem lines. Link it into a test. */
#undef _FILE_OFFSET_BITS /* the library calls the plain names */

#include <fcntl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static bool is_faked(const char *path)
{
    static const char folder[] = "/sys/class/tty/pts/";
    return strncmp(path, folder, strlen(folder)) == 0;
}

static int fake_lstat(const char *path, struct stat *status)
{
    if (!is_faked(path))
        return fstatat(AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
    *status = (struct stat){.st_mode = S_IFLNK | 0777};
    return 0;
}

/* The names, and those of the parameters, are the C library's. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
int __lxstat(int version, const char *path, struct stat *status);

int __lxstat(int version, const char *path, struct stat *status)
{
    (void)version;
    return fake_lstat(path, status);
}

int lstat(const char *__file, struct stat *__buf)
{
    return fake_lstat(__file, __buf);
}

ssize_t readlink(const char *__path, char *__buf, size_t __len)
{
    static const char target[] = "../../devices/virtual/tty/shim";
    if (!is_faked(__path) || __len < sizeof target)
        return readlinkat(AT_FDCWD, __path, __buf, __len);
    memcpy(__buf, target, sizeof target);
    return (ssize_t)strlen(target);
}

int ioctl(int __fd, unsigned long __request, ...)
{
    va_list arguments;
    va_start(arguments, __request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (__request == TIOCMGET)
        *(int *)argument = 0;
    if (__request == TIOCMGET || __request == TIOCMBIS || __request == TIOCMBIC)
        return 0;
    return (int)syscall(SYS_ioctl, __fd, __request, argument);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
