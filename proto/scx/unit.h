/* Follows an SCX control unit: turns its repeated, lossy packets into events that happen once. */
#ifndef PROTO_SCX_UNIT_H
#define PROTO_SCX_UNIT_H

#include "proto/scx/packet.h"

/* The standings are repeated more often than this, so a time within it is as good as heard. */
#define SCX_PROMPT_US INT64_C(400000)

enum scx_event_kind {
    SCX_EVENT_START,
    SCX_EVENT_JOIN, /* laps of a race whose start we did not see */
    SCX_EVENT_CROSSING,
    SCX_EVENT_ORDER,     /* unit.standings is news */
    SCX_EVENT_CAUGHT_UP, /* every crossing that the standings tell of has been given */
    SCX_EVENT_LOST,      /* crossings since earliest_us may have gone unheard */
    SCX_EVENT_END,
    SCX_EVENT_COUNT_FELL,
    SCX_EVENT_ABSURD_COUNT,
};

struct scx_event {
    enum scx_event_kind kind;
    int64_t earliest_us, latest_us; /* when it happened, on the caller's clock */

    /* Crossings only. */
    struct scx_lap lap;   /* ticks are 0 if the time is unknown */
    uint16_t missed;      /* crossings before this one whose packets were lost */
    bool count_was_known; /* or else `missed` is the car's whole count */
    bool is_belated;      /* the standings told of it first */
    bool follows_outage;
    bool has_real_time; /* the packets do not come in a rush */
};

struct scx_events {
    struct scx_event items[2 * (SCX_CARS + 5)];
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
    struct scx_fuel_use {
        uint16_t crossing; /* the latest, and the level just after it */
        uint8_t level;
        uint32_t laps, levels; /* driven and used, in the laps without a refill */
    } fuel_use;
    uint16_t crossing; /* the last that was given as an event */
    uint16_t reported; /* the last in a lap packet of its own */
    uint16_t doubted;  /* an unlikely count, believed if the next one follows on from it */
    uint16_t shown;    /* by the latest standings; 0 if they do not say */
    int64_t shown_us;  /* when they first did */
    int64_t level_us;  /* when `crossing` was last known to be its count */
    bool is_in_order;  /* its place in the standings is that of `crossing` */
};

/* Zeroed, it is ready. */
struct scx_unit {
    enum scx_phase phase;
    struct scx_setup setup;
    struct scx_car cars[SCX_CARS];
    bool fuel_is_known;
    struct scx_standings standings;
    bool standings_are_current; /* no lap packet has brought news since */
    bool start_was_seen;
    bool is_qualifying; /* so the standings go by best lap */

    int64_t heard_us;
    int64_t silent_from_us, silent_until_us; /* the latest silence */
    int64_t outage_until_us;                 /* the latest that was surely a fault */
    bool never_rests;                        /* it sends the controllers' state all the time */
    int64_t controllers_us;                  /* when it last did */
    bool keeps_time;                         /* and that comes at its own pace */
    bool was_cut_off;
    /* The standings give only differences of counts, so after a silence they need a lap packet. */
    bool is_anchored;
    bool is_caught_up, count_fell;

    bool is_ending; /* the end came first after a silence, and waits for the counts */
    int64_t ended_us;
    int64_t settle_us; /* when scx_unit_settle() is due; 0 if nothing waits */
};

struct scx_events scx_unit_follow(struct scx_unit *unit, const struct scx_packet *packet,
                                  int64_t now_us);

/* Stops waiting for packets that would say more, and gives what is known. */
struct scx_events scx_unit_settle(struct scx_unit *unit);

/* Takes up a car's count from a stored crossing, after a restart of this program. */
void scx_unit_resume_car(struct scx_unit *unit, size_t car, uint16_t crossing, int64_t at_us);

/* The standings give no count in qualifying, nor that of a car far behind. */
bool scx_unit_hides_a_count(const struct scx_unit *unit);

/* The whole laps that its fuel will last, at its rate so far; -1 until that is known. */
int scx_fuel_laps(const struct scx_car *car);

#endif
