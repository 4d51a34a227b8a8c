#include "src/base/alloc.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void *allocated(void *memory)
{
    if (!memory) {
        fputs("pitwall: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return memory;
}

void *xcalloc(size_t count, size_t size)
{
    return allocated(calloc(count ? count : 1, size));
}

void *xduplicate(const void *items, size_t count, size_t size)
{
    void *twin = xcalloc(count + 1, size);
    return count > 0 ? memcpy(twin, items, count * size) : twin;
}

char *xstrdup(const char *text)
{
    return allocated(strdup(text));
}

char *xasprintf(const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return allocated(length < 0 ? NULL : text);
}

void *xgrow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    if (items && needed <= *capacity)
        return items;
    size_t doubled = *capacity ? *capacity * 2 : 8;
    *capacity = needed > doubled ? needed : doubled;
    return allocated(reallocarray(items, *capacity, item_size));
}
