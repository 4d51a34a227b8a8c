/* Looks for MyChrons by UDP, and gathers all that answer within two seconds. */
#ifndef DEVICE_MYCHRON_FINDER_H
#define DEVICE_MYCHRON_FINDER_H

#include "proto/mychron/discovery.h"
#include "src/link/alarm.h"
#include "src/live/app.h"

enum {
    MYCHRON_FOUND_LIMIT = 64,
    MYCHRON_LINK_SIZE = sizeof "255.255.255.255:65535",
    MYCHRON_TITLE_SIZE = 128
};

struct mychron_found {
    char address[MYCHRON_LINK_SIZE], link[MYCHRON_LINK_SIZE];
    struct mychron_answer answer;
};

/* Zeroed, it is not looking. */
struct mychron_finder {
    struct mychron_found found[MYCHRON_FOUND_LIMIT];
    size_t count;
    struct udp *udp; /* NULL unless it is looking */
    struct alarm timeout;
    uint16_t port;
    void (*finished)(void *context); /* optional; set it before the start */
    void *context;
};

/* Asks at IP[:PORT], or with NULL on every local network. */
bool mychron_finder_start(struct mychron_finder *finder, struct app *app, const char *where,
                          struct error *error);
void mychron_finder_stop(struct mychron_finder *finder);

/* "MyChron 6 35016462 JD-AT", as far as it is known. Returns `out`. */
char *mychron_title(char out[static MYCHRON_TITLE_SIZE], const struct mychron_answer *logger);

#endif
