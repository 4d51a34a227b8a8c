/* A LINK as typed. Nothing is opened or looked up. */
#include "tests/fuzz/fuzz.h"

#include "src/link/address.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char *text = fuzz_string(bytes, size);
    struct address address;
    struct error error = {""};
    if (address_parse(&address, text, &error)) {
        /* A race is resumed from its formatted address, which must name the same place. */
        char formatted[ADDRESS_SIZE];
        struct address again;
        require(*address.place);
        require(address_parse(&again, address_format(formatted, &address), NULL));
        require(again.kind == address.kind && strcmp(again.place, address.place) == 0);
        require(again.port == address.port && again.baud == address.baud);
    } else {
        require(*error.text);
    }
    free(text);
    return 0;
}
