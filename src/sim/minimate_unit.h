/* A simulated MiniMate Plus, fed with bytes and the time. As the real one does, it says nothing to
 * a request that comes out of turn. */
#ifndef SIM_MINIMATE_UNIT_H
#define SIM_MINIMATE_UNIT_H

#include "proto/minimate/frame.h"
#include "src/sim/fault.h"
#include "src/sim/minimate_memory.h"
#include "src/sim/quirk.h"

/* pitwall-minimate(7) describes them. */
enum unit_quirk {
    UNIT_PLAIN,
    UNIT_TERSE,
    UNIT_LOW_BYTE_LENGTHS,
    UNIT_BARE_REPLIES,
    UNIT_RANGE_IS_END,
    UNIT_LOOSE_MEMORY,
    UNIT_NO_LAST_SIZE,
    UNIT_KEY_WHEN_EMPTY,
    UNIT_SHORT_HEADERS,
    UNIT_LONG_LOG_HEADER,
    UNIT_SMALL_PIECES,
    UNIT_LARGE_PIECES,
    UNIT_MUST_END_READS,
    UNIT_OTHER_CODEC,
    UNIT_ERASES_AT_ONCE,
    UNIT_KEEPS_RECORDS,
    UNIT_ASTRAY_PIECE,
    UNIT_NO_END_RECORD,
    UNIT_REFUSES_EVENT,
    UNIT_SKIPS_FIRST,
    UNIT_CHAIN_LOOPS,
    UNIT_LIVE_HISTOGRAM,
    UNIT_QUIRKS
};

/* Ends with NULL. */
extern const char *const unit_quirk_names[];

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
    uint32_t quirks;
    struct fault fault;
    void (*send)(void *context, const uint8_t *bytes, size_t size);
    void (*hang_up)(void *context); /* for that fault */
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
    bool is_awake, is_wedged, missed_read, is_read_open;
    uint16_t piece_size;  /* of the read under way */
    uint32_t current_key; /* 0 until a header has been read */
    enum arming arming;
    enum erasing erasing;
};

void unit_init(struct simulated_unit *unit, const char *serial);

/* Once its memory is filled, as some quirks are in what it holds. */
void unit_set_quirks(struct simulated_unit *unit, uint32_t quirks);
bool unit_has(const struct simulated_unit *unit, enum unit_quirk quirk);

void unit_connect(struct simulated_unit *unit);
void unit_receive(struct simulated_unit *unit, const uint8_t *bytes, size_t size, int64_t now_us);

/* Sends the reply to a request. */
void unit_reply(struct simulated_unit *unit, const struct minimate_frame *request,
                const uint8_t *body, size_t size);

int64_t unit_clock_s(const struct simulated_unit *unit, int64_t now_us);

#endif
