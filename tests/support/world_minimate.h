/* A simulated MiniMate in the made-up world, and the tasks that a user gives the driver. */
#ifndef TESTS_WORLD_MINIMATE_H
#define TESTS_WORLD_MINIMATE_H

#include "src/device/minimate/driver.h"
#include "src/sim/minimate_unit.h"
#include "tests/support/world.h"

/* It holds a blast, a log entry and a histogram, which differ by the seed. For unit_free(). */
struct simulated_unit *unit_new(const char *serial, uint64_t seed);
void unit_free(struct simulated_unit *unit);
struct far_end unit_far_end(struct simulated_unit *unit);

/* What a copy of the record must end with. */
struct wire_reader unit_record_bytes(const struct simulated_unit *unit, size_t index);

/* Begins an erase of what was last listed. False, saying why, if there is nothing to plan from. */
bool unit_begin_erase(struct device *device, enum erase_override override, struct error *error);

#endif
