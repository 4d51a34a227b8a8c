#include "src/sim/fault.h"

#include "src/base/text.h"

#include <string.h>

const char *const fault_names[] = {"none", "lose", "refuse", "repeat", "change", "hang-up"};

bool fault_parse(struct fault *fault, const char *text, struct error *error)
{
    const size_t length = strcspn(text, ":");
    int64_t at = 0;
    for (enum fault_kind kind = FAULT_LOSE; kind < FAULT_KINDS; kind++) {
        if (strlen(fault_names[kind]) == length && strncmp(fault_names[kind], text, length) == 0 &&
            text[length] && text_to_integer(text + length + 1, &at) && at > 0) {
            fault->kind = kind;
            fault->at = (uint64_t)at;
            return true;
        }
    }
    return fail_with(error, "give lose, refuse, repeat, change or hang-up and the number of a "
                            "reply, as in lose:12");
}

bool fault_refuses(const struct fault *fault)
{
    return fault->kind == FAULT_REFUSE && fault->replies + 1 == fault->at;
}

enum fault_kind fault_count_reply(struct fault *fault)
{
    return ++fault->replies == fault->at ? fault->kind : FAULT_NONE;
}

/* From a random place on, the first byte but `taken` that does not have this value; else `size`. */
static size_t find_other(struct fault *fault, const uint8_t *bytes, size_t size, uint8_t value,
                         size_t taken)
{
    const size_t start = random_below(&fault->random, (uint32_t)size);
    for (size_t i = 0; i < size; i++)
        if (bytes[(start + i) % size] != value && (start + i) % size != taken)
            return (start + i) % size;
    return size;
}

int fault_times_sent(enum fault_kind kind)
{
    if (kind == FAULT_HANG_UP || kind == FAULT_LOSE)
        return 0;
    return kind == FAULT_REPEAT ? 2 : 1;
}

void fault_change(struct fault *fault, uint8_t *bytes, size_t size)
{
    if (size < 2)
        return;
    const size_t giver = find_other(fault, bytes, size, 0, size);
    const size_t taker = find_other(fault, bytes, size, UINT8_MAX, giver);
    if (giver == size || taker == size)
        return;
    const uint8_t room = UINT8_MAX - bytes[taker];
    const uint8_t amount =
        (uint8_t)(1 + random_below(&fault->random, bytes[giver] < room ? bytes[giver] : room));
    bytes[giver] -= amount;
    bytes[taker] += amount;
}
