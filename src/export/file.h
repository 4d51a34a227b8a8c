/* Writes an export from memory, with the guarantees of copy.h. */
#ifndef EXPORT_FILE_H
#define EXPORT_FILE_H

#include "src/base/buffer.h"
#include "src/base/error.h"

/* Fails if the path is taken. */
bool export_file_create(const char *path, const struct buffer *contents, struct error *error);

/* Writes FOLDER/STEM.EXTENSION, or STEM-2.EXTENSION and so on if that is taken, making the folder
 * if need be. Returns the path, for free(), or NULL. */
char *export_file_add(const char *folder, const char *stem, const char *extension,
                      const struct buffer *contents, struct error *error);

#endif
