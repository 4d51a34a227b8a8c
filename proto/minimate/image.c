#include "proto/minimate/image.h"

#include "proto/minimate/frame.h"
#include "proto/minimate/search.h"

#include <stdlib.h>

enum {
    START_LABEL_AT = 4,
    END_ADDRESS_AT = 10,
    FIRST_BLOCK_AT = 20,
    OPENING_SIZE = 23,
    HISTOGRAM_BLOCK = 0x001E0A,
    FOOTER_SIZE = 26,
    FOOTER_MARK = 0x0E08,
};

static void give_up(struct minimate_image *image, const char *flaw)
{
    image->flaw = flaw;
    image->skips_to_end = true;
}

static void expect(struct minimate_image *image, uint32_t total)
{
    uint8_t *bytes = realloc(image->bytes, total > image->piece ? total : image->piece);
    if (!bytes) {
        give_up(image, "there is not enough memory to hold it");
        return;
    }
    image->bytes = bytes;
    image->total = total;
    image->size = image->size < total ? image->size : total;
}

void minimate_image_begin(struct minimate_image *image, uint32_t key, uint32_t listed_size,
                          uint32_t limit, enum minimate_piece piece)
{
    minimate_image_free(image);
    image->key = key;
    image->listed_size = listed_size;
    image->limit = limit;
    image->piece = piece;
    if (listed_size > limit)
        give_up(image, "it is listed as larger than the unit's memory");
    else
        expect(image, listed_size > 0 ? listed_size : piece);
}

void minimate_image_free(struct minimate_image *image)
{
    free(image->bytes);
    memset(image, 0, sizeof *image);
}

struct minimate_span minimate_image_wanted(const struct minimate_image *image)
{
    if (image->size == image->total || (image->skips_to_end && !image->is_open))
        return (struct minimate_span){0};
    const uint32_t offset =
        image->skips_to_end ? (image->total - 1) / image->piece * image->piece : image->size;
    const uint32_t left = image->total - offset;
    const uint32_t room = image->piece - offset % image->piece;
    return (struct minimate_span){image->key + offset, (uint16_t)(left < room ? left : room)};
}

/* The unit does not stop at the end of an event, so the end is taken from the opening record. */
static void read_opening(struct minimate_image *image)
{
    const struct wire_reader opening = wire_reader(image->bytes, OPENING_SIZE);
    struct wire_reader addresses = wire_at(opening, END_ADDRESS_AT);
    struct wire_reader block = wire_at(opening, FIRST_BLOCK_AT);
    uint32_t end = wire_u32be(&addresses);
    uint32_t start = wire_u32be(&addresses);
    if (minimate_find_text(opening, 0, "STRT") != START_LABEL_AT) {
        image->flaw = "it does not open with a start record";
        return;
    }
    image->kind = wire_be(&block, 3) == HISTOGRAM_BLOCK ? MINIMATE_HISTOGRAM : MINIMATE_WAVEFORM;
    if (start != image->key) {
        give_up(image, "the unit sent the data of another event");
    } else if (end <= start || end - start > image->limit) {
        give_up(image, "its end address is impossible");
    } else {
        if (image->listed_size > 0 && image->listed_size != end - start)
            image->flaw = "its length is not the one in the unit's list";
        expect(image, end - start);
    }
}

static bool has_footer(const struct minimate_image *image)
{
    if (image->size < OPENING_SIZE + FOOTER_SIZE)
        return false;
    struct wire_reader footer =
        wire_at(wire_reader(image->bytes, image->size), image->size - FOOTER_SIZE);
    return wire_u16be(&footer) == FOOTER_MARK;
}

void minimate_image_add(struct minimate_image *image, const uint8_t *bytes, size_t size)
{
    if (image->skips_to_end) {
        image->is_open = false;
        return;
    }
    bool had_opening = image->size >= OPENING_SIZE;
    memcpy(image->bytes + image->size, bytes, size);
    image->size += (uint32_t)size;
    if (!had_opening && image->size >= OPENING_SIZE)
        read_opening(image);
    image->is_open = image->size < image->total;
    if (image->size == image->total && !image->flaw && !has_footer(image))
        image->flaw = "it does not close with an end record";
}
