/* A simulated MyChron's side of the conversation. Like the logger, it says nothing to an early
 * hello, a bad checksum, or a command that it does not know. */
#ifndef SIM_MYCHRON_LOGGER_H
#define SIM_MYCHRON_LOGGER_H

#include "src/base/random.h"
#include "src/sim/mychron_memory.h"

/* Ways in which some loggers are known or feared to differ. */
enum mychron_quirk {
    QUIRK_NONE,
    QUIRK_BUSY,
    QUIRK_PASSWORD,
    QUIRK_WANTS_TIME,     /* gives no list until it has been asked for its details */
    QUIRK_LEFTOVER,       /* offers an earlier client's unread data first */
    QUIRK_RESTARTS,       /* starts each transfer at 0, whatever is asked for */
    QUIRK_FALSE_RESUME,   /* the same, but echoes the offsets that were asked for */
    QUIRK_KEEPS_FILES,    /* says that it has deleted, and has not */
    QUIRK_NEEDS_KEEPALIVE /* hangs up without one */
};

/* Ends with NULL. */
extern const char *const mychron_quirk_names[];

/* Start it zeroed, and set the members before the gap. */
struct mychron_logger {
    struct mychron_answer self;
    struct mychron_memory memory;
    enum mychron_quirk quirk;
    uint32_t chunk_size;
    double stall_chance;
    int64_t stall_us;
    int64_t deaf_us; /* to a hello, from the start of a connection */
    struct random *random;
    void (*send)(void *context, const uint8_t *bytes, size_t size);
    void *context;

    int64_t now_us, connected_us;
    int64_t stalled_until_us; /* 0 unless a chunk is being held back */
    bool is_greeted, awaits_clock, is_draining, has_sent_chunk, has_clock;
    struct tm clock;
    struct mychron_block command;
    struct buffer data;
    uint32_t wanted_offset, offset_error;
    struct mychron_splitter splitter;
};

void mychron_logger_connect(struct mychron_logger *logger, int64_t now_us);
void mychron_logger_receive(struct mychron_logger *logger, const uint8_t *bytes, size_t size,
                            int64_t now_us);

/* Call when a stall is over. */
void mychron_logger_tick(struct mychron_logger *logger, int64_t now_us);
void mychron_logger_free(struct mychron_logger *logger);

#endif
