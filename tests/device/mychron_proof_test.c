/* What a MyChron must show before it is erased or a task is called done, on a made-up clock. */
#include "src/base/text.h"
#include "tests/support/world_mychron.h"
#include "ui/shell.h"

#define ALL NAMES("a_0003.xrz", "a_0002.xrz", "a_0001.xrz")

struct fixture {
    struct world *world;
    struct mychron_logger *logger, *other;
    struct device *device;
};

static int fixture_setup(void **state)
{
    struct fixture *fixture = xcalloc(1, sizeof *fixture);
    *state = fixture;
    fixture->world = world_open();
    fixture->logger = logger_new(1);
    fixture->other = logger_new(2);
    fixture->world->far_end = logger_far_end(fixture->logger);
    fixture->device = world_connect(&mychron_driver);
    return 0;
}

static int fixture_teardown(void **state)
{
    struct fixture *fixture = *state;
    world_close();
    logger_free(fixture->logger);
    logger_free(fixture->other);
    free(fixture);
    return 0;
}

#define fixture_test(test) cmocka_unit_test_setup_teardown(test, fixture_setup, fixture_teardown)

static void assert_ends(const struct fixture *fixture, bool succeeded, const char *outcome)
{
    const struct task *task = fixture->device->task;
    world_run_until(task->kind == MYCHRON_IDLE);
    assert_contains(task->outcome.text, outcome);
    assert_int_equal(task->succeeded, succeeded);
}

static void assert_list(const struct fixture *fixture, bool succeeded, const char *outcome)
{
    assert_true(mychron_refresh(fixture->device, NULL));
    assert_ends(fixture, succeeded, outcome);
}

static void assert_download(const struct fixture *fixture, bool succeeded, const char *outcome)
{
    assert_true(mychron_download(fixture->device, NULL, 0, NULL));
    assert_ends(fixture, succeeded, outcome);
}

static void assert_erase(const struct fixture *fixture, const char *const *names,
                         enum erase_override override, bool succeeded, const char *outcome)
{
    assert_true(logger_begin_erase(fixture->device, names, override, NULL));
    assert_ends(fixture, succeeded, outcome);
}

static void assert_log(const char *expected)
{
    char log[ERROR_SIZE];
    assert_string_equal(world_log(log), expected);
}

static const struct recording *listed(const struct fixture *fixture, const char *name)
{
    const struct kart_entry *entry = kart_catalog_named(mychron_catalog(fixture->device), name);
    assert_non_null(entry);
    return &entry->recording;
}

static bool has_copy(const struct buffer *bytes)
{
    return world_has_copy(bytes->bytes, bytes->size);
}

/* Behind its row. */
static struct buffer *replace_file(struct fixture *fixture, size_t index, size_t size,
                                   uint64_t seed)
{
    struct buffer *bytes = &fixture->logger->memory.files[index].bytes;
    buffer_free(bytes);
    *bytes = awkward_file(size, seed);
    return bytes;
}

static uint64_t bytes_in(const struct fixture *fixture)
{
    return link_status(fixture->device->link)->bytes_in;
}

static void a_whole_copy_is_proven_by_the_length_and_the_end(void **state)
{
    struct fixture *fixture = *state;
    replace_file(fixture, 0, 50000, 1);
    replace_file(fixture, 1, 50000, 2);
    assert_download(fixture, true, "Downloaded 3");
    uint64_t before = bytes_in(fixture);
    assert_erase(fixture, NAMES("a_0001.xrz"), OVERRIDE_NONE, true, "Erased 1");
    assert_in_range(bytes_in(fixture) - before, 1000, 10000);
    before = bytes_in(fixture);
    fixture->logger->quirks = QUIRK(LOGGER_NO_SEEK);
    assert_erase(fixture, NAMES("a_0002.xrz"), OVERRIDE_NONE, true, "Erased 1");
    assert_in_range(bytes_in(fixture) - before, 50000, 60000);
}

static void a_file_that_changed_behind_its_row_is_kept_beside_and_not_erased_yet(void **state)
{
    struct fixture *fixture = *state;
    static const size_t sizes[] = {2501, 9000, 1251, 2503};
    assert_download(fixture, true, "Downloaded 3");
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const char *name = i < 2 ? "a_0001.xrz" : "a_0003.xrz";
        struct recording earlier = recording_duplicate(listed(fixture, name));
        const struct buffer *bytes = replace_file(fixture, i < 2 ? 0 : 2, sizes[i], i);
        assert_erase(fixture, NAMES(name), OVERRIDE_ANY, false, "has changed on the device");
        assert_true(has_copy(bytes));
        assert_true(copy_check(&earlier.copy, NULL));
        assert_int_not_equal(listed(fixture, name)->id, earlier.id);
        free(earlier.copy.path);
    }
    assert_erase(fixture, ALL, OVERRIDE_NONE, true, "Erased 3");
    assert_int_equal(mychron_catalog(fixture->device)->entries.count, 7);
}

static void a_download_takes_up_what_grew_since_it_was_cut_short(void **state)
{
    struct fixture *fixture = *state;
    struct mychron_file *file = &fixture->logger->memory.files[2];
    file->row.size = file->bytes.size = 0;
    fixture->logger->quirks = QUIRK(LOGGER_FRESH_READS);
    assert_download(fixture, true, "1 cut short");
    assert_download(fixture, true, "Nothing new");
    const struct buffer *bytes = replace_file(fixture, 2, 4000, 1);
    assert_download(fixture, true, "1 changed and kept beside");
    assert_true(has_copy(bytes));

    /* Once the row catches up, the same bytes are not entered twice. */
    const int64_t id = listed(fixture, "a_0003.xrz")->id;
    file->row.size = 4000;
    assert_download(fixture, true, "Downloaded 1");
    assert_int_equal(listed(fixture, "a_0003.xrz")->id, id);
}

static void a_debug_log_is_verified_by_two_equal_reads(void **state)
{
    struct fixture *fixture = *state;
    static const char log[] = "30000 I: gps started\r\n30001 W: no fix\r\n";
    mychron_memory_add(&fixture->logger->memory, "log.xrz", (const uint8_t *)log, strlen(log));
    assert_download(fixture, true, "Downloaded 4");
    assert_download(fixture, true, "Nothing new");
    assert_erase(fixture, NAMES("log.xrz"), OVERRIDE_NONE, true, "Erased 1");
}

static void drop_at_chunks(void *context, const uint8_t *bytes, size_t size)
{
    if (size > 1000)
        world_hang_up(context);
    world_reply(context, bytes, size);
}

static void only_a_refusal_just_now_lets_the_override_destroy(void **state)
{
    struct fixture *fixture = *state;
    struct buffer original = awkward_file(2501, 101);
    fixture->logger->send = drop_at_chunks;
    assert_download(fixture, false, "3 failed");
    assert_int_equal(mychron_catalog(fixture->device)->entries.new_count, 3);

    fixture->logger->send = world_reply;
    fixture->logger->quirks = QUIRK(LOGGER_REFUSES_FILE);
    assert_download(fixture, false, "refuses to give it");
    assert_string_equal(recording_status(listed(fixture, "a_0001.xrz")), "unreadable");
    assert_erase(fixture, NAMES("a_0001.xrz"), OVERRIDE_NONE, false, "--destroy-unreadable");

    fixture->logger->send = drop_at_chunks;
    fixture->logger->quirks = 0;
    assert_erase(fixture, NAMES("a_0001.xrz"), OVERRIDE_ANY, false, "could not be read again");
    fixture->logger->send = world_reply;
    assert_erase(fixture, NAMES("a_0001.xrz"), OVERRIDE_NAMED, true, "Erased 1");
    assert_true(has_copy(&original));
    buffer_free(&original);
}

static void the_clock_is_written_only_when_no_other_way_gives_a_list(void **state)
{
    struct fixture *fixture = *state;
    for (enum fault_kind kind = FAULT_LOSE; kind < FAULT_KINDS; kind++) {
        fixture->logger->fault = (struct fault){.kind = kind, .at = 3};
        fixture->device = world_connect(&mychron_driver);
        assert_list(fixture, true, "");
    }
    fixture->logger->quirks = QUIRK(LOGGER_WANTS_LIVE_END);
    fixture->device = world_connect(&mychron_driver);
    assert_list(fixture, true, "");
    assert_false(fixture->logger->has_clock);

    fixture->logger->quirks |= QUIRK(LOGGER_WANTS_TIME) | QUIRK(LOGGER_BLANK_REFUSAL);
    fixture->device = world_connect(&mychron_driver);
    assert_true(settings_set(fixture->world->hub.app.settings, "keep-logger-clock", "yes",
                             SOURCE_USER, NULL));
    assert_download(fixture, false, "may be empty, and may want the time first");
    assert_false(fixture->logger->has_clock);
    assert_true(settings_set(fixture->world->hub.app.settings, "keep-logger-clock", NULL,
                             SOURCE_USER, NULL));
    assert_download(fixture, true, "Downloaded 3");
}

static void an_error_for_a_list_confirms_only_deletes_that_were_accepted(void **state)
{
    struct fixture *fixture = *state;
    fixture->logger->quirks = QUIRK(LOGGER_EMPTY_IS_ERROR);
    assert_download(fixture, true, "Downloaded 3");
    assert_erase(fixture, NAMES("a_0003.xrz", "a_0002.xrz"), OVERRIDE_NONE, true, "Erased 2");
    assert_false(fixture->logger->has_clock);

    fixture->logger->quirks |= QUIRK(LOGGER_LOCKED);
    assert_true(logger_begin_erase(fixture->device, NAMES("a_0001.xrz"), OVERRIDE_NONE, NULL));
    world_run_until(mychron_block_command(&fixture->logger->command) == MYCHRON_DELETE);
    fixture->logger->memory.count = 0;
    assert_ends(fixture, false, "could not be confirmed: the device gives no list");
    assert_list(fixture, true, "");
    assert_log("erased erased unconfirmed");
    fixture->logger->memory.count = 1;
    assert_list(fixture, true, "");
    assert_log("erased erased kept");

    fixture->logger->quirks = QUIRK(LOGGER_EMPTY_IS_ERROR);
    fixture->logger->has_clock = false;
    assert_erase(fixture, NAMES("a_0001.xrz"), OVERRIDE_NONE, true, "Erased 1");
    assert_false(fixture->logger->has_clock);
}

static void a_list_that_has_lost_more_than_was_erased_confirms_nothing(void **state)
{
    struct fixture *fixture = *state;
    assert_download(fixture, true, "Downloaded 3");
    assert_true(logger_begin_erase(fixture->device, NAMES("a_0001.xrz"), OVERRIDE_NONE, NULL));
    world_run_until(fixture->logger->memory.count == 2);
    fixture->logger->memory.count = 1;
    assert_ends(fixture, false, "lacks a_0003.xrz too");
    fixture->logger->memory.count = 2;
    assert_log("unconfirmed");
    assert_list(fixture, true, "");
    assert_log("erased");
}

static void without_serial_numbers_a_recording_that_stayed_shows_whose_list_it_is(void **state)
{
    struct fixture *fixture = *state;
    fixture->logger->quirks = fixture->other->quirks = QUIRK(LOGGER_NO_SERIAL);
    assert_download(fixture, true, "Downloaded 3");
    assert_true(logger_begin_erase(fixture->device, NAMES("a_0002.xrz"), OVERRIDE_NONE, NULL));
    world_run_until(fixture->logger->memory.count == 2);
    task_cancel(fixture->device->task);
    assert_ends(fixture, false, "could not be confirmed");

    mychron_memory_delete(&fixture->other->memory, "a_0002.xrz");
    fixture->world->far_end = logger_far_end(fixture->other);
    fixture->device = world_connect(&mychron_driver);
    assert_list(fixture, true, "");
    assert_log("unconfirmed");
    assert_false(mychron_was_erased(fixture->device, "a_0002.xrz"));

    fixture->world->far_end = logger_far_end(fixture->logger);
    fixture->device = world_connect(&mychron_driver);
    assert_download(fixture, true, "Nothing new");
    assert_log("erased");
    assert_true(mychron_was_erased(fixture->device, "a_0002.xrz"));
    assert_string_equal(
        recording_status(&mychron_catalog(fixture->device)->entries.items[1].recording), "erased");
}

static void another_kart_at_the_address_drops_the_list_and_is_dialled_until_it_answers(void **state)
{
    struct fixture *fixture = *state;
    fixture->world->hub.app.front_end = console_front_end;
    const struct kart_catalog *catalog = mychron_catalog(fixture->device);
    world_run_until(catalog->is_listed);
    fixture->other->deaf_us = INT64_MAX;
    world_hang_up(NULL);
    fixture->world->far_end = logger_far_end(fixture->other);
    world_run_until(mychron_logger(fixture->device)->identity.serial == 35000002);
    assert_false(catalog->is_listed);
    assert_int_equal(catalog->entries.listed_count, 0);
    world_run_until(fixture->world->now_us > 100 * US_PER_S);
    fixture->other->deaf_us = 0;
    world_run_until(catalog->is_listed);
    assert_int_equal(catalog->serial, 35000002);
    assert_in_range(fixture->world->now_us, 100 * US_PER_S, 170 * US_PER_S);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        fixture_test(a_whole_copy_is_proven_by_the_length_and_the_end),
        fixture_test(a_file_that_changed_behind_its_row_is_kept_beside_and_not_erased_yet),
        fixture_test(a_download_takes_up_what_grew_since_it_was_cut_short),
        fixture_test(a_debug_log_is_verified_by_two_equal_reads),
        fixture_test(only_a_refusal_just_now_lets_the_override_destroy),
        fixture_test(the_clock_is_written_only_when_no_other_way_gives_a_list),
        fixture_test(an_error_for_a_list_confirms_only_deletes_that_were_accepted),
        fixture_test(a_list_that_has_lost_more_than_was_erased_confirms_nothing),
        fixture_test(without_serial_numbers_a_recording_that_stayed_shows_whose_list_it_is),
        fixture_test(another_kart_at_the_address_drops_the_list_and_is_dialled_until_it_answers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
