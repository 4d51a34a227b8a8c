/* SCX Digital's track packets: finding them in a noisy stream, and what each one says. */
#ifndef PROTO_SCX_PACKET_H
#define PROTO_SCX_PACKET_H

#include "proto/wire.h"

enum {
    SCX_CARS = 6, /* counted from 0 here, and from 1 for people */
    SCX_PACKET_SIZE = 9,
    SCX_SYNC = 0x55,
    SCX_TICK_US = 10240,
    SCX_FULL_TANK = 8,
    SCX_FULL_THROTTLE = 12,
    SCX_PIT_THROTTLE = 6,
    SCX_FAR_BEHIND = 16, /* more than 15 laps */
};

enum scx_type {
    SCX_BUS_FREE = 0xAA,
    SCX_PROGRAM_CAR = 0xCC,
    SCX_RESET = 0xD0,
    SCX_STANDINGS = 0xD3,
    SCX_LAP = 0xD4,
    SCX_RACE_SETUP = 0xD5,
    SCX_FUEL = 0xD6,
    SCX_BRAKE = 0xD7,
    SCX_QUALIFYING = 0xDB,
    SCX_END = 0xDC,
    SCX_START = 0xDD,
    SCX_DISPLAY = 0xDE,
    SCX_FINISH_LINE = 0xEE,
    SCX_CONTROLLERS = 0xFF,
};

struct scx_ratio {
    uint8_t numerator, denominator;
};

struct scx_standings {
    uint8_t count;
    uint8_t cars[SCX_CARS]; /* leader first */
    uint8_t laps_behind[SCX_CARS];
};

struct scx_lap {
    uint8_t car;
    uint16_t crossing; /* 1 at the start, so laps done + 1 */
    uint16_t ticks;    /* the lap just ended */
};

struct scx_controller {
    bool connected, lights, braking;
    uint8_t throttle;
};

struct scx_packet {
    enum scx_type type;
    union {
        struct scx_ratio ratio; /* bus free, reset */
        uint8_t programmed_car;
        uint8_t display;
        struct scx_standings standings;
        struct scx_lap lap;
        struct {
            uint16_t laps; /* 0 for no limit */
            bool counts_down;
            uint8_t cars; /* qualifying only */
        } setup;
        struct {
            uint8_t levels[SCX_CARS];
            struct scx_ratio consumption;
        } fuel;
        struct {
            uint8_t car, percent;
        } brake;
        struct {
            bool crossed[SCX_CARS];
            bool pit_lane;
        } line;
        struct scx_controller controllers[SCX_CARS];
    };
};

/* Zeroed, it is ready. */
struct scx_parser {
    uint8_t window[SCX_PACKET_SIZE];
    size_t size;
    uint64_t rejected; /* a bad CRC, or a good one over nonsense */
};

uint8_t scx_crc(const uint8_t *bytes, size_t size);

/* Reads up to the end of the next good packet. False when the input has run out. */
bool scx_parse(struct scx_parser *parser, struct wire_reader *input, struct scx_packet *packet);

void scx_encode(uint8_t out[static SCX_PACKET_SIZE], enum scx_type type,
                const uint8_t data[static 6]);
void scx_encode_lap(uint8_t out[static SCX_PACKET_SIZE], struct scx_lap lap);

#endif
