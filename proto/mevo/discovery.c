#include "proto/mevo/discovery.h"

#include "proto/wire.h"

#include <stdlib.h>

/* What follows the first `words`; an overrun reader if they do not occur. */
static struct wire_reader after(struct wire_reader xml, const char *words)
{
    const uint8_t *found = xml.left ? memmem(xml.next, xml.left, words, strlen(words)) : NULL;
    return wire_at(xml, found ? (size_t)(found - xml.next) + strlen(words) : xml.left + 1);
}

/* The text of an element, cut to fit; empty if there is none. */
static void read_element(struct wire_reader xml, const char *tag, char *out, size_t size)
{
    struct wire_reader text = after(xml, tag);
    size_t length = 0;
    for (uint8_t byte; length + 1 < size && (byte = wire_u8(&text)) != 0 && byte != '<';)
        out[length++] = (char)byte;
    out[length] = '\0';
}

bool mevo_read_service(const uint8_t *bytes, size_t size, struct mevo_service *service)
{
    struct wire_reader xml = after(wire_reader(bytes, size), "<ServiceInfo");
    if (after(xml, "FlightScope Device").overrun)
        return false;
    char digits[16];
    read_element(xml, "<Port>", digits, sizeof digits);
    read_element(xml, "<InstanceName>", service->name, sizeof service->name);
    long port = digits[0] ? strtol(digits, NULL, 10) : MEVO_TCP_PORT;
    service->port = (uint16_t)port;
    return port > 0 && port <= UINT16_MAX;
}
