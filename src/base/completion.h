/* Completes a typed path, as a shell does. */
#ifndef BASE_COMPLETION_H
#define BASE_COMPLETION_H

#include <stdbool.h>
#include <stddef.h>

/* Lengthens `path` as far as the names that begin so agree, with a slash after a folder. If several
 * are left, `choices` lists some; otherwise it is empty. False if no name begins so. */
bool path_complete(char *path, size_t size, char *choices, size_t choices_size);

#endif
