/* Whether the serial ports can be had, and who is in the way. */
#include "src/doctor/machine.h"

#include <glob.h>
#include <grp.h>
#include <inttypes.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/device/drivers.h"
#include "src/link/serial.h"
#include "src/link/tcp.h"

enum {
    PORT_LIMIT = 64,
    TEXT_LIMIT_BYTES = 1 << 20,
    PATTERN_SIZE = 2 * ADDRESS_SIZE
};

struct port {
    char path[ADDRESS_SIZE];
    struct stat status;
};

struct ports {
    struct port items[PORT_LIMIT];
    size_t count;
    char absent[CHECK_DETAIL_SIZE / 2]; /* though the settings name them */
};

static void add_port(struct ports *ports, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISCHR(status.st_mode)) {
        text_append(ports->absent, sizeof ports->absent, " %s", path);
        return;
    }
    for (size_t i = 0; i < ports->count; i++)
        if (ports->items[i].status.st_rdev == status.st_rdev)
            return;
    if (ports->count == PORT_LIMIT)
        return;
    ports->items[ports->count].status = status;
    text_copy(ports->items[ports->count++].path, ADDRESS_SIZE, path);
}

/* Those that the user has named, and those on USB. The rest are mostly a console's. */
static void find_ports(struct ports *ports, const struct settings *settings)
{
    size_t count;
    struct address address;
    for (size_t i = 0; drivers[i]; i++) {
        const char *link = settings_text(settings, drivers[i]->name);
        if (link && address_parse(&address, link, NULL) && address.kind == LINK_SERIAL)
            add_port(ports, address.place);
    }
    struct serial_port *listed = serial_list(&count);
    for (size_t i = 0; i < count; i++)
        if (strstr(listed[i].path, "USB") || strstr(listed[i].path, "ACM"))
            add_port(ports, listed[i].path);
    free(listed);
}

static void check_presence(struct checks *checks, const struct ports *ports)
{
    char names[CHECK_DETAIL_SIZE] = "";
    for (size_t i = 0; i < ports->count; i++)
        text_append(names, sizeof names, " %s", ports->items[i].path);
    if (*ports->absent)
        checks_add(checks, "serial ports", CHECK_DIFFERS,
                   "Named, but not there:%s. Plug it in, or see pitwall ports.", ports->absent);
    else if (ports->count == 0)
        checks_add(checks, "serial ports", CHECK_UNTESTED,
                   "No USB adapter is plugged in. A Mevo+ and a MyChron need none.");
    else
        checks_add(checks, "serial ports", CHECK_HELD, "Found:%s.", names);
}

static bool is_listed_in(const struct group *group, const char *user)
{
    for (char *const *member = group->gr_mem; *member; member++)
        if (strcmp(*member, user) == 0)
            return true;
    return false;
}

static void check_group(struct checks *checks, const struct ports *ports)
{
    char user_space[4096], group_space[65536];
    struct passwd user_entry, *user = NULL;
    struct group group_entry, *group = NULL;
    const struct port *denied = NULL;
    for (size_t i = 0; i < ports->count; i++)
        denied = access(ports->items[i].path, R_OK | W_OK) != 0 ? &ports->items[i] : denied;
    const int code =
        denied ? getgrgid_r(denied->status.st_gid, &group_entry, group_space, sizeof group_space,
                            &group)
               : getgrnam_r("dialout", &group_entry, group_space, sizeof group_space, &group);
    if (code != 0 || getpwuid_r(getuid(), &user_entry, user_space, sizeof user_space, &user) != 0)
        user = NULL;

    const bool is_member = getuid() == 0 || (group && group_member(group->gr_gid));
    if (!denied && (ports->count > 0 || is_member))
        checks_add(checks, "group dialout", CHECK_HELD, "You may open serial ports.");
    else if (!user || !group || is_member || group->gr_gid == 0)
        checks_add(checks, "group dialout", denied ? CHECK_DIFFERS : CHECK_UNTESTED,
                   "%s is not open to you through any group. See its owner and mode with ls -l.",
                   denied ? denied->path : "A port");
    else if (is_listed_in(group, user->pw_name))
        checks_add(checks, "group dialout", CHECK_DIFFERS,
                   "You have joined the group %s since you logged in. Log out, and in again.",
                   group->gr_name);
    else
        checks_add(checks, "group dialout", CHECK_DIFFERS,
                   "You may not open serial ports. Run sudo adduser %s %s, and log in again.",
                   user->pw_name, group->gr_name);
}

static bool file_has(const char *path, const char *text)
{
    struct buffer contents = {0};
    const bool has = file_read_text(path, TEXT_LIMIT_BYTES, &contents, NULL) &&
                     strstr(buffer_text(&contents), text);
    buffer_free(&contents);
    return has;
}

static glob_t find_files(const char *root, const char *pattern)
{
    char whole[PATTERN_SIZE];
    glob_t found;
    return glob(text_format(whole, sizeof whole, "%s%s", root, pattern), 0, NULL, &found) == 0
               ? found
               : (glob_t){0};
}

static bool is_running(const char *root, const char *program)
{
    glob_t names = find_files(root, "/proc/[0-9]*/comm");
    bool is_found = false;
    for (size_t i = 0; i < names.gl_pathc && !is_found; i++)
        is_found = file_has(names.gl_pathv[i], program);
    globfree(&names);
    return is_found;
}

static void check_modem_manager(struct checks *checks, const struct ports *ports, const char *root)
{
    char path[PATTERN_SIZE];
    if (!is_running(root, "ModemManager")) {
        checks_add(checks, "ModemManager", CHECK_HELD, "It is not running.");
        return;
    }
    for (const struct port *port = ports->items; port < ports->items + ports->count; port++) {
        text_format(path, sizeof path, "%s/run/udev/data/c%u:%u", root, major(port->status.st_rdev),
                    minor(port->status.st_rdev));
        if (!file_has(path, "ID_MM_DEVICE_IGNORE=1") && !file_has(path, "ID_MM_PORT_IGNORE=1")) {
            checks_add(
                checks, "ModemManager", CHECK_DIFFERS,
                "It may hold %s and send modem commands to it. Install pitwall's udev rule and "
                "plug the adapter in again, or run sudo systemctl disable --now ModemManager.",
                port->path);
            return;
        }
    }
    checks_add(checks, "ModemManager", ports->count > 0 ? CHECK_HELD : CHECK_UNTESTED,
               "It is running, %s.",
               ports->count > 0 ? "and has been told to leave these ports alone"
                                : "so run the doctor again with the adapter plugged in");
}

static void check_brltty(struct checks *checks, const char *root)
{
    if (is_running(root, "brltty"))
        checks_add(checks, "brltty", CHECK_DIFFERS,
                   "It is running, and takes some USB adapters for braille displays, so that their "
                   "ports vanish. Unless you use one, run sudo apt remove brltty.");
    else
        checks_add(checks, "brltty", CHECK_HELD, "It is not running.");
}

static void describe_holder(char *out, size_t size, const char *root, long process,
                            const struct port *port)
{
    char path[PATTERN_SIZE], name[64];
    struct buffer text = {0};
    file_read_text(text_format(path, sizeof path, "%s/proc/%ld/comm", root, process),
                   TEXT_LIMIT_BYTES, &text, NULL);
    text_copy(name, sizeof name, buffer_text(&text));
    text_append(out, size, "%s is open in %s (process %ld). ", port->path, text_trim(name),
                process);
    buffer_free(&text);
}

static void check_holders(struct checks *checks, const struct ports *ports, const char *root)
{
    char holders[CHECK_DETAIL_SIZE / 2] = "";
    glob_t links = ports->count > 0 ? find_files(root, "/proc/[0-9]*/fd/*") : (glob_t){0};
    long named = 0;
    for (size_t i = 0; i < links.gl_pathc; i++) {
        const long process = strtol(links.gl_pathv[i] + strlen(root) + strlen("/proc/"), NULL, 10);
        struct stat status;
        if (process == named || stat(links.gl_pathv[i], &status) != 0 || !S_ISCHR(status.st_mode))
            continue;
        for (const struct port *port = ports->items; port < ports->items + ports->count; port++)
            if (status.st_rdev == port->status.st_rdev)
                describe_holder(holders, sizeof holders, root, named = process, port);
    }
    globfree(&links);
    if (*holders)
        checks_add(checks, "busy ports", CHECK_DIFFERS, "%sClose that program first.", holders);
    else if (ports->count == 0)
        checks_add(checks, "busy ports", CHECK_UNTESTED, "There is no port to look at.");
    else
        checks_add(checks, "busy ports", CHECK_HELD, "No program %shas one open.%s",
                   getuid() == 0 ? "" : "of yours ",
                   getuid() == 0 ? "" : " To see those of other users, run the doctor with sudo.");
}

static void check_listening(struct checks *checks, const struct settings *settings)
{
    static const char *const names[] = {"http", "rmonitor", "call-home"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *place = settings_text(settings, names[i]);
        struct address address;
        struct error why;
        if (!place)
            continue;
        int fd = tcp_listen_on(place, &address, &why);
        checks_add(checks, names[i], held_if(fd >= 0), "%s.",
                   fd >= 0 ? "Its port is free" : why.text);
        close_quietly(&fd);
    }
}

void machine_check_ports(struct checks *checks, const struct settings *settings, const char *root)
{
    struct ports *ports = xcalloc(1, sizeof *ports);
    find_ports(ports, settings);
    check_presence(checks, ports);
    check_group(checks, ports);
    check_modem_manager(checks, ports, root);
    check_brltty(checks, root);
    check_holders(checks, ports, root);
    check_listening(checks, settings);
    free(ports);
}
