#include "tests/fuzz/fuzz.h"

#include <jansson.h>
#include <stdio.h>

void fuzz_fail(const char *file, int line, const char *condition)
{
    fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, condition);
    abort();
}

char *fuzz_string(const uint8_t *bytes, size_t size)
{
    return allocated(strndup(size > 0 ? (const char *)bytes : "", size));
}

struct wire_reader fuzz_piece(struct wire_reader *input)
{
    size_t size = wire_u8(input);
    return wire_slice(input, size < input->left ? size : input->left);
}

bool is_utf8(const char *text)
{
    json_t *string = json_string(text);
    bool valid = string != NULL;
    json_decref(string);
    return valid;
}

bool is_printable(const char *text)
{
    for (const uint8_t *at = (const uint8_t *)text; *at; at++)
        if (*at < 0x20 || *at == 0x7F || (*at == 0xC2 && at[1] < 0xA0))
            return false;
    return is_utf8(text);
}
