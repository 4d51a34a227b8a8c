#include "proto/minimate/status.h"

#include "proto/minimate/search.h"

enum {
    SHORTEST_SERIAL = 3,
    OLDEST_CALIBRATION = 1996,
    LATEST_CALIBRATION = 2047, /* from 2048, 0x0800, too many other bytes look like a year */
    DIALLING_SIZE = 124
};

static unsigned number_at(struct wire_reader body, size_t offset, size_t size)
{
    struct wire_reader field = wire_at(body, offset);
    return (unsigned)wire_be(&field, size);
}

static bool is_digit(unsigned byte)
{
    return byte >= '0' && byte <= '9';
}

bool minimate_status_read(struct minimate_status *status, const uint8_t *body, size_t size)
{
    const struct wire_reader whole = wire_reader(body, size);
    struct wire_reader clock = wire_at(whole, 2);
    if (size < MINIMATE_STATUS_SIZE)
        return false;
    *status = (struct minimate_status){
        .is_monitoring = number_at(whole, 1, 1) != 0,
        .clock = minimate_time_read(&clock),
        .battery_v = number_at(whole, 34, 2) / 100.0,
        .memory_total = number_at(whole, 36, 4),
        .memory_free = number_at(whole, 40, 4),
    };
    return true;
}

bool minimate_serial_read(char out[static MINIMATE_SERIAL_SIZE], const uint8_t *body, size_t size)
{
    char text[MINIMATE_SERIAL_SIZE];
    struct wire_reader reader = wire_reader(body, size);
    for (struct wire_reader ahead = reader; ahead.left > 0 && wire_u8(&ahead) == 0;)
        reader = ahead;
    minimate_text_read(text, sizeof text, reader);
    size_t plain = 0;
    for (char *at = text; *at; at++) {
        if (is_digit((uint8_t)*at) || (*at >= 'A' && *at <= 'Z') || (*at >= 'a' && *at <= 'z'))
            plain++;
        else
            *at = '_';
    }
    if (plain >= SHORTEST_SERIAL)
        memcpy(out, text, strlen(text) + 1);
    return plain >= SHORTEST_SERIAL;
}

/* The length of text like "S338.17", or 0. */
static size_t firmware_length(struct wire_reader text)
{
    unsigned letter = wire_u8(&text);
    size_t digits[2] = {0, 0};
    unsigned byte;
    while (digits[0] < 4 && is_digit(number_at(text, digits[0], 1)))
        digits[0]++;
    wire_skip(&text, digits[0]);
    byte = wire_u8(&text);
    while (digits[1] < 3 && is_digit(number_at(text, digits[1], 1)))
        digits[1]++;
    bool fits = letter >= 'A' && letter <= 'Z' && digits[0] >= 2 && byte == '.' && digits[1] > 0;
    return fits ? 2 + digits[0] + digits[1] : 0;
}

struct minimate_identity minimate_identity_read(const uint8_t *body, size_t size)
{
    const struct wire_reader whole = wire_reader(body, size);
    struct minimate_identity identity = {0};
    size_t after = 0;
    for (size_t at = 0; at < size && after == 0; at++) {
        size_t length = firmware_length(wire_at(whole, at));
        if (length > 0) {
            minimate_text_read(identity.firmware, length + 1, wire_at(whole, at));
            after = at + length;
        }
    }
    for (size_t at = after; at < size && identity.calibration_year == 0; at++) {
        unsigned year = number_at(whole, at, 2);
        if (year >= OLDEST_CALIBRATION && year <= LATEST_CALIBRATION)
            identity.calibration_year = (int)year;
    }
    return identity;
}

struct minimate_preferences minimate_preferences_read(const uint8_t *body, size_t size)
{
    const struct wire_reader whole = wire_reader(body, size);
    if (size < 86)
        return (struct minimate_preferences){-1, -1, -1};
    return (struct minimate_preferences){
        .backlight_s = (int)number_at(whole, 75, 1),
        .power_saving_min = (int)number_at(whole, 83, 1),
        .lcd_cycle = (int)number_at(whole, 84, 2),
    };
}

bool minimate_dialling_read(struct minimate_dialling *dialling, const uint8_t *body, size_t size)
{
    const struct wire_reader whole = wire_reader(body, size);
    if (size < DIALLING_SIZE)
        return false;
    *dialling = (struct minimate_dialling){
        .is_enabled = number_at(whole, 5, 1) != 0,
        .after_event = number_at(whole, 87, 1) != 0,
        .at_times = number_at(whole, 91, 1) != 0,
        .retries = (int)number_at(whole, 117, 1),
        .retry_gap_s = (int)number_at(whole, 119, 1),
        .connection_wait_s = (int)number_at(whole, 121, 1),
        .warm_up_s = (int)number_at(whole, 123, 1),
    };
    minimate_text_read(dialling->dial, sizeof dialling->dial, wire_at(whole, 6));
    for (size_t i = 0; i < 2; i++) {
        dialling->times[i].is_enabled = number_at(whole, 93 + 2 * i, 1) != 0;
        dialling->times[i].hour = (int)number_at(whole, 101 + 4 * i, 1);
        dialling->times[i].minute = (int)number_at(whole, 102 + 4 * i, 1);
    }
    return true;
}
