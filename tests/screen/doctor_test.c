/* The doctor in the Devices pane, and on a terminal of its own. */
#include "tests/support/cable.h"
#include "tests/support/keys.h"
#include "tests/support/program.h"
#include "tests/support/screen.h"

#include <signal.h>

static void the_doctor_borrows_the_port_guides_and_gives_it_back(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct cable cable = cable_plug();
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--trackmate", cable.path));
    screen_expect(screen, "TrackMate .*listening");
    screen_type(screen, PRESS_DEVICES_PANE PRESS_UP PRESS_DOCTOR);
    screen_expect(screen, "Connect the SCX first");
    screen_type(screen, PRESS_DOWN PRESS_DOCTOR);
    screen_expect(screen, "starts the decoder as a race does");
    cable_read(&cable, path, sizeof path);
    screen_type(screen, "~/club.rec" PRESS_ENTER);
    screen_expect(screen, "Drive two laps");
    screen_expect(screen, "untested +start command +No line came");
    cable_pass(&cable, 1, "42", "1.00");
    cable_pass(&cable, 2, "42", "2.25");
    cable_pass(&cable, 3, "42", "3.75");
    screen_expect(screen, "Wait for two heartbeats");
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Switch the decoder off");
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "The doctor has finished");
    screen_expect(screen, "held +laps +Transponder 42 did 2 laps");
    screen_type(screen, PRESS_ESCAPE);
    screen_expect(screen, "TrackMate .* listening +0 ");
    screen_quit(screen);
    cable_unplug(&cable);
    assert_prints(ARGUMENTS("decode", "trackmate", scratch_path(path, "club.rec")), "3750");
    assert_prints(ARGUMENTS("history", "races", "--json"), "[]");
}

static void a_running_race_is_not_given_up_unasked(void **state)
{
    (void)state;
    struct cable cable = cable_plug();
    struct screen *screen = screen_start(
        80, 24, ARGUMENTS("--trackmate", cable.path, "--laps", "5", "--countdown", "0"));
    screen_expect(screen, "GREEN");
    screen_type(screen, PRESS_DEVICES_PANE PRESS_DOCTOR);
    screen_expect(screen, "A race is running");
    screen_type(screen, PRESS_YES PRESS_ENTER);
    screen_expect(screen, "Drive two laps");
    assert_true(screen_kill(screen, SIGTERM));
    cable_unplug(&cable);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(the_doctor_borrows_the_port_guides_and_gives_it_back),
        scratch_test(a_running_race_is_not_given_up_unasked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
