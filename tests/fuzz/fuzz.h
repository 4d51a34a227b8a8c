/* What every fuzz target needs: its entry point, and the properties that many of them check. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "proto/wire.h"
#include "src/base/alloc.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* A property that holds for every input. */
#define require(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))
_Noreturn void fuzz_fail(const char *file, int line, const char *condition);

/* The bytes up to the first NUL, in a block of just that size; for free(). */
NEVER_NULL char *fuzz_string(const uint8_t *bytes, size_t size);

/* The next piece of a stream: a byte for its length, then that many bytes or all that are left. */
struct wire_reader fuzz_piece(struct wire_reader *input);

/* These judge without the help of src/base/text.h. */
bool is_utf8(const char *text);
bool is_printable(const char *text); /* UTF-8 with no control character */

#endif
