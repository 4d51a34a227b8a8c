/* Building Jansson values with pitwall's conventions, and with every allocation checked. */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include "src/base/buffer.h"

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* These take over the reference to `value`. */
void json_put(json_t *object, const char *key, json_t *value);
void json_push(json_t *array, json_t *value);

/* Untrusted text as a printable string; NULL becomes null. */
json_t *json_text(const char *text);

/* A figure rounded to `decimals`; NAN, for "not measured", becomes null. */
json_t *json_figure(double value, int decimals);

/* Bytes as a string of hex digits. */
json_t *json_hex(const uint8_t *bytes, size_t size);

/* Writes the value and a line end, and releases it. A failure stays in the stream. */
void json_write_line(FILE *stream, json_t *value);

/* The same, to memory. */
void json_append_line(struct buffer *out, json_t *value);

#endif
