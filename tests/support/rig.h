/* A hub in the test's own process, with a scratch store, for driving devices and simulators. */
#ifndef TESTS_RIG_H
#define TESTS_RIG_H

#include "src/device/device.h"
#include "src/device/hub.h"
#include "src/sim/simulators.h"
#include "tests/support/support.h"

struct rig {
    struct hub hub;
    struct sim *sim;
    struct buffer notices; /* a line each */
    void *scratch;
    int64_t deadline_us;
};

int rig_setup(void **state);
int rig_teardown(void **state);
#define rig_test(test) cmocka_unit_test_setup_teardown(test, rig_setup, rig_teardown)

void rig_set(struct rig *rig, const char *name, const char *value);
struct device *rig_connect(struct rig *rig, const char *driver, const char *link);

/* Starts the device's simulator on loopback and connects to it. */
struct device *rig_simulate(struct rig *rig, const char *driver);

/* Writes the bytes to a file and replays that to its end. */
struct device *rig_replay(struct rig *rig, const char *driver, const void *bytes, size_t size);

/* One turn of the loop. Fails the test once it has run out of patience. */
void rig_turn(struct rig *rig);

#define rig_run_until(rig, condition) \
    while (!(condition))              \
    rig_turn(rig)

#endif
