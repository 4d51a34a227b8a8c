/* What every test needs: cmocka, bytes written as hex, scratch folders and the real captures. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "src/base/files.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

enum {
    PATH_SIZE = 512
};

/* Only a failing test ever waits this long. */
enum {
    TIMEOUT_S = 60
};

/* Reads pairs of hex digits, with any white space between them, and returns the byte count. */
size_t from_hex(uint8_t *out, size_t capacity, const char *hex);

/* The path of a file under $PITWALL_CAPTURES. Skips the test if that is unset, so call it before
 * allocating anything. Returns `out`. */
char *capture_path(char out[static PATH_SIZE], const char *name);
struct file_contents capture_read(const char *name);

/* The path of a file in the source tree, which `make check` names in $srcdir. Returns `out`. */
char *source_path(char out[static PATH_SIZE], const char *name);

/* A fixture whose state is an empty folder. HOME and the XDG folders lie inside it. */
int scratch_setup(void **state);
int scratch_teardown(void **state);
#define scratch_test(test) cmocka_unit_test_setup_teardown(test, scratch_setup, scratch_teardown)

/* These return `out`, the path of `name` in the scratch folder. */
char *scratch_path(char out[static PATH_SIZE], const char *name);
char *scratch_write(char out[static PATH_SIZE], const char *name, const void *bytes, size_t size);

void assert_contains(const char *text, const char *part);

#endif
