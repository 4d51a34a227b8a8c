/* UTF-8 strings in fixed arrays, and making other people's text safe to show. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "src/base/alloc.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>

/* These cut the text at a character's edge if it does not fit, and return `out`. */
char *text_copy(char *out, size_t size, const char *text);
PRINTF_LIKE(3, 4) char *text_format(char *out, size_t size, const char *format, ...);
PRINTF_LIKE(3, 0) char *text_vformat(char *out, size_t size, const char *format, va_list arguments);
PRINTF_LIKE(3, 4) char *text_append(char *out, size_t size, const char *format, ...);

/* Untrusted bytes, up to a NUL or `length`, as one printable line. What is not UTF-8 is read as
 * Windows-1252; tabs and line ends become spaces, other control characters '?'. */
char *text_clean(char *out, size_t size, const void *bytes, size_t length);

/* Untrusted text as one harmless file name: never empty, hidden, an option or a path. */
char *text_file_name(char *out, size_t size, const char *text);

/* Decodes the character at *text and steps over it; `end` may be NULL if there is a NUL. A byte
 * that is not UTF-8 is read as Windows-1252. */
uint32_t text_next(const char **text, const char *end);

/* Writes a character as UTF-8, without a NUL, and returns its length. */
size_t text_encode(char out[static 4], uint32_t character);

/* Columns on a terminal; a character that the locale cannot show takes one. */
int character_width(uint32_t character);
int text_width(const char *text);

/* Cuts blanks, no-break spaces included, from both ends in place. */
char *text_trim(char *text);

/* Whether every word of `filter` occurs in `text`, in any case. */
bool text_matches(const char *text, const char *filter);

/* Whether a list with spaces between its words has this one, in any case. NULL has none. */
bool text_lists(const char *list, const char *word);

/* Two hex digits a byte, then a NUL. Returns `out`. */
char *text_hex(char *out, const uint8_t *bytes, size_t size);

/* "824 kB". Returns `out`. */
char *format_size(char *out, size_t size, uint64_t bytes);

/* "s", unless there is just one. */
const char *plural(size_t count);

/* The whole text as a number: decimal digits with a sign, and for the second a point. */
bool text_to_integer(const char *text, int64_t *value);
bool text_to_number(const char *text, double *value);

#endif
