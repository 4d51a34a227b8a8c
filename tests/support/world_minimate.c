#include "tests/support/world_minimate.h"

#define NOON_S INT64_C(1775217600)

struct simulated_unit *unit_new(const char *serial, uint64_t seed)
{
    struct simulated_unit *unit = xcalloc(1, sizeof *unit);
    struct simulated_memory *memory = &unit->memory;
    const int64_t time_s = NOON_S + (int64_t)(seed % 1000);
    unit_init(unit, serial);
    unit->clock_at_zero_s = NOON_S + 86400;
    unit->send = world_reply;
    unit->hang_up = world_hang_up;
    assert_null(
        minimate_setup_put_number(memory->setup, sizeof memory->setup, MINIMATE_RECORD_TIME, 1));
    memory_add_event(memory,
                     (struct blast_recipe){.seed = seed, .time_s = time_s, .ppv_in_s = 0.1});
    memory_add_log_entry(memory, time_s - 600, time_s + 600);
    memory_add_event(
        memory, (struct blast_recipe){
                    .seed = seed, .kind = BLAST_HISTOGRAM, .time_s = time_s + 900, .intervals = 2});
    return unit;
}

void unit_free(struct simulated_unit *unit)
{
    if (unit)
        memory_free(&unit->memory);
    free(unit);
}

static void connect_unit(void *unit, int64_t now_us)
{
    (void)now_us;
    unit_connect(unit);
}

static void feed_unit(void *unit, const uint8_t *bytes, size_t size, int64_t now_us)
{
    unit_receive(unit, bytes, size, now_us);
}

struct far_end unit_far_end(struct simulated_unit *unit)
{
    return (struct far_end){.state = unit, .connect = connect_unit, .receive = feed_unit};
}

struct wire_reader unit_record_bytes(const struct simulated_unit *unit, size_t index)
{
    const struct simulated_record *record = &unit->memory.records[index];
    return record->is_log
               ? wire_reader(record->header, record->header_size)
               : wire_reader(unit->memory.bytes.bytes + (record->key - MINIMATE_FIRST_KEY),
                             record->size);
}

bool unit_begin_erase(struct device *device, enum erase_override override, struct error *error)
{
    struct erase_plan plan;
    if (!minimate_erase_plan(device, &plan, error))
        return false;
    plan.override = override;
    assert_true(minimate_erase(device, &plan, NULL));
    return true;
}
