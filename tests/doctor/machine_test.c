/* The doctor's checks of the computer, on a made-up /proc and a scratch store. */
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/device/drivers.h"
#include "src/doctor/machine.h"
#include "src/store/store.h"
#include "src/web/web.h"
#include "tests/support/cable.h"
#include "tests/support/support.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <time.h>
#include <unistd.h>

/* Frees the checks. */
static void assert_found(struct checks checks, const char *name, enum check_result result,
                         const char *words)
{
    size_t matches = 0;
    for (size_t i = 0; i < checks.count; i++) {
        if (strcmp(checks.items[i].name, name) != 0)
            continue;
        matches++;
        assert_contains(checks.items[i].detail, words);
        assert_int_equal(checks.items[i].result, result);
    }
    assert_int_equal(matches, 1);
    checks_free(&checks);
}

static struct checks port_checks(const char *root, const char *setting, const char *value)
{
    struct checks checks = {0};
    struct settings *settings = settings_new();
    drivers_add_settings(settings);
    settings_add_group(settings, &web_settings);
    assert_true(settings_set(settings, setting, value, SOURCE_USER, NULL));
    machine_check_ports(&checks, settings, root);
    settings_free(settings);
    return checks;
}

static void put_file(const char *folder, const char *name, const char *text)
{
    char path[PATH_SIZE], whole[PATH_SIZE];
    assert_true(folder_make(scratch_path(path, folder), NULL));
    scratch_write(path, text_format(whole, sizeof whole, "%s/%s", folder, name), text,
                  strlen(text));
}

static void whoever_is_in_the_way_of_a_port_is_named_with_the_cure(void **state)
{
    struct cable cable = cable_plug();
    char path[PATH_SIZE];
    struct stat port;
    assert_found(port_checks(*state, "scx", cable.path), "ModemManager", CHECK_HELD, "not running");
    assert_found(port_checks(*state, "scx", cable.path), "busy ports", CHECK_HELD, "No program");
    assert_found(port_checks(*state, "scx", scratch_path(path, "gone")), "serial ports",
                 CHECK_DIFFERS, "Plug it in");

    put_file("proc/7", "comm", "ModemManager\n");
    put_file("proc/8", "comm", "brltty\n");
    put_file("proc/9", "comm", "minicom\033[2J\n");
    put_file("proc/9/fd", "0", "");
    assert_int_equal(symlink(cable.path, scratch_path(path, "proc/9/fd/3")), 0);
    assert_found(port_checks(*state, "scx", cable.path), "ModemManager", CHECK_DIFFERS,
                 "udev rule");
    assert_found(port_checks(*state, "scx", cable.path), "brltty", CHECK_DIFFERS,
                 "apt remove brltty");
    assert_found(port_checks(*state, "minimate", cable.path), "busy ports", CHECK_DIFFERS,
                 "minicom?[2J (process 9)");
    assert_found(port_checks("", "trackmate", cable.path), "busy ports", CHECK_DIFFERS,
                 "Close that");

    assert_int_equal(stat(cable.path, &port), 0);
    put_file("run/udev/data",
             text_format(path, sizeof path, "c%u:%u", major(port.st_rdev), minor(port.st_rdev)),
             "E:ID_MM_DEVICE_IGNORE=1\n");
    assert_found(port_checks(*state, "scx", cable.path), "ModemManager", CHECK_HELD,
                 "leave these ports alone");
    cable_unplug(&cable);
}

static struct checks store_checks_of(const char *folder)
{
    struct checks checks = {0};
    machine_check_store(&checks, folder);
    return checks;
}

static void the_store_and_the_clock_are_checked_and_no_store_is_made(void **state)
{
    (void)state;
    char folder[PATH_SIZE], path[PATH_SIZE];
    scratch_path(folder, "new/data");
    assert_found(store_checks_of(folder), "store", CHECK_UNTESTED, "none");
    assert_found(store_checks_of(folder), "clock", CHECK_HELD, "It says 20");
    assert_int_equal(access(folder, F_OK), -1);

    store_close(store_open(folder, NULL));
    assert_found(store_checks_of(folder), "store", CHECK_HELD, "is sound");
    const struct timespec next_year[2] = {{0}, {.tv_sec = time(NULL) + 365 * 86400L}};
    assert_int_equal(utimensat(AT_FDCWD, folder, next_year, 0), 0);
    assert_found(store_checks_of(folder), "clock", CHECK_DIFFERS, "date -s");

    scratch_write(path, "new/data/pitwall.db", "not a database, but long enough", 31);
    assert_found(store_checks_of(folder), "store", CHECK_DIFFERS, "move it aside");
    assert_found(store_checks_of(path), "flush time", CHECK_DIFFERS, "Nothing can be saved");
}

static void a_terminal_that_cannot_show_the_console_is_told_what_to_try(void **state)
{
    (void)state;
    struct checks checks = {0};
    assert_int_equal(setenv("TERM", "dumb", 1), 0);
    machine_check_terminal(&checks);
    assert_int_not_equal(checks.items[0].result, CHECK_HELD);
    assert_contains(checks.items[0].detail, "TERM=xterm");
    assert_contains(checks.items[0].detail, "LANG=C.UTF-8");
    checks_free(&checks);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(whoever_is_in_the_way_of_a_port_is_named_with_the_cure),
        scratch_test(the_store_and_the_clock_are_checked_and_no_store_is_made),
        scratch_test(a_terminal_that_cannot_show_the_console_is_told_what_to_try),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
