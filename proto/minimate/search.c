#include "proto/minimate/search.h"

#include <math.h>

size_t minimate_find(struct wire_reader block, size_t from, const void *pattern, size_t size)
{
    struct wire_reader rest = wire_at(block, from);
    const uint8_t *found = rest.left ? memmem(rest.next, rest.left, pattern, size) : NULL;
    return found ? (size_t)(found - block.next) : MINIMATE_ABSENT;
}

size_t minimate_find_text(struct wire_reader block, size_t from, const char *text)
{
    return minimate_find(block, from, text, strlen(text));
}

size_t minimate_find_channel(struct wire_reader block, size_t from, const char *name)
{
    for (; (from = minimate_find_text(block, from, name)) != MINIMATE_ABSENT; from++) {
        struct wire_reader after = wire_at(block, from + strlen(name));
        uint8_t next = wire_u8(&after);
        if (next != '2' && (next < 'a' || next > 'z'))
            break;
    }
    return from;
}

float minimate_float_at(struct wire_reader block, size_t found, int shift)
{
    if (found == MINIMATE_ABSENT || (shift < 0 && found < (size_t)-shift))
        return NAN;
    struct wire_reader field = wire_at(block, found + (size_t)shift);
    float value = wire_float(wire_u32be(&field));
    return field.overrun || !isfinite(value) ? NAN : value;
}

void minimate_put_float(struct wire_writer *writer, float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    wire_put_be(writer, bits, sizeof bits);
}

void minimate_text_read(char *out, size_t size, struct wire_reader text)
{
    size_t length = 0;
    for (uint8_t byte; length + 1 < size && (byte = wire_u8(&text)) != 0;)
        out[length++] = (char)byte;
    while (length > 0 && out[length - 1] == ' ')
        length--;
    out[length] = '\0';
}
