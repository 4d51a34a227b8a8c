#include "proto/xrk/decoder.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_LIST_CAPACITY = 32
};

void *xrk_list_add(struct xrk_decoder *decoder, struct xrk_list *list, size_t item_size)
{
    if (list->count == list->capacity) {
        const size_t capacity = list->capacity ? list->capacity * 2 : FIRST_LIST_CAPACITY;
        void *items = reallocarray(list->items, capacity, item_size);
        if (!items) {
            decoder->out_of_memory = true;
            return NULL;
        }
        list->items = items;
        list->capacity = capacity;
    }
    return memset((char *)list->items + item_size * list->count++, 0, item_size);
}
