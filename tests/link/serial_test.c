/* The real libserialport, on a pseudo-terminal that the shim disguises. */
#include "src/device/lap_counter.h"
#include "src/link/serial.h"
#include "src/live/race/timing.h"
#include "tests/support/cable.h"
#include "tests/support/rig.h"

#include <errno.h>
#include <libserialport.h>
#include <sys/file.h>
#include <termios.h>

#define INIT "\x01\x3F\x2C\x32\x30\x32\x2C\x30\x2C\x31\x31\x2C\x0D\x0A"

/* The linker's --wrap puts this in the library's place, and it has no context. */
static struct {
    bool locks; /* as from version 0.1.2 */
    int failure;
} library;

enum sp_return real_open(struct sp_port *port, enum sp_mode mode) __asm__("__real_sp_open");
enum sp_return other_open(struct sp_port *port, enum sp_mode mode) __asm__("__wrap_sp_open");

enum sp_return other_open(struct sp_port *port, enum sp_mode mode)
{
    int fd = -1;
    errno = library.failure;
    return !library.failure && real_open(port, mode) == SP_OK &&
                   sp_get_port_handle(port, &fd) == SP_OK &&
                   (!library.locks || flock(fd, LOCK_EX | LOCK_NB) == 0)
               ? SP_OK
               : SP_ERR_FAIL;
}

static struct termios mode_of(const struct cable *cable)
{
    struct termios mode;
    assert_int_equal(tcgetattr(cable->port_fd, &mode), 0);
    return mode;
}

static speed_t speed_of(const struct cable *cable)
{
    struct termios mode = mode_of(cable);
    return cfgetospeed(&mode);
}

static void opens_locked_without_flow_control_and_restores(void **state)
{
    (void)state;
    struct cable cable = cable_plug();
    struct termios mode = mode_of(&cable);
    mode.c_iflag |= IXON | IXOFF;
    assert_int_equal(tcsetattr(cable.port_fd, TCSANOW, &mode), 0);

    struct error error;
    struct serial *serial = serial_open(cable.path, 57600, false, &error);
    assert_non_null(serial);
    assert_true(serial_uses_library(serial));
    assert_int_equal(mode_of(&cable).c_iflag & (IXON | IXOFF), 0);
    assert_null(serial_open(cable.path, 9600, false, &error));
    assert_contains(error.text, "in use by another program");
    assert_int_equal(flock(cable.port_fd, LOCK_EX | LOCK_NB), -1);
    assert_int_equal(speed_of(&cable), B57600);
    serial_close(serial);
    assert_int_equal(speed_of(&cable), B1200);
    cable_unplug(&cable);
}

static void opens_with_a_library_that_locks_too(void **state)
{
    library.locks = true;
    opens_locked_without_flow_control_and_restores(state);
    library.locks = false;
}

static void the_library_s_failure_is_told_as_it_is(void **state)
{
    (void)state;
    struct cable cable = cable_plug();
    struct error error;
    library.failure = EIO;
    assert_null(serial_open(cable.path, 9600, false, &error));
    library.failure = 0;
    assert_contains(error.text, "nput/output error");
    cable_unplug(&cable);
}

static void a_replug_in_mid_race_keeps_the_laps_and_the_clock(void **state)
{
    struct rig *rig = *state;
    char path[PATH_SIZE];
    char sent[64];
    struct device *device = rig_connect(rig, "trackmate", scratch_path(path, "port"));
    rig_run_until(rig, link_status(device->link)->state == LINK_WAITING);
    assert_contains(buffer_text(&rig->notices), "no such port");

    struct cable cable = cable_plug();
    rig_run_until(rig, *cable_read(&cable, sent, sizeof sent));
    assert_string_equal(sent, INIT);
    assert_int_equal(speed_of(&cable), B9600);
    cable_pass(&cable, 1, "7", "1.00");
    cable_pass(&cable, 2, "7", "11.00");
    rig_run_until(rig, device->messages == 2);

    cable_unplug(&cable);
    rig_run_until(rig, !device->is_open);
    assert_contains(buffer_text(&rig->notices), "unplugged");
    cable = cable_plug();
    rig_run_until(rig, device->is_open);
    cable_pass(&cable, 5, "7", "21.50");
    rig_run_until(rig, device->messages == 3);
    assert_int_equal(link_status(device->link)->bytes_out, sizeof INIT - 1);
    assert_contains(buffer_text(&rig->notices), "2 lines lost");
    const struct car *car = race_find_car(timing_of(device)->stored.race, "7");
    assert_int_equal(car->laps, 2);
    assert_int_equal(car->last_us, 10500000);
    cable_unplug(&cable);
}

static void scx_tries_baud_rates_until_packets_pass(void **state)
{
    struct rig *rig = *state;
    struct cable cable = cable_plug();
    struct device *device = rig_connect(rig, "scx", cable.path);
    rig_run_until(rig, device->is_open);
    assert_int_equal(speed_of(&cable), B115200);
    for (int i = 0; i < 10; i++)
        cable_write(&cable, "\xE6\x98\x1E\x66\xF8\x06\x78\xFE");
    rig_run_until(rig, speed_of(&cable) == B57600);
    for (int i = 0; i < 30; i++)
        cable_write(&cable, "\x55\xFF\xF0\xF0\xF0\xAA\xAA\xAA\x7D\x05");
    rig_run_until(rig, device->messages == 30);
    assert_int_equal(speed_of(&cable), B57600);
    cable_unplug(&cable);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(opens_locked_without_flow_control_and_restores),
        scratch_test(opens_with_a_library_that_locks_too),
        scratch_test(the_library_s_failure_is_told_as_it_is),
        rig_test(a_replug_in_mid_race_keeps_the_laps_and_the_clock),
        rig_test(scx_tries_baud_rates_until_packets_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
