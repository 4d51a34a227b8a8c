/* Plain file handling with errors in words. */
#ifndef BASE_FILES_H
#define BASE_FILES_H

#include "src/base/buffer.h"
#include "src/base/error.h"

struct file_contents {
    uint8_t *bytes; /* for free() */
    size_t size;
};

/* Reads a whole file, or standard input for "-". A larger one than the limit is refused. */
bool file_read(const char *path, size_t limit_bytes, struct file_contents *contents,
               struct error *error);

/* The same, through decode_text(). */
bool file_read_text(const char *path, size_t limit_bytes, struct buffer *text, struct error *error);

/* Replaces a file in one step, so that a crash leaves the old contents or the new. */
bool file_replace(const char *path, const void *bytes, size_t size, struct error *error);

/* Sets errno on failure. */
bool write_all(int fd, const void *bytes, size_t size);

/* Closes a descriptor that holds nothing to lose, and sets it to -1. Keeps errno. */
void close_quietly(int *fd);

/* These make a folder and its parents. A private one is for its owner alone, if it is new. */
bool folder_make(const char *path, struct error *error);
bool folder_make_private(const char *path, struct error *error);

/* Puts the names in a folder on the disk. Returns 0 or an errno. */
int folder_flush(const char *path);

/* A new, empty folder under $TMPDIR; for free(). NULL on failure. */
char *folder_make_temporary(struct error *error);

/* Removes a folder with all that is in it. */
bool folder_remove(const char *path);

/* A typed path with its leading "~/" expanded; for free(). */
char *path_expand(const char *path);

enum path_kind {
    PATH_FILE = 1 << 0,
    PATH_FOLDER = 1 << 1,
    PATH_NEW = 1 << 2 /* nothing is there yet */
};

/* The same for a path typed in the console, which must be of one of these kinds: "-" would be the
 * keyboard, and a pipe or a device might never end. NULL on failure. */
char *path_from_dialog(const char *typed, unsigned kinds, struct error *error);

/* "$variable/name", or "~/fallback/name" where the variable is unset; for free(). */
char *path_from_xdg(const char *variable, const char *fallback, const char *name);

#endif
