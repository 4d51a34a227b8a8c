/* Serial ports: listing them, and opening one locked and raw at 8N1 without flow control. */
#ifndef LINK_SERIAL_H
#define LINK_SERIAL_H

#include "src/base/error.h"

struct serial;

/* NULL on failure. */
struct serial *serial_open(const char *path, int baud, bool rts_off, struct error *error);
void serial_close(struct serial *serial);
int serial_fd(const struct serial *serial);
bool serial_set_baud(struct serial *serial, int baud);

/* False for a pseudo-terminal, which libserialport cannot open. */
bool serial_uses_library(const struct serial *serial);

struct serial_port {
    char path[128];
    char stable_path[256]; /* the link under /dev/serial/by-id, or empty */
    char description[128];
};

/* An array for free(). */
struct serial_port *serial_list(size_t *count);

#endif
