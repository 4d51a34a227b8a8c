/* TrackMate lines, through the decoder's clock and the driver to the standings. */
#include "tests/fuzz/playback.h"

#include "src/device/trackmate/driver.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct wire_reader options = fuzz_options(bytes, size);
    if (wire_u8(&options) % 8 == 0)
        fuzz_decode(&trackmate_driver, bytes, size);
    fuzz_race(&trackmate_driver, bytes, size, &options);
    return 0;
}
