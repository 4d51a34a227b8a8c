/* Which MiniMate this is, and how it is doing: the bodies of commands 15, 01, 08, 2C and 1C. */
#ifndef PROTO_MINIMATE_STATUS_H
#define PROTO_MINIMATE_STATUS_H

#include "proto/minimate/record.h"

enum {
    MINIMATE_STATUS_SIZE = 0x2C,
    MINIMATE_DIAL_SIZE = 41,
    MINIMATE_TEST_CHANNELS = 8,
    MINIMATE_TEST_SIZE = 10
};

struct minimate_status {
    bool is_monitoring;
    struct minimate_time clock;
    double battery_v;
    uint32_t memory_total, memory_free; /* bytes */
};

bool minimate_status_read(struct minimate_status *status, const uint8_t *body, size_t size);

/* Text such as "BE11529". Other characters than letters and digits become '_'; false if hardly
 * anything else is left. */
bool minimate_serial_read(char out[static MINIMATE_SERIAL_SIZE], const uint8_t *body, size_t size);

struct minimate_identity {
    char firmware[16];    /* such as "S338.17"; empty if unknown */
    int calibration_year; /* 0 if unknown */
};

struct minimate_identity minimate_identity_read(const uint8_t *body, size_t size);

/* Each is -1 if unknown. */
struct minimate_preferences {
    int backlight_s, power_saving_min, lcd_cycle;
};

struct minimate_preferences minimate_preferences_read(const uint8_t *body, size_t size);

/* When and how the unit calls home. */
struct minimate_dialling {
    bool is_enabled, after_event, at_times;
    char dial[MINIMATE_DIAL_SIZE]; /* the unit's own bytes */
    struct {
        bool is_enabled;
        int hour, minute;
    } times[2];
    int retries, retry_gap_s, connection_wait_s, warm_up_s;
};

bool minimate_dialling_read(struct minimate_dialling *dialling, const uint8_t *body, size_t size);

/* Both passes of the channel test. What the bytes mean is not known. */
struct minimate_channel_test {
    struct {
        bool answered;
        uint8_t bytes[MINIMATE_TEST_SIZE];
    } readings[2][MINIMATE_TEST_CHANNELS];
    bool trigger_answered;
};

#endif
