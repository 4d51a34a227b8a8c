/* Goes through the files in some folders, in no order and without holding their names. */
#ifndef STORE_ARCHIVE_WALK_H
#define STORE_ARCHIVE_WALK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct archive_walk;

struct archive_file {
    char *path; /* for free() */
    uint64_t size;
    int code;      /* an errno, if it or its folder cannot be read */
    bool is_named; /* itself, and not by its folder */
};

/* The paths must outlast it. Hidden files, links to folders, pipes and devices are passed over. */
struct archive_walk *archive_walk_open(char *const *paths, size_t count);
/* False at the end. */
bool archive_walk_next(struct archive_walk *walk, struct archive_file *file);
void archive_walk_close(struct archive_walk *walk);

#endif
