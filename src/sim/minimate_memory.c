#include "src/sim/minimate_memory.h"

#include "proto/minimate/account.h"
#include "proto/minimate/frame.h"
#include "proto/minimate/search.h"
#include "src/base/text.h"

enum {
    ANCHOR_AT = 12,
    NOTES_AT = 100,
    NOTE_SLOT = 64,
    NOTE_LABEL_SIZE = 22,
    CHANNELS_AT = 1500,
    CHANNEL_SLOT = 80,
    UNIT_AFTER_NAME = 34
};

#define SENSOR_CONSTANT 6.206053F

static void write_setup(uint8_t setup[static MINIMATE_SETUP_SIZE])
{
    static const char *const notes[] = {"North quarry, bench 3", "Example Aggregates", "Technician",
                                        "Farmhouse, east wall"};
    struct wire_writer writer = wire_writer(setup, MINIMATE_SETUP_SIZE);
    wire_put_be(&writer, MINIMATE_SETUP_SIZE, 2);
    writer.size = SIMULATED_MODE_AT;
    wire_put_u8(&writer, 1);
    wire_put_be(&writer, 1024, 2);
    wire_put_be(&writer, 60, 2);
    writer.size = ANCHOR_AT;
    minimate_put_float(&writer, -0.25F);
    wire_put_be(&writer, 0, 2);
    minimate_put_float(&writer, 3);
    for (size_t i = 0; i < MINIMATE_NOTES; i++) {
        writer.size = NOTES_AT + i * NOTE_SLOT;
        wire_put(&writer, minimate_note_labels[i], strlen(minimate_note_labels[i]));
        writer.size = NOTES_AT + i * NOTE_SLOT + NOTE_LABEL_SIZE;
        wire_put(&writer, notes[i], strlen(notes[i]));
    }
    writer.size = NOTES_AT + MINIMATE_NOTES * NOTE_SLOT;
    wire_put(&writer, "Extended Notes", sizeof "Extended Notes");
    for (size_t i = 0; i < MINIMATE_GEOPHONES; i++) {
        writer.size = CHANNELS_AT + i * CHANNEL_SLOT;
        wire_put(&writer, minimate_channel_names[i], 4);
        writer.size = CHANNELS_AT + i * CHANNEL_SLOT + UNIT_AFTER_NAME - 10;
        minimate_put_float(&writer, SENSOR_CONSTANT);
        wire_put_be(&writer, 0, 2);
        minimate_put_float(&writer, 0.05F);
        wire_put(&writer, "in.", sizeof "in.");
        minimate_put_float(&writer, 1);
        wire_put(&writer, "/s", sizeof "/s");
    }
}

void memory_init(struct simulated_memory *memory, const char *serial)
{
    *memory = (struct simulated_memory){0};
    text_copy(memory->serial, sizeof memory->serial, serial);
    write_setup(memory->setup);
}

void memory_free(struct simulated_memory *memory)
{
    free(memory->records);
    buffer_free(&memory->bytes);
}

struct simulated_record *memory_add(struct simulated_memory *memory, const uint8_t *bytes,
                                    size_t size, int64_t start_s, int64_t stop_s)
{
    if (size > SIMULATED_MEMORY_BYTES - memory->used)
        return NULL;
    size_t stale = memory->bytes.size - memory->used;
    stale = stale < size ? stale : size;
    if (stale > 0)
        memcpy(memory->bytes.bytes + memory->used, bytes, stale);
    buffer_append(&memory->bytes, bytes + stale, size - stale);

    memory->records =
        xgrow(memory->records, &memory->capacity, memory->count + 1, sizeof *memory->records);
    struct simulated_record *record = &memory->records[memory->count++];
    *record =
        (struct simulated_record){.key = MINIMATE_FIRST_KEY + memory->used, .size = (uint32_t)size};
    memory->used += record->size;

    char level[32];
    text_format(level, sizeof level, "Geo: %.3f in/s",
                minimate_setup_read(memory->setup, sizeof memory->setup).geophones[0].trigger_in_s);
    struct wire_writer header = wire_writer(record->header, sizeof record->header);
    minimate_time_write(&header, minimate_time_at(start_s));
    minimate_time_write(&header, minimate_time_at(stop_s));
    wire_put_be(&header, 0, 4);
    wire_put(&header, memory->serial, strlen(memory->serial) + 1);
    wire_put(&header, level, strlen(level));
    return record;
}

const struct simulated_record *memory_add_event(struct simulated_memory *memory,
                                                struct blast_recipe recipe)
{
    struct minimate_setup setup = minimate_setup_read(memory->setup, sizeof memory->setup);
    struct buffer image = {0};
    struct blast_peaks peaks;
    recipe.key = MINIMATE_FIRST_KEY + memory->used;
    recipe.rate_hz = setup.sample_rate_hz;
    recipe.record_s =
        setup.record_time_s >= 1 && setup.record_time_s <= 100 ? setup.record_time_s : 0;
    recipe.setup = memory->setup;
    recipe.setup_size = sizeof memory->setup;
    blast_make(&recipe, &image, &peaks);
    struct simulated_record *record = memory_add(memory, image.bytes, image.size, recipe.time_s,
                                                 recipe.time_s + (int64_t)recipe.record_s);
    buffer_free(&image);
    if (!record)
        return NULL;
    struct minimate_summary summary = {.time = minimate_time_at(recipe.time_s),
                                       .vector_sum_in_s = peaks.vector_sum_in_s,
                                       .microphone_psi = peaks.air_psi};
    memcpy(summary.peak_in_s, peaks.ground_in_s, sizeof summary.peak_in_s);
    memcpy(summary.project, setup.notes[MINIMATE_PROJECT], sizeof summary.project);
    minimate_summary_write(record->summary, &summary);
    record->header_size = SIMULATED_EVENT_HEADER;
    return record;
}

const struct simulated_record *memory_add_log_entry(struct simulated_memory *memory,
                                                    int64_t start_s, int64_t stop_s)
{
    static const uint8_t blank[MINIMATE_LOG_SIZE];
    struct simulated_record *record = memory_add(memory, blank, sizeof blank, start_s, stop_s);
    if (!record)
        return NULL;
    record->header_size = SIMULATED_LOG_HEADER;
    record->is_log = true;
    return record;
}

void memory_erase(struct simulated_memory *memory)
{
    memory->count = memory->used = 0;
}

const struct simulated_record *memory_find(const struct simulated_memory *memory, uint32_t key)
{
    for (size_t i = 0; i < memory->count; i++)
        if (memory->records[i].key == key)
            return &memory->records[i];
    return NULL;
}

void memory_read(const struct simulated_memory *memory, uint32_t address, uint8_t *out, size_t size)
{
    struct wire_reader bytes =
        wire_at(wire_reader(memory->bytes.bytes, memory->bytes.size), address - MINIMATE_FIRST_KEY);
    for (size_t i = 0; i < size; i++)
        out[i] = wire_u8(&bytes);
}
