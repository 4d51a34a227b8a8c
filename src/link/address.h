/* Where a device is: the LINK of the command line, taken apart. */
#ifndef LINK_ADDRESS_H
#define LINK_ADDRESS_H

#include "src/base/error.h"

#include <stdint.h>

enum {
    ADDRESS_SIZE = 1024
};

enum link_kind {
    LINK_SERIAL,
    LINK_TCP,
    LINK_REPLAY
};

struct address {
    enum link_kind kind;
    char place[ADDRESS_SIZE]; /* a path or a host */
    uint16_t port;            /* 0 if none was given */
    int baud;                 /* 0 if none was given */
};

bool address_parse(struct address *address, const char *text, struct error *error);

/* For a setting's check. */
bool address_check(const char *text, struct error *error);

/* The address as a user would type it. Returns `out`. */
char *address_format(char out[static ADDRESS_SIZE], const struct address *address);

#endif
