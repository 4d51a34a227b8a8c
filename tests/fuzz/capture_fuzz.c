/* A --record file, alone and as the source of a lap counter's arrival times. */
#include "tests/fuzz/playback.h"

#include "src/device/scx/driver.h"
#include "src/device/trackmate/driver.h"

static void check_pieces(const uint8_t *bytes, size_t size, const struct driver *driver)
{
    struct error error = {""};
    struct replay *replay = replay_open(fuzz_file(bytes, size), driver->name, NULL, &error);
    struct capture_piece piece;
    enum replay_result result;
    int64_t latest_us = 0;
    size_t total = 0;
    require(replay);
    while ((result = replay_next(replay, &piece, &error)) == REPLAY_PIECE) {
        require(piece.size > 0 && piece.at_us >= latest_us);
        latest_us = piece.at_us;
        total += piece.size;
    }
    require(total <= size);
    require(result == REPLAY_ENDED || (result == REPLAY_FAILED && *error.text));
    replay_close(replay);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct wire_reader options = fuzz_options(bytes, size);
    const struct driver *driver = wire_u8(&options) & 1 ? &scx_driver : &trackmate_driver;
    check_pieces(bytes, size, driver);
    fuzz_race(driver, bytes, size, &options);
    return 0;
}
