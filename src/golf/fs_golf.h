/* Reads the CSV exports of FS Golf for the PC and of myflightscope.com, finding columns by name. */
#ifndef GOLF_FS_GOLF_H
#define GOLF_FS_GOLF_H

#include "src/golf/shot.h"

/* Zeroed, it is empty. A shot has the file's figures alone, and no player or time (0) unless the
 * file gives them. */
struct fs_golf_file {
    struct golf_shots shots;
    size_t summary_rows; /* which were passed over */
    size_t empty_rows;   /* likewise: they have no figure */
};

/* One bad row fails the whole file. Free the shots either way. */
bool fs_golf_read(struct fs_golf_file *file, const char *text, struct error *error);

#endif
