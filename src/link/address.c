#include "src/link/address.h"

#include "src/base/files.h"
#include "src/base/text.h"

#include <string.h>

/* Leaves room for what address_format() puts around a place. */
enum {
    PLACE_LIMIT = ADDRESS_SIZE - 24
};

static bool set_place(struct address *address, const char *text, size_t length, struct error *error)
{
    if (length > PLACE_LIMIT)
        return fail_with(error, "the address is longer than %d bytes", PLACE_LIMIT);
    memcpy(address->place, text, length);
    return true;
}

static bool set_path(struct address *address, const char *path, struct error *error)
{
    char *expanded = path_expand(path);
    bool fits = set_place(address, expanded, strlen(expanded), error);
    free(expanded);
    return fits;
}

static bool parse_serial(struct address *address, const char *text, struct error *error)
{
    address->kind = LINK_SERIAL;
    if (!set_path(address, text, error))
        return false;
    char *at = strrchr(address->place, '@');
    if (!at || strchr(at, '/'))
        return true;
    int64_t baud;
    if (!text_to_integer(at + 1, &baud) || baud < 50 || baud > 4000000)
        return fail_with(error, "\"%s\" is not a baud rate, such as 9600", at + 1);
    address->baud = (int)baud;
    *at = '\0';
    return true;
}

static bool parse_host(struct address *address, const char *text, struct error *error)
{
    address->kind = LINK_TCP;
    const char *host = text;
    size_t length = strlen(text);
    const char *colon = strchr(text, ':');
    if (*text == '[') {
        length = strcspn(++host, "]");
        colon = host[length] && host[length + 1] ? host + length + 1 : NULL;
    } else if (colon && colon == strrchr(text, ':')) {
        length = (size_t)(colon - text);
    } else {
        colon = NULL;
    }
    if (!set_place(address, host, length, error))
        return false;
    if (length == 0 || strpbrk(address->place, " \t@\\[]") || (*text == '[' && !host[length]))
        return fail_with(error, "\"%s\" is not /dev/PORT[@BAUD], HOST[:PORT] or file:PATH", text);

    int64_t port = 0;
    if (colon && (*colon != ':' || !text_to_integer(colon + 1, &port) || port < 0 || port > 65535))
        return fail_with(error, "\"%s\" is not a port number from 1 to 65535", colon + 1);
    address->port = (uint16_t)port;
    return true;
}

bool address_parse(struct address *address, const char *text, struct error *error)
{
    *address = (struct address){0};
    if (strncmp(text, "file:", strlen("file:")) == 0) {
        address->kind = LINK_REPLAY;
        return set_path(address, text + strlen("file:"), error) &&
               (*address->place || fail_with(error, "\"file:\" needs a path after it"));
    }
    return strchr(text, '/') ? parse_serial(address, text, error)
                             : parse_host(address, text, error);
}

bool address_check(const char *text, struct error *error)
{
    struct address address;
    return address_parse(&address, text, error);
}

char *address_format(char out[static ADDRESS_SIZE], const struct address *address)
{
    bool is_ambiguous = strchr(address->place, ':') || strcmp(address->place, "file") == 0;
    if (address->kind == LINK_TCP)
        return text_format(out, ADDRESS_SIZE, is_ambiguous ? "[%s]:%d" : "%s:%d", address->place,
                           address->port);
    text_format(out, ADDRESS_SIZE, "%s%s", address->kind == LINK_REPLAY ? "file:" : "",
                address->place);
    return address->baud ? text_append(out, ADDRESS_SIZE, "@%d", address->baud) : out;
}
