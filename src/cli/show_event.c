#include "src/cli/show.h"

static bool recognises(const uint8_t *head, size_t size)
{
    (void)head, (void)size;
    return false;
}
const struct shown_kind shown_event = {.recognises = recognises};
