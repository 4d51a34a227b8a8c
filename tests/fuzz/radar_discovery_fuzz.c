/* A datagram that claims to be a Mevo+'s answer to discovery. */
#include "tests/fuzz/fuzz.h"

#include "proto/mevo/discovery.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct mevo_service service;
    memset(&service, 0xFF, sizeof service);
    if (mevo_read_service(bytes, size, &service))
        require(service.port > 0 && memchr(service.name, '\0', sizeof service.name));
    return 0;
}
