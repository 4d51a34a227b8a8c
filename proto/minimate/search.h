/* Most fields of a MiniMate's blocks have no known offset, and are found by a label near them. */
#ifndef PROTO_MINIMATE_SEARCH_H
#define PROTO_MINIMATE_SEARCH_H

#include "proto/wire.h"

#define MINIMATE_ABSENT SIZE_MAX

/* The offset of the first `pattern` at or after `from`, or MINIMATE_ABSENT. */
size_t minimate_find(struct wire_reader block, size_t from, const void *pattern, size_t size);
size_t minimate_find_text(struct wire_reader block, size_t from, const char *text);

/* A channel's name, but not that of its twin on an eight-channel unit, such as "Tran2". */
size_t minimate_find_channel(struct wire_reader block, size_t from, const char *name);

/* The float `shift` bytes from a find, or NAN if there is none or it is not finite. */
float minimate_float_at(struct wire_reader block, size_t found, int shift);
void minimate_put_float(struct wire_writer *writer, float value);

/* Copies text up to a NUL, less its trailing spaces. The bytes stay as the unit had them. */
void minimate_text_read(char *out, size_t size, struct wire_reader text);

#endif
