/* A pseudo-terminal behind a symbolic link, as a USB adapter is behind its by-id name. The test
 * plays the device at the other end. */
#ifndef TESTS_CABLE_H
#define TESTS_CABLE_H

#include "tests/support/support.h"

struct cable {
    int device_fd, port_fd;
    char path[PATH_SIZE]; /* in the scratch folder, and the same at each plugging */
};

struct cable cable_plug(void);
void cable_unplug(struct cable *cable);
void cable_write(const struct cable *cable, const char *text);

/* What has been sent to the device since the last call. Returns `out`. */
char *cable_read(const struct cable *cable, char *out, size_t size);

/* A TrackMate lap record. Returns `out`. */
char *passing_line(char out[static PATH_SIZE], int sequence, const char *transponder,
                   const char *seconds);
void cable_pass(const struct cable *cable, int sequence, const char *transponder,
                const char *seconds);

#endif
