/* Taking names and secrets out of a device's answers: only x's and zeros go in, and no password
 * stays. */
#include "tests/fuzz/fuzz.h"

#include "proto/minimate/blank.h"
#include "proto/mychron/blank.h"
#include "proto/mychron/info.h"

#include <stdlib.h>

static void require_only_blanked(const uint8_t *before, const uint8_t *after, size_t size)
{
    for (size_t i = 0; i < size; i++)
        require(after[i] == before[i] || after[i] == 'x');
}

static void blank_pieces(struct wire_reader input)
{
    struct minimate_blanker blanker = {0};
    uint8_t out[MINIMATE_BODY_MAX];
    const uint8_t command = wire_u8(&input);
    for (uint32_t address = 0; input.left > 0;) {
        const struct wire_reader piece = fuzz_piece(&input);
        minimate_blank(
            &blanker,
            &(struct minimate_frame){.command = command, .body = piece.next, .size = piece.left},
            address, out);
        require_only_blanked(piece.next, out, piece.left);
        address += (uint32_t)piece.left;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct mychron_info info;
    uint8_t *copy = xduplicate(bytes, size, 1);
    mychron_blank_list(copy, size);
    require_only_blanked(bytes, copy, size);

    mychron_blank_details(memcpy(copy, bytes, size), size, true);
    const bool has_record = mychron_read_info(&info, copy, size);
    for (size_t i = 0; i < size && !has_record; i++)
        require(copy[i] == 0);
    free(copy);

    blank_pieces(wire_reader(bytes, size));
    return 0;
}
