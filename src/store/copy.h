/* Files that appear whole or not at all, and never replace another. A draft is written under a
 * hidden name; publishing flushes it, reads it back, and only then gives it its real name. */
#ifndef STORE_COPY_H
#define STORE_COPY_H

#include "src/base/error.h"

#include <stdint.h>

enum {
    SHA256_TEXT_SIZE = 65
};

/* A published file. Store the path through store_relative_path(), so that the folder can move. */
struct copy {
    char *path; /* for free(); NULL if there is no copy */
    uint64_t size;
    char sha256[SHA256_TEXT_SIZE];
};

void sha256_of(char out[static SHA256_TEXT_SIZE], const void *bytes, size_t size);

struct draft;

/* Makes the folder if need be. NULL on failure. */
struct draft *draft_open(const char *folder, struct error *error);
bool draft_write(struct draft *draft, const void *bytes, size_t size, struct error *error);

/* These describe what has been written so far. */
const char *draft_path(const struct draft *draft);
void draft_sha256(const struct draft *draft, char out[static SHA256_TEXT_SIZE]);

/* Removes and frees the draft. NULL does nothing. */
void draft_discard(struct draft *draft);

/* The rest wait for the disk, so on a running loop they belong in a job. */

/* Names it STEM.EXTENSION in its folder, or STEM-2.EXTENSION and so on if that is taken. The stem
 * may be untrusted text. The draft is freed either way. */
bool draft_publish(struct draft *draft, const char *stem, const char *extension, struct copy *copy,
                   struct error *error);

/* The same, but one of those names that already holds these very bytes is taken up. A kill between
 * a file's naming and its row in the database leaves such a file. */
bool draft_publish_once(struct draft *draft, const char *stem, const char *extension,
                        struct copy *copy, struct error *error);

/* Like the first, but under exactly this path in its folder, failing if that is taken. */
bool draft_publish_as(struct draft *draft, const char *path, struct error *error);

/* Opens, writes and publishes in one step. */
bool copy_add(const char *folder, const char *stem, const char *extension, const void *bytes,
              size_t size, struct copy *copy, struct error *error);

/* Reads the file from the disk again, and compares its size and hash. */
bool copy_check(const struct copy *copy, struct error *error);

/* Removes the drafts that a killed pitwall left in the folder. */
void drafts_sweep(const char *folder);

#endif
