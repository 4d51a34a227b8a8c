/* Plays bytes through a real driver, as `file:PATH` and `pitwall decode` do. */
#ifndef TESTS_FUZZ_PLAYBACK_H
#define TESTS_FUZZ_PLAYBACK_H

#include "src/device/hub.h"
#include "tests/fuzz/fuzz.h"

/* The last bytes of an input choose how it is played, which leaves a capture usable as a seed. */
enum {
    FUZZ_OPTION_BYTES = 8
};

struct wire_reader fuzz_options(const uint8_t *bytes, size_t size);

/* The path of a file in memory that holds these bytes until the next call. */
const char *fuzz_file(const uint8_t *bytes, size_t size);

/* Its store is empty and refuses writes, so that no run depends on an earlier one. */
struct hub fuzz_hub_open(bool is_console);
void fuzz_hub_close(struct hub *hub);

/* Replays to the end. */
struct device *fuzz_play(struct hub *hub, const struct driver *driver, const uint8_t *bytes,
                         size_t size);

/* Requires the same JSON Lines however the bytes are split. */
void fuzz_decode(const struct driver *driver, const uint8_t *bytes, size_t size);

/* Plays a lap counter's bytes under rules from the options, and checks the standings. */
void fuzz_race(const struct driver *driver, const uint8_t *bytes, size_t size,
               struct wire_reader *options);

#endif
