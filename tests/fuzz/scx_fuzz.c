/* SCX packets, through the control unit's state and the driver to the standings. */
#include "tests/fuzz/playback.h"

#include "proto/scx/packet.h"
#include "src/base/buffer.h"
#include "src/device/scx/driver.h"

static void mend_checksums(uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at + SCX_PACKET_SIZE <= size; at++) {
        if (bytes[at] != SCX_SYNC)
            continue;
        bytes[at + SCX_PACKET_SIZE - 1] = scx_crc(bytes + at, SCX_PACKET_SIZE - 1);
        at += SCX_PACKET_SIZE - 1;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct wire_reader options = fuzz_options(bytes, size);
    struct buffer stream = {0};
    buffer_append(&stream, bytes, size);
    if (wire_u8(&options) % 8 != 0)
        mend_checksums(stream.bytes, size);
    if (wire_u8(&options) % 8 == 0)
        fuzz_decode(&scx_driver, stream.bytes, size);
    fuzz_race(&scx_driver, stream.bytes, size, &options);
    buffer_free(&stream);
    return 0;
}
