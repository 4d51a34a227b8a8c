/* A MyChron under every quirk and mishap, and the same with a guard taken out. */
#include "src/base/text.h"
#include "src/device/erase_log.h"
#include "src/device/readings.h"
#include "tests/faults/property.h"
#include "tests/support/world_mychron.h"

static void *make(uint32_t quirks, unsigned number, uint64_t seed, bool is_empty)
{
    (void)seed;
    struct mychron_logger *logger = logger_new(number);
    logger->quirks = quirks;
    if (is_empty)
        mychron_memory_free(&logger->memory);
    return logger;
}

static void free_logger(void *logger)
{
    logger_free(logger);
}

static struct far_end far_end(void *logger)
{
    return logger_far_end(logger);
}

static struct fault *fault(void *logger)
{
    return &((struct mychron_logger *)logger)->fault;
}

static size_t originals(const void *logger, struct original out[static RECORDS_LIMIT])
{
    const struct mychron_memory *memory = &((const struct mychron_logger *)logger)->memory;
    for (size_t i = 0; i < memory->count; i++) {
        text_copy(out[i].place, sizeof out[i].place, memory->files[i].row.name);
        assert_true(mychron_memory_read(memory, out[i].place, &out[i].bytes));
    }
    return memory->count;
}

static bool holds(const void *logger, const char *place)
{
    struct buffer bytes = {0};
    const bool is_there =
        mychron_memory_read(&((const struct mychron_logger *)logger)->memory, place, &bytes);
    buffer_free(&bytes);
    return is_there;
}

static size_t listed_count(const struct device *device)
{
    return mychron_catalog(device)->entries.listed_count;
}

static bool begin(struct device *device, enum step step, enum erase_override override)
{
    const char *names[RECORDS_LIMIT + 1] = {0};
    if (step != STEP_ERASE)
        return step == STEP_LIST ? mychron_refresh(device, NULL)
                                 : mychron_download(device, NULL, 0, NULL);
    for (size_t i = 0; i < listed_count(device) && i < RECORDS_LIMIT; i++)
        names[i] = mychron_catalog(device)->entries.listed[i]->recording.name;
    return logger_begin_erase(device, names, override, NULL);
}

static bool is_over(const struct device *device)
{
    return device->task->kind == MYCHRON_IDLE;
}

static bool succeeded(const struct device *device, struct error *outcome)
{
    *outcome = device->task->outcome;
    return device->task->succeeded;
}

static size_t erased_count(const struct device *device)
{
    return record_list_count(&device->task->erased, ERASURE_DONE);
}

static const struct subject mychron = {
    .driver = &mychron_driver,
    .quirk_names = logger_quirk_names,
    .make = make,
    .free = free_logger,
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
static const struct variety nameless = {QUIRK(LOGGER_NO_SERIAL), .may_stay_unconfirmed = true};
static const struct variety keeper = {QUIRK(LOGGER_KEEPS_FILES), .ending = ENDS_DOWNLOADED};

#define SEQUENCE (QUIRK(LOGGER_WANTS_TIME) | QUIRK(LOGGER_WANTS_LIVE_END))

/* Quirks that have nothing to do with each other share a run. */
static void the_promise_holds(void **state)
{
    (void)state;
    const struct variety varieties[] = {
        plain,
        nameless,
        keeper,
        {.quirks = QUIRK(LOGGER_OTHER_HELLO) | QUIRK(LOGGER_OLD_LIST) | QUIRK(LOGGER_COMMAS) |
                   QUIRK(LOGGER_NEEDS_KEEPALIVE)},
        {.quirks = QUIRK(LOGGER_LEFTOVER) | QUIRK(LOGGER_PADS_CHUNK)},
        {.quirks = QUIRK(LOGGER_NO_PATH_ECHO) | QUIRK(LOGGER_STALE_ROWS)},
        {.quirks = QUIRK(LOGGER_WANTS_TIME) | QUIRK(LOGGER_IGNORES_LIVE_END)},
        {.quirks = QUIRK(LOGGER_WANTS_LIVE_END) | QUIRK(LOGGER_RESTARTS)},
        {.quirks = SEQUENCE | QUIRK(LOGGER_NO_SEEK)},
        {.quirks = SEQUENCE | QUIRK(LOGGER_BLANK_REFUSAL) | QUIRK(LOGGER_FRESH_READS) |
                   QUIRK(LOGGER_UNASKED_CHUNK)},
        {.quirks = QUIRK(LOGGER_EMPTY_IS_ERROR) | QUIRK(LOGGER_FALSE_RESUME)},
        {.quirks = QUIRK(LOGGER_EMPTY_IS_BLANK) | QUIRK(LOGGER_FRESH_READS)},
        {.quirks = QUIRK(LOGGER_UNASKED_CHUNK)},
        {QUIRK(LOGGER_NO_SERIAL) | QUIRK(LOGGER_EMPTY_IS_ERROR), .may_stay_unconfirmed = true},
        {QUIRK(LOGGER_REFUSES_FILE), ENDS_ERASED_BY_OVERRIDE, .forfeits_first = true},
        {QUIRK(LOGGER_LOCKED), .ending = ENDS_DOWNLOADED},
        {QUIRK(LOGGER_BUSY), .ending = ENDS_REFUSED},
        {QUIRK(LOGGER_PASSWORD), .ending = ENDS_REFUSED},
    };
    assert_property(&mychron, varieties, COUNT_OF(varieties));
}

/* The linker's --wrap sends the driver's calls of these guards here. */
static enum {
    NO_GUARD,
    SECOND_READ,
    ERROR_IS_NO_LIST,
    SAME_DEVICE
} taken_out;

__typeof__(readings_add) real_add __asm__("__real_readings_add"), add
    __asm__("__wrap_readings_add");
__typeof__(mychron_list_shape) real_shape __asm__("__real_mychron_list_shape"), shape
    __asm__("__wrap_mychron_list_shape");
__typeof__(erase_log_settle) real_settle __asm__("__real_erase_log_settle"), settle
    __asm__("__wrap_erase_log_settle");

enum readings_verdict add(struct readings *readings, const struct reading *reading)
{
    return taken_out == SECOND_READ ? READINGS_PROVEN : real_add(readings, reading);
}

enum mychron_list_shape shape(const uint8_t *bytes, size_t size)
{
    return taken_out == ERROR_IS_NO_LIST && size == 0 ? MYCHRON_LIST_HEADING
                                                      : real_shape(bytes, size);
}

bool settle(struct store *store, struct record_list *list, const struct own_erase *own,
            struct error *error)
{
    if (taken_out != SAME_DEVICE || !own)
        return real_settle(store, list, own, error);
    return real_settle(store, list, &(struct own_erase){own->records, own->first_id, true}, error);
}

static void it_fails_when_a_guard_is_taken_out(void **state)
{
    (void)state;
    const struct variety blank = {.quirks = SEQUENCE | QUIRK(LOGGER_BLANK_REFUSAL)};
    taken_out = SECOND_READ;
    assert_breach(&mychron, &plain, FAULT_CHANGE, "called done without");
    taken_out = ERROR_IS_NO_LIST;
    assert_breach(&mychron, &blank, FAULT_LOSE, "was called done with 0 of");
    taken_out = SAME_DEVICE;
    assert_breach(&mychron, &nameless, MISHAP_EMPTY_DEVICE, "the log wrongly has");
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
