/* A simulated MiniMate Plus, fed with bytes and the time. As the real one does, it says nothing to
 * a request that comes out of turn. */
#ifndef SIM_MINIMATE_UNIT_H
#define SIM_MINIMATE_UNIT_H

#include "proto/minimate/frame.h"
#include "src/sim/minimate_memory.h"

enum arming {
    UNARMED,
    AFTER_HEADER,
    AFTER_FIRST,
    AFTER_SUMMARY,
    AFTER_NEXT,
    ARMED = AFTER_NEXT + 3, /* after three polls */
    READING
};

enum erasing {
    NOT_ERASING,
    ERASE_BEGUN,
    ERASE_SAW_STATUS,
    ERASE_SAW_RANGE
};

struct simulated_unit {
    struct simulated_memory memory;
    int64_t clock_at_zero_s; /* its clock when the simulator's began */
    int64_t sensor_check_us;
    bool is_terse;    /* no echoes, no lengths in probes, and no answer to the setup's probe */
    bool chain_loops; /* the last record leads back to the first */
    void (*send)(void *context, const uint8_t *bytes, size_t size);
    void *context;

    /* For tests: sees each request first, and may swallow it. */
    bool (*meddle)(struct simulated_unit *unit, const struct minimate_frame *request);
    void *meddler;
    unsigned requests[UINT8_MAX + 1];
    unsigned ignored; /* requests that came out of turn */
    uint64_t bytes_in, bytes_out, bytes_read, bytes_past_end;

    int64_t now_us;
    bool is_monitoring;
    int64_t monitoring_from_us; /* in the future during the sensor check */
    uint8_t settings[0x58];
    uint8_t staged[MINIMATE_SETUP_SIZE + 2];
    size_t staged_size;

    struct minimate_splitter splitter;
    bool is_awake, is_wedged, missed_read;
    uint32_t current_key; /* 0 until a header has been read */
    enum arming arming;
    enum erasing erasing;
};

void unit_init(struct simulated_unit *unit, const char *serial);
void unit_connect(struct simulated_unit *unit);
void unit_receive(struct simulated_unit *unit, const uint8_t *bytes, size_t size, int64_t now_us);

/* Sends the reply to a request. */
void unit_reply(struct simulated_unit *unit, const struct minimate_frame *request,
                const uint8_t *body, size_t size);

int64_t unit_clock_s(const struct simulated_unit *unit, int64_t now_us);

#endif
