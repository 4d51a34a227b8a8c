/* Allocation of small things, which ends the program if it fails. A size that a file or a device
 * chose goes to malloc instead, and its failure becomes an error. */
#ifndef BASE_ALLOC_H
#define BASE_ALLOC_H

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define NEVER_NULL __attribute__((returns_nonnull))

/* Passes on a library's allocation. */
NEVER_NULL void *allocated(void *memory);

NEVER_NULL void *xcalloc(size_t count, size_t size);
NEVER_NULL void *xduplicate(const void *items, size_t count, size_t size);
NEVER_NULL char *xstrdup(const char *text);
NEVER_NULL PRINTF_LIKE(1, 2) char *xasprintf(const char *format, ...);

/* Returns the array with room for `needed` items, doubling *capacity as required. */
NEVER_NULL void *xgrow(void *items, size_t *capacity, size_t needed, size_t item_size);

#endif
