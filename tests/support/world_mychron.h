/* A simulated MyChron in the made-up world, and the tasks that a user gives the driver. */
#ifndef TESTS_WORLD_MYCHRON_H
#define TESTS_WORLD_MYCHRON_H

#include "tests/support/mychron_fixture.h"
#include "tests/support/world.h"

enum {
    LOGGER_FILES = 3
};

/* It holds a_0001.xrz and a_0002.xrz, and a_0003.xrz cut short, each of a few chunks. Their bytes
 * and starts differ by the kart's number. For logger_free(). */
struct mychron_logger *logger_new(unsigned kart);
void logger_free(struct mychron_logger *logger);
struct far_end logger_far_end(struct mychron_logger *logger);

/* Begins an erase, from the last list, of these names. False, saying why, if one is not in it. */
bool logger_begin_erase(struct device *device, const char *const *names,
                        enum erase_override override, struct error *error);

#endif
