/* The real drivers, gate and store, joined to one simulated device on a made-up clock. Linking
 * world.c replaces the loop's timers, jobs and sockets, so a wait of minutes takes no time and
 * every run is the same. There is one world at a time. */
#ifndef TESTS_WORLD_H
#define TESTS_WORLD_H

#include "proto/wire.h"
#include "src/device/device.h"
#include "src/device/hub.h"
#include "tests/support/support.h"

/* What is at the other end of the link. It answers through world_reply(). */
struct far_end {
    void *state;
    void (*connect)(void *state, int64_t now_us);
    void (*receive)(void *state, const uint8_t *bytes, size_t size, int64_t now_us);
    void (*answer_probe)(void *state, struct wire_writer *answer); /* by UDP; optional */
};

struct world {
    struct hub hub;
    struct far_end far_end;
    bool is_unplugged; /* nothing passes either way, and nothing says so */
    struct buffer notices;
    unsigned connections;
    int64_t now_us;
};

/* With an empty store in a scratch folder of its own. */
struct world *world_open(void);
void world_close(void);

/* As a new pitwall would: the driver has no memory but the store. */
struct device *world_connect(const struct driver *driver);

/* Lets the next thing happen. False if nothing is left to, or after some hours. */
bool world_turn(void);

#define world_run_until(condition) \
    while (!(condition))           \
    assert_true(world_turn())

/* For the far end; the context is not used. */
void world_reply(void *context, const uint8_t *bytes, size_t size);
void world_hang_up(void *context);

/* Whether any file of the store ends with these bytes. */
bool world_has_copy(const void *bytes, size_t size);

/* The erase log's outcomes, oldest first, such as "erased kept". Returns `out`. */
char *world_log(char out[static ERROR_SIZE]);

#endif
