/* How a device's requests are cut out of a stream and compared, for standing in for it. */
#ifndef SIM_DIALECT_H
#define SIM_DIALECT_H

#include "proto/wire.h"
#include "src/base/buffer.h"

enum {
    REQUEST_NAME_SIZE = 96
};

/* Some requests mean nothing by themselves, such as "the next record". */
enum request_role {
    REQUEST_PLAIN,
    REQUEST_SETS_SUBJECT,
    REQUEST_NEEDS_SUBJECT
};

struct request_key {
    struct buffer bytes; /* the request, less whatever differs from run to run */
    enum request_role role;
    char name[REQUEST_NAME_SIZE];
};

struct dialect {
    size_t state_size; /* the state starts zeroed */
    /* Reads up to the end of the next request, into an empty key. False when the input runs out. */
    bool (*next_request)(void *state, struct wire_reader *input, struct request_key *key);
    bool talks_unasked; /* so that a capture without requests can still be played */
};

/* By the driver's name; NULL for a device that takes no requests. */
const struct dialect *dialect_of(const char *device);

#endif
