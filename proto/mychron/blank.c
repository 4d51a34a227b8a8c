#include "proto/mychron/blank.h"

#include <strings.h>

#include "proto/xrk/header.h"

enum {
    SUM_AFTER_PAYLOAD = 5, /* past the bracket and the tag */
    HEAD_SIZE = 12
};

static bool is_one_of(const uint8_t *text, size_t length, const char *const *words)
{
    for (; *words; words++)
        if (strlen(*words) == length && strncasecmp((const char *)text, *words, length) == 0)
            return true;
    return false;
}

/* Items are "key=value|". */
static void blank_values(uint8_t *payload, size_t size)
{
    bool is_value = false;
    uint16_t sum = 0;
    for (size_t i = 0; i < size; i++) {
        is_value &= !strchr("|\r\n", payload[i]);
        payload[i] = is_value ? 'x' : payload[i];
        is_value |= payload[i] == '=';
        sum += payload[i];
    }
    struct wire_writer writer = wire_writer(payload + size + SUM_AFTER_PAYLOAD, sizeof sum);
    wire_put_le(&writer, sum, sizeof sum);
}

void mychron_blank_details(uint8_t *bytes, size_t size, bool blanks_names)
{
    static const char *const harmless[] = {"iMST", "iHW",  "iUSR", "iPTH",
                                           "iLCK", "iSST", "iLTS", NULL};
    struct wire_reader rest = wire_reader(bytes, size);
    struct xrk_header record;
    size_t search_budget = size, done = 0;
    while (xrk_header_find(&rest, size, &record, &search_budget)) {
        if (record.payload.left == 0 ||
            !is_one_of((const uint8_t *)record.tag, strlen(record.tag), harmless))
            continue;
        const size_t payload_at = (size_t)(record.payload.next - bytes);
        memset(bytes + done, 0, payload_at - HEAD_SIZE - done);
        done = size - rest.left;
        if (blanks_names && strcmp(record.tag, "iUSR") == 0)
            blank_values(bytes + payload_at, record.payload.left);
    }
    memset(bytes + done, 0, size - done);
}

static bool is_figures(const uint8_t *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (!strchr("0123456789-+./:", text[i]))
            return false;
    return true;
}

void mychron_blank_list(uint8_t *text, size_t size)
{
    static const char *const own_words[] = {"speed", "closed", "open", "stop", NULL};
    static const char *const heading[] = {"name", "\xEF\xBB\xBFname", NULL};
    bool is_first = true, is_heading = false;
    for (size_t at = 0, end; at < size; at = end + 1) {
        for (end = at; end < size && !strchr(",;\r\n", text[end]);)
            end++;
        is_heading = is_first ? is_one_of(text + at, end - at, heading) : is_heading;
        if (!is_first && !is_heading && !is_figures(text + at, end - at) &&
            !is_one_of(text + at, end - at, own_words))
            memset(text + at, 'x', end - at);
        is_first = end < size && (text[end] == '\r' || text[end] == '\n');
    }
}

void mychron_blank_answer(struct mychron_answer *answer)
{
    memset(answer->name, 'x', strlen(answer->name));
}
