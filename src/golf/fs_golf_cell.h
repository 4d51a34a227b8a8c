/* The titles and cells of FlightScope's CSV exports, one at a time. */
#ifndef GOLF_FS_GOLF_CELL_H
#define GOLF_FS_GOLF_CELL_H

#include "src/golf/shot.h"

enum fs_content {
    FS_IGNORED,
    FS_FIGURE,
    FS_INDEX,
    FS_PLAYER,
    FS_TIME,
    FS_CLUB,
    FS_SHAPE,
    FS_MODE,
    FS_CONTENT_COUNT
};

struct fs_column {
    enum fs_content content;
    enum golf_figure figure;
    double size; /* of its unit, in metres and seconds; 0 if the title does not say */
};

/* From "Carry [yds]" or "Ball (mph)". */
struct fs_column fs_column_of(const char *title);
/* From "9.8 L" or "137,2". What is missing becomes NAN. False for what is no such figure. */
bool fs_read_figure(const struct fs_column *column, const char *cell, double *value);
/* From "2026-06-21; 10-07-00", or the same with colons. See period.h for the seconds. */
bool fs_read_time(const char *cell, int64_t *civil_s);
enum golf_mode fs_read_mode(const char *cell);
bool fs_is_missing(const char *cell);

#endif
