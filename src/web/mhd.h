/* libmicrohttpd, loaded only when pages are asked for. It brings GnuTLS along, which would cost
 * every other run 2.5 MiB and a millisecond. */
#ifndef WEB_MHD_H
#define WEB_MHD_H

#include <microhttpd.h>

#include "src/base/error.h"

#define MHD_FUNCTIONS(ONE)             \
    ONE(add_connection)                \
    ONE(add_response_header)           \
    ONE(create_response_from_buffer)   \
    ONE(create_response_from_callback) \
    ONE(destroy_response)              \
    ONE(get_daemon_info)               \
    ONE(get_timeout)                   \
    ONE(lookup_connection_value)       \
    ONE(queue_response)                \
    ONE(resume_connection)             \
    ONE(run)                           \
    ONE(start_daemon)                  \
    ONE(stop_daemon)                   \
    ONE(suspend_connection)

#define MHD_MEMBER(name) __typeof__(MHD_##name) *(name);

struct mhd {
    MHD_FUNCTIONS(MHD_MEMBER)
};

/* It stays loaded. */
bool mhd_load(struct mhd *mhd, struct error *error);

#endif
