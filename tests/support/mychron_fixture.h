/* A simulated MyChron and the driver in one test, and files for the logger to hold. */
#ifndef TESTS_SUPPORT_MYCHRON_FIXTURE_H
#define TESTS_SUPPORT_MYCHRON_FIXTURE_H

#include "src/device/mychron/driver.h"
#include "src/sim/mychron_logger.h"
#include "tests/support/rig.h"

/* For the real binary. No keepalive goes to the usual port, and the hello needs no pause. */
#define OWN_UDP_PORT "--mychron-udp-port", "0"
#define QUICK_CLIENT OWN_UDP_PORT, "--mychron-hello-wait", "0"
#define SIMULATED_LOGGER \
    "sim", "mychron", "--listen", "127.0.0.1:0", "--logger-udp-port", "0", "--deaf-for", "0"

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

struct mychron_fixture {
    struct rig *rig;
    struct device *device;
    struct mychron_logger *logger;
    const struct task *task;
    const struct mychron_results *results;
    struct kart_catalog *catalog;
};

/* The logger starts empty, and takes a hello at once. Set the simulator's settings on the rig
 * before. */
struct mychron_fixture fixture_open(struct rig *rig);

/* A sound zlib stream of exactly this size, at least 100 bytes, that is strewn with frames. */
struct buffer awkward_file(size_t size, uint64_t seed);

/* Gives the logger such a file, and returns its bytes there. */
struct buffer *fixture_add(const struct mychron_fixture *kart, const char *name, size_t size,
                           uint64_t seed);

/* These run the task to its end, and return whether it went well. `names` may be NULL. */
bool fixture_finish(const struct mychron_fixture *kart);
bool fixture_list(const struct mychron_fixture *kart);
bool fixture_download(const struct mychron_fixture *kart, const char *const *names);

/* Lets the time pass that the driver is waiting for: for a reply, a busy logger, or more work. */
void fixture_skip_wait(const struct mychron_fixture *kart);

const struct recording *fixture_recording(const struct mychron_fixture *kart, const char *name);

/* Verified, and byte for byte what the logger holds. */
void assert_copied(const struct mychron_fixture *kart, const char *name);
void assert_file_holds(const char *path, const struct buffer *bytes);

/* In the library's folder, drafts included. */
size_t count_library_files(const struct store *store);

#endif
