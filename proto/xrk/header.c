#include "proto/xrk/header.h"

enum {
    ALWAYS_SUMMED_BYTES = 256,
    SUM_BLOCK = 16
};

/* In blocks of a fixed size, which compilers turn into vector instructions. */
static uint16_t sum_of(struct wire_reader payload)
{
    uint16_t sum = 0;
    while (payload.left >= SUM_BLOCK) {
        const uint8_t *block = wire_take(&payload, SUM_BLOCK);
        for (size_t i = 0; block && i < SUM_BLOCK; i++)
            sum += block[i];
    }
    while (payload.left > 0)
        sum += wire_u8(&payload);
    return sum;
}

bool xrk_header_read(struct wire_reader *reader, struct xrk_header *header, size_t *search_budget)
{
    struct wire_reader frame = *reader;
    if (wire_u16be(&frame) != ('<' << 8 | 'h'))
        return false;
    const struct wire_reader tag = frame;
    const uint32_t opening_tag = wire_u32le(&frame);
    const uint32_t length = wire_u32le(&frame);
    wire_skip(&frame, 1); /* a version, which does not tell the layouts apart */
    if (wire_u8(&frame) != '>')
        return false;
    const struct wire_reader payload = wire_slice(&frame, length);
    if (wire_u8(&frame) != '<' || wire_u32le(&frame) != opening_tag)
        return false;
    const uint16_t sum = wire_u16le(&frame);
    if (wire_u8(&frame) != '>' || (length > ALWAYS_SUMMED_BYTES && length > *search_budget))
        return false;
    if (sum_of(payload) != sum) {
        *search_budget -= length < *search_budget ? length : *search_budget;
        return false;
    }
    xrk_text_read(header->tag, sizeof header->tag, tag);
    if (header->tag[XRK_TAG_SIZE - 1] == ' ')
        header->tag[XRK_TAG_SIZE - 1] = '\0';
    header->payload = payload;
    *reader = frame;
    return true;
}

bool xrk_header_find(struct wire_reader *reader, size_t reach, struct xrk_header *header,
                     size_t *search_budget)
{
    for (; reach > 0 && reader->left > 0; reach--) {
        if (xrk_header_read(reader, header, search_budget))
            return true;
        wire_skip(reader, 1);
    }
    return false;
}

void xrk_text_read(char *out, size_t size, struct wire_reader text)
{
    for (size_t i = 0; i + 1 < size; i++) {
        out[i] = (char)wire_u8(&text);
        if (out[i] == '\0')
            return;
    }
    out[size - 1] = '\0';
}
