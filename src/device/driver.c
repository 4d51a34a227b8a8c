#include "src/device/driver.h"

#include <string.h>

#include "src/base/clock.h"

#define LATER_WAIT_US (10 * US_PER_S)

const struct setting_group link_settings = {
    .title = "Links",
    .settings =
        (const struct setting[]){
            {.name = "record",
             .type = SETTING_PATH,
             .value_name = "FILE",
             .help = "save what is sent each way, with its times"},
            {.name = "blank-names",
             .needs = "record",
             .type = SETTING_SWITCH,
             .help = "keep names, notes and kart recordings out of that capture"},
            {.name = "speed",
             .type = SETTING_NUMBER,
             .value_name = "N",
             .max = 10000,
             .help = "run a replay or simulator N times as fast; 0 replays at once"},
            {0},
        },
};

bool driver_address(const struct driver *driver, const char *text, struct address *address,
                    struct error *error)
{
    if (!address_parse(address, text, error))
        return false;
    if (address->kind == LINK_TCP && address->port == 0) {
        address->port = driver->default_port;
        if (address->port == 0)
            return fail_with(
                error, "\"%s\" needs a port, as in HOST:PORT; a file needs file: before it", text);
    }
    if (address->kind == LINK_SERIAL && address->baud == 0) {
        address->baud = driver->default_baud;
        if (address->baud == 0)
            return fail_with(error, "%s has no serial port; give HOST[:PORT] or file:PATH",
                             driver->title);
    }
    return true;
}

const struct setting_group wait_settings = {
    .title = "Waiting",
    .settings =
        (const struct setting[]){
            {.name = "wait",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "S",
             .max = 1e7,
             .help = "give up on an absent device after S seconds (3; once seen, 10)"},
            {0},
        },
};

int64_t driver_wait_us(const struct settings *settings, bool was_seen)
{
    if (settings_find(settings, "wait") && settings_text(settings, "wait"))
        return seconds_to_us(settings_number(settings, "wait"));
    return was_seen ? LATER_WAIT_US : FIRST_WAIT_US;
}
