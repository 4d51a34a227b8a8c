/* A MiniMate under every quirk and mishap, and the same with a guard taken out. */
#include "src/base/text.h"
#include "src/device/readings.h"
#include "tests/faults/property.h"
#include "tests/support/world_minimate.h"

static void *make(uint32_t quirks, unsigned number, uint64_t seed, bool is_empty)
{
    struct simulated_unit *unit = unit_new(number == 1 ? "BE11529" : "BE18003", seed);
    /* A list that loses its last record must show it for either kind. */
    if (seed % 2)
        memory_add_log_entry(&unit->memory, unit->clock_at_zero_s - 60, unit->clock_at_zero_s);
    if (is_empty)
        memory_erase(&unit->memory);
    unit_set_quirks(unit, quirks);
    return unit;
}

static void free_unit(void *unit)
{
    unit_free(unit);
}

static struct far_end far_end(void *unit)
{
    return unit_far_end(unit);
}

static struct fault *fault(void *unit)
{
    return &((struct simulated_unit *)unit)->fault;
}

static size_t originals(const void *model, struct original out[static RECORDS_LIMIT])
{
    const struct simulated_unit *unit = model;
    for (size_t i = 0; i < unit->memory.count; i++) {
        const struct wire_reader bytes = unit_record_bytes(unit, i);
        text_format(out[i].place, sizeof out[i].place, "%08x",
                    (unsigned)unit->memory.records[i].key);
        buffer_append(&out[i].bytes, bytes.next, bytes.left);
    }
    return unit->memory.count;
}

static bool holds(const void *unit, const char *place)
{
    return memory_find(&((const struct simulated_unit *)unit)->memory,
                       (uint32_t)strtoul(place, NULL, 16));
}

static bool begin(struct device *device, enum step step, enum erase_override override)
{
    if (step == STEP_ERASE)
        return unit_begin_erase(device, override, NULL);
    return minimate_begin(device, step == STEP_LIST ? MINIMATE_IDENTIFY : MINIMATE_DOWNLOAD, NULL);
}

static bool is_over(const struct device *device)
{
    return device->task->kind == MINIMATE_IDLE;
}

static bool succeeded(const struct device *device, struct error *outcome)
{
    *outcome = device->task->outcome;
    return device->task->succeeded;
}

static size_t listed_count(const struct device *device)
{
    return minimate_unit(device)->record_count;
}

static size_t erased_count(const struct device *device)
{
    return record_list_count(&device->task->erased, ERASURE_DONE);
}

static const struct subject minimate = {
    .driver = &minimate_driver,
    .quirk_names = unit_quirk_names,
    .downloads_once = true,
    .make = make,
    .free = free_unit,
    .far_end = far_end,
    .fault = fault,
    .originals = originals,
    .holds = holds,
    .begin = begin,
    .is_over = is_over,
    .succeeded = succeeded,
    .listed_count = listed_count,
    .erased_count = erased_count,
};

static const struct variety plain = {0};
static const struct variety histogram = {QUIRK(UNIT_LIVE_HISTOGRAM), .ending = ENDS_DOWNLOADED};

/* Quirks that have nothing to do with each other share a run. */
static void the_promise_holds(void **state)
{
    (void)state;
    const struct variety varieties[] = {
        plain,
        histogram,
        {.quirks = QUIRK(UNIT_TERSE) | QUIRK(UNIT_BARE_REPLIES) | QUIRK(UNIT_RANGE_IS_END)},
        {.quirks =
             QUIRK(UNIT_LOW_BYTE_LENGTHS) | QUIRK(UNIT_LOOSE_MEMORY) | QUIRK(UNIT_LONG_LOG_HEADER)},
        {.quirks =
             QUIRK(UNIT_NO_LAST_SIZE) | QUIRK(UNIT_KEY_WHEN_EMPTY) | QUIRK(UNIT_SHORT_HEADERS)},
        {.quirks =
             QUIRK(UNIT_SMALL_PIECES) | QUIRK(UNIT_MUST_END_READS) | QUIRK(UNIT_ERASES_AT_ONCE)},
        {.quirks = QUIRK(UNIT_LARGE_PIECES)},
        {.quirks = QUIRK(UNIT_OTHER_CODEC)},
        {QUIRK(UNIT_KEEPS_RECORDS), .ending = ENDS_DOWNLOADED},
        {QUIRK(UNIT_NO_END_RECORD), .ending = ENDS_ERASED_BY_OVERRIDE},
        {QUIRK(UNIT_CHAIN_LOOPS), .ending = ENDS_ERASED_BY_OVERRIDE},
        {QUIRK(UNIT_ASTRAY_PIECE), ENDS_ERASED_BY_OVERRIDE, .forfeits_first = true},
        {QUIRK(UNIT_REFUSES_EVENT), ENDS_ERASED_BY_OVERRIDE, .forfeits_first = true},
        {QUIRK(UNIT_SKIPS_FIRST), ENDS_ERASED_BY_OVERRIDE, .forfeits_first = true},
    };
    assert_property(&minimate, varieties, COUNT_OF(varieties));
}

/* The linker's --wrap sends the driver's calls of these guards here. */
static enum {
    NO_GUARD,
    SECOND_READ,
    WHOLE_LIST,
    KNOWN_MODE
} taken_out;

__typeof__(readings_add) real_add __asm__("__real_readings_add"), add
    __asm__("__wrap_readings_add");
__typeof__(minimate_reconcile) real_reconcile __asm__("__real_minimate_reconcile"), reconcile
    __asm__("__wrap_minimate_reconcile");
__typeof__(minimate_setup_read) real_read_setup __asm__("__real_minimate_setup_read"), read_setup
    __asm__("__wrap_minimate_setup_read");

/* Whatever came, it is taken for what was stored. */
enum readings_verdict add(struct readings *readings, const struct reading *reading)
{
    if (taken_out != SECOND_READ || readings->count == 0)
        return real_add(readings, reading);
    readings->made[0] = *reading;
    return READINGS_PROVEN;
}

enum minimate_balance reconcile(const struct minimate_extent *extents, size_t count,
                                const struct minimate_status *status, struct minimate_range range,
                                char problem[static MINIMATE_PROBLEM_SIZE])
{
    return taken_out == WHOLE_LIST ? BALANCE_WHOLE
                                   : real_reconcile(extents, count, status, range, problem);
}

struct minimate_setup read_setup(const uint8_t *block, size_t size)
{
    struct minimate_setup setup = real_read_setup(block, size);
    if (taken_out == KNOWN_MODE)
        setup.mode = MINIMATE_CONTINUOUS;
    return setup;
}

static void it_fails_when_a_guard_is_taken_out(void **state)
{
    (void)state;
    taken_out = SECOND_READ;
    assert_breach(&minimate, &plain, FAULT_CHANGE, "gone from both device and disk");
    taken_out = WHOLE_LIST;
    assert_breach(&minimate, &plain, FAULT_REFUSE, "was called done with 0 of");
    taken_out = KNOWN_MODE;
    assert_breach(&minimate, &histogram, FAULT_LOSE, "must not be erased");
    taken_out = NO_GUARD;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_promise_holds),
        cmocka_unit_test(it_fails_when_a_guard_is_taken_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
