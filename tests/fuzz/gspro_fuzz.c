/* What GSPro sends back. */
#include "tests/fuzz/fuzz.h"

#include "src/feed/gspro_message.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct gspro_reader reader = {0};
    for (size_t i = 0; i < size; i++) {
        struct gspro_reply reply;
        if (gspro_read(&reader, bytes[i], &reply)) {
            require(reply.code >= 100 && reply.code <= 999);
            require(is_printable(reply.message) && !isinf(reply.to_target_m));
        }
        require(reader.depth >= 0 && reader.pending.size < GSPRO_REPLY_LIMIT);
    }
    buffer_free(&reader.pending);
    return 0;
}
