/* A simulated MyChron's side of the conversation. Like the logger, it says nothing to an early
 * hello, a bad checksum, or a command that it does not know. */
#ifndef SIM_MYCHRON_LOGGER_H
#define SIM_MYCHRON_LOGGER_H

#include "src/sim/fault.h"
#include "src/sim/mychron_memory.h"
#include "src/sim/quirk.h"

/* pitwall-mychron(7) describes them. */
enum logger_quirk {
    LOGGER_PLAIN,
    LOGGER_BUSY,
    LOGGER_PASSWORD,
    LOGGER_OTHER_HELLO,
    LOGGER_NEEDS_KEEPALIVE,
    LOGGER_NO_SERIAL,
    LOGGER_LEFTOVER,
    LOGGER_NO_PATH_ECHO,
    LOGGER_WANTS_TIME,
    LOGGER_WANTS_LIVE_END,
    LOGGER_IGNORES_LIVE_END,
    LOGGER_BLANK_REFUSAL,
    LOGGER_EMPTY_IS_ERROR,
    LOGGER_EMPTY_IS_BLANK,
    LOGGER_OLD_LIST,
    LOGGER_COMMAS,
    LOGGER_STALE_ROWS,
    LOGGER_FRESH_READS,
    LOGGER_UNASKED_CHUNK,
    LOGGER_PADS_CHUNK,
    LOGGER_RESTARTS,
    LOGGER_FALSE_RESUME,
    LOGGER_NO_SEEK,
    LOGGER_REFUSES_FILE,
    LOGGER_KEEPS_FILES,
    LOGGER_LOCKED,
    LOGGER_QUIRKS
};

/* Ends with NULL. */
extern const char *const logger_quirk_names[];

/* Start it zeroed, and set the members before the gap. */
struct mychron_logger {
    struct mychron_answer self;
    struct mychron_memory memory;
    uint32_t quirks;
    struct fault fault;
    uint32_t chunk_size;
    double stall_chance;
    int64_t stall_us;
    int64_t deaf_us; /* to a hello, from the start of a connection */
    struct random *random;
    void (*send)(void *context, const uint8_t *bytes, size_t size);
    void (*hang_up)(void *context); /* for that fault */
    void *context;

    int64_t now_us, connected_us;
    int64_t stalled_until_us; /* 0 unless a chunk is being held back */
    bool is_greeted, awaits_clock, is_draining, has_sent_chunk, has_clock;
    unsigned heard; /* a bit for each command of this connection */
    struct tm clock;
    struct mychron_block command;
    struct buffer data;
    uint32_t wanted_offset, offset_error;
    struct mychron_splitter splitter;
};

bool logger_has(const struct mychron_logger *logger, enum logger_quirk quirk);

/* What it answers by UDP. */
struct mychron_answer mychron_logger_answer(const struct mychron_logger *logger);

void mychron_logger_connect(struct mychron_logger *logger, int64_t now_us);
void mychron_logger_receive(struct mychron_logger *logger, const uint8_t *bytes, size_t size,
                            int64_t now_us);

/* Call when a stall is over. */
void mychron_logger_tick(struct mychron_logger *logger, int64_t now_us);
void mychron_logger_free(struct mychron_logger *logger);

#endif
