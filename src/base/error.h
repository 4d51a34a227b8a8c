/* Why something failed, in words for the user: the cause, then the next step. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "src/base/alloc.h"

#include <stdbool.h>

enum {
    ERROR_SIZE = 400
};

struct error {
    char text[ERROR_SIZE];
};

/* The arguments may include error->text, to put context around it. A NULL error is ignored. */
PRINTF_LIKE(2, 3) void error_set(struct error *error, const char *format, ...);

/* For `return fail_with(error, ...)`. A macro, so that the analysers see the false. */
#define fail_with(error, ...) (error_set(error, __VA_ARGS__), false)

/* "subject: what the errno means", with advice where there is any. */
void error_from_errno(struct error *error, const char *subject, int code);

#define fail_errno(error, subject, code) (error_from_errno(error, subject, code), false)

#endif
