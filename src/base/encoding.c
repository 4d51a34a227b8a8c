#include "src/base/encoding.h"

#include "src/base/text.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

enum {
    DOS_END_OF_FILE = 0x1A,
    BYTE_ORDER_MARK = 0xFEFF,
    SAMPLE_SIZE = 512
};

static const char *wide_encoding(const uint8_t *bytes, size_t size)
{
    static const struct {
        const char *mark;
        size_t size;
        const char *name;
    } marks[] = {
        {"\xFF\xFE\0\0", 4, "UTF-32LE"},
        {"\0\0\xFE\xFF", 4, "UTF-32BE"},
        {"\xFF\xFE", 2, "UTF-16LE"},
        {"\xFE\xFF", 2, "UTF-16BE"},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (size >= marks[i].size && memcmp(bytes, marks[i].mark, marks[i].size) == 0)
            return marks[i].name;

    /* Without a mark, UTF-16 shows by the zero half of most characters. */
    size_t zeros[2] = {0, 0};
    size_t sample = size < SAMPLE_SIZE ? size : SAMPLE_SIZE;
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (zeros[1] > sample / 4 && zeros[0] < zeros[1] / 4 + 1)
        return "UTF-16LE";
    return zeros[0] > sample / 4 && zeros[1] < zeros[0] / 4 + 1 ? "UTF-16BE" : NULL;
}

static bool convert(struct buffer *out, const char *encoding, const uint8_t *bytes, size_t size)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *in = (char *)bytes;
    bool valid = true;
    while (valid && size > 0) {
        char chunk[4096];
        char *next = chunk;
        size_t room = sizeof chunk;
        valid = iconv(converter, &in, &size, &next, &room) != (size_t)-1 || errno == E2BIG;
        buffer_append(out, chunk, sizeof chunk - room);
    }
    iconv_close(converter);
    return valid;
}

static bool normalise(struct buffer *out, const char *at, size_t size, struct error *error)
{
    while (size > 0 && (at[size - 1] == DOS_END_OF_FILE || at[size - 1] == '\0'))
        size--;
    if (size == 0)
        return true;
    if (memchr(at, '\0', size))
        return fail_with(error, "not a text file; save it as plain text or CSV");

    const char *end = at + size;
    while (at < end) {
        const char *plain = at;
        while (at < end && *at != '\r' && (uint8_t)*at < 0x80)
            at++;
        buffer_append(out, plain, (size_t)(at - plain));
        if (at == end)
            break;
        uint32_t character = text_next(&at, end);
        /* CR CR LF comes from a file that was converted twice. */
        if (character == '\r' && end - at >= 2 && at[0] == '\r' && at[1] == '\n')
            continue;
        if (character == BYTE_ORDER_MARK || (character == '\r' && at < end && *at == '\n'))
            continue;
        char encoded[4];
        buffer_append(out, encoded, text_encode(encoded, character == '\r' ? '\n' : character));
    }
    return true;
}

bool decode_text(struct buffer *out, const uint8_t *bytes, size_t size, struct error *error)
{
    buffer_append(out, "", 0);
    const char *encoding = wide_encoding(bytes, size);
    if (!encoding)
        return normalise(out, (const char *)bytes, size, error);

    struct buffer narrow = {0};
    bool ok = convert(&narrow, encoding, bytes, size)
                  ? normalise(out, buffer_text(&narrow), narrow.size, error)
                  : fail_with(error, "damaged %s text; save it again as UTF-8", encoding);
    buffer_free(&narrow);
    return ok;
}
