/* What a simulated MiniMate holds: its records, laid end to end from the first key, and its setup.
 */
#ifndef SIM_MINIMATE_MEMORY_H
#define SIM_MINIMATE_MEMORY_H

#include "proto/minimate/setup.h"
#include "src/sim/blast_maker.h"

enum {
    SIMULATED_MEMORY_BYTES = 983026,
    SIMULATED_EVENT_HEADER = 0x46,
    SIMULATED_LOG_HEADER = 0x2C,
    SIMULATED_MODE_AT = 5, /* in the setup */
    SIMULATED_HISTOGRAM_MODE = 3
};

struct simulated_record {
    uint32_t key, size;
    bool is_log;
    uint8_t header[SIMULATED_EVENT_HEADER];
    size_t header_size;
    uint8_t summary[MINIMATE_SUMMARY_SIZE];
};

struct simulated_memory {
    char serial[MINIMATE_SERIAL_SIZE];
    uint8_t setup[MINIMATE_SETUP_SIZE];
    struct simulated_record *records;
    size_t count, capacity;
    struct buffer bytes; /* from the first key on; an erase leaves them to be overwritten */
    uint32_t used;
};

void memory_init(struct simulated_memory *memory, const char *serial);
void memory_free(struct simulated_memory *memory);

/* These return NULL if the memory is full. The first leaves the header's size and the summary to
 * the caller; for the second, the key, rate, record time and setup come from the memory. */
struct simulated_record *memory_add(struct simulated_memory *memory, const uint8_t *bytes,
                                    size_t size, int64_t start_s, int64_t stop_s);
const struct simulated_record *memory_add_event(struct simulated_memory *memory,
                                                struct blast_recipe recipe);
const struct simulated_record *memory_add_log_entry(struct simulated_memory *memory,
                                                    int64_t start_s, int64_t stop_s);
void memory_erase(struct simulated_memory *memory);

const struct simulated_record *memory_find(const struct simulated_memory *memory, uint32_t key);

/* Like a real unit, it reads on past the end of a record. */
void memory_read(const struct simulated_memory *memory, uint32_t address, uint8_t *out,
                 size_t size);

#endif
