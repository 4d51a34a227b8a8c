/* Finding a radar on the network: one XML datagram out, and one back from each unit. */
#ifndef PROTO_MEVO_DISCOVERY_H
#define PROTO_MEVO_DISCOVERY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MEVO_DISCOVERY_QUERY                                                             \
    "<?xml version=\"1.0\"?><ServiceQuery><ServiceName>FlightScope Device</ServiceName>" \
    "</ServiceQuery>"

enum {
    MEVO_DISCOVERY_PORT = 1248,
    MEVO_TCP_PORT = 5100,
};

struct mevo_service {
    char name[32]; /* "M2-" and the serial number; untrusted */
    uint16_t port;
};

/* False for anything but a radar's answer, our own query included. The address that an answer
 * states is not taken: the radar is wherever the answer came from. */
bool mevo_read_service(const uint8_t *bytes, size_t size, struct mevo_service *service);

#endif
