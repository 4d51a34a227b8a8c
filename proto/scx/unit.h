/* Follows an SCX control unit: turns its repeated, lossy packets into events that happen once. */
#ifndef PROTO_SCX_UNIT_H
#define PROTO_SCX_UNIT_H

#include "proto/scx/packet.h"

enum scx_event_kind {
    SCX_EVENT_START,
    SCX_EVENT_JOIN, /* laps of a race whose start we did not see */
    SCX_EVENT_CROSSING,
    SCX_EVENT_ORDER, /* unit.standings is news */
    SCX_EVENT_END,
    SCX_EVENT_COUNT_FELL,
    SCX_EVENT_ABSURD_COUNT,
};

struct scx_event {
    enum scx_event_kind kind;
    struct scx_lap lap; /* ticks are 0 if the time is unknown */
    uint16_t missed;    /* crossings before this one whose packets were lost */
};

struct scx_events {
    struct scx_event items[SCX_CARS + 2];
    size_t count;
};

enum scx_phase {
    SCX_UNSEEN,
    SCX_WAS_RESET,
    SCX_ON_GRID,
    SCX_RACING,
    SCX_ENDED
};

struct scx_setup {
    bool qualifying;
    uint16_t laps; /* 0 for no limit */
};

struct scx_car {
    struct scx_controller controller;
    uint8_t fuel, brake_percent;
    bool brake_is_known, in_pit;
    uint16_t crossing;
    uint16_t doubted; /* an unlikely count, believed if the next one follows on from it */
};

/* Zeroed, it is ready. */
struct scx_unit {
    enum scx_phase phase;
    struct scx_setup setup;
    struct scx_car cars[SCX_CARS];
    bool fuel_is_known;
    struct scx_standings standings;
    bool standings_are_current; /* no lap packet has brought news since */
};

struct scx_events scx_unit_follow(struct scx_unit *unit, const struct scx_packet *packet);

#endif
