/* Downloads from a simulated MyChron, over a line that fails in every way. */
#include "src/base/text.h"
#include "src/sim/kart_outing.h"
#include "tests/support/mychron_fixture.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    CHUNK = 65472
};

static uint64_t bytes_in(const struct mychron_fixture *kart)
{
    return link_status(kart->device->link)->bytes_in;
}

/* Starts to download all that is new, and stops with the first file a third through. */
static void start_slowly(const struct mychron_fixture *kart)
{
    const struct progress *progress = &kart->task->progress;
    kart->logger->chunk_size = 1000;
    assert_true(mychron_download(kart->device, NULL, 0, NULL));
    rig_run_until(kart->rig, progress->done_bytes >= 30000);
}

static void markers_exact_multiples_and_large_files_come_out_exact(void **state)
{
    static const size_t sizes[] = {100, CHUNK, 2 * CHUNK, CHUNK + 60, CHUNK + 4, 6500000};
    struct mychron_fixture kart = fixture_open(*state);
    char name[MYCHRON_NAME_SIZE];
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        fixture_add(&kart, text_format(name, sizeof name, "a_%zu.hrz", i), sizes[i], i);
    assert_true(fixture_download(&kart, NULL));
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        assert_copied(&kart, text_format(name, sizeof name, "a_%zu.hrz", i));
    assert_true(bytes_in(&kart) < 7000000);
    assert_int_equal(kart.catalog->entries.new_count, 0);

    assert_true(fixture_download(&kart, NULL));
    assert_string_equal(kart.task->outcome.text, "Nothing new to download");
    assert_int_equal(count_library_files(kart.rig->hub.app.store), COUNT_OF(sizes));
}

static void a_bad_line_is_survived(void **state)
{
    rig_set(*state, "corrupt", "0.1");
    rig_set(*state, "split", "yes");
    rig_set(*state, "stall", "0.1");
    rig_set(*state, "stall-for", "0.05");
    rig_set(*state, "chunk-size", "32704");
    rig_set(*state, "logger-quirk", "leftover");
    struct mychron_fixture kart = fixture_open(*state);
    fixture_add(&kart, "a.xrz", 900000, 1);
    assert_true(fixture_download(&kart, NULL));
    assert_copied(&kart, "a.xrz");
    assert_true(kart.device->rejected > 0);
    assert_null(strstr(buffer_text(&kart.rig->notices), "baud"));
}

static void a_drop_is_resumed_or_begun_again(void **state)
{
    static const struct {
        const char *name;
        enum logger_quirk quirk;
        uint64_t fewest_bytes, most_bytes;
    } cases[] = {{"a.xrz", LOGGER_PLAIN, 100000, 110000},
                 {"b.xrz", LOGGER_RESTARTS, 130000, 150000},
                 {"c.xrz", LOGGER_FALSE_RESUME, 200000, 220000}};
    struct mychron_fixture kart = fixture_open(*state);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const uint64_t before = bytes_in(&kart);
        kart.logger->quirks = QUIRK(cases[i].quirk);
        fixture_add(&kart, cases[i].name, 100000, i);
        start_slowly(&kart);
        sim_hang_up(kart.rig->sim);
        assert_true(fixture_finish(&kart));
        assert_copied(&kart, cases[i].name);
        assert_in_range(bytes_in(&kart) - before, cases[i].fewest_bytes, cases[i].most_bytes);
    }
}

static void a_file_that_changed_during_a_drop_is_not_resumed(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    fixture_add(&kart, "a.xrz", 100000, 1);
    start_slowly(&kart);
    strcpy(kart.logger->memory.files[0].row.start, "2026-03-01T10:00:00");
    sim_hang_up(kart.rig->sim);
    assert_false(fixture_finish(&kart));
    assert_contains(kart.task->outcome.text, "has changed on the logger");
    assert_int_equal(count_library_files(kart.rig->hub.app.store), 0);
}

static void files_without_a_good_checksum_are_read_twice(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    struct mychron_memory *memory = &kart.logger->memory;
    struct buffer plain = {0}, packed = {0};
    kart_outing_write(&plain, &(struct kart_outing){.laps = 2});
    kart_outing_write(&packed, &(struct kart_outing){.laps = 2, .compressed = true});
    mychron_memory_add(memory, "plain.xrk", plain.bytes, plain.size);
    mychron_memory_add(memory, "cut.xrz", packed.bytes, packed.size / 2);
    mychron_memory_add(memory, "empty.xrz", packed.bytes, 0);
    assert_true(fixture_download(&kart, NULL));
    assert_true(bytes_in(&kart) > 2 * (plain.size + packed.size / 2));
    assert_copied(&kart, "plain.xrk");
    assert_copied(&kart, "cut.xrz");
    assert_copied(&kart, "empty.xrz");
    assert_string_equal(recording_status(fixture_recording(&kart, "plain.xrk")), "downloaded");
    assert_string_equal(recording_status(fixture_recording(&kart, "cut.xrz")), "cut short");
    buffer_free(&plain);
    buffer_free(&packed);
}

static void a_damaged_file_is_kept_once_but_never_verified(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    struct buffer *bytes = fixture_add(&kart, "a.xrz", 5000, 1);
    bytes->bytes[2500] ^= 1;
    for (int attempt = 0; attempt < 2; attempt++) {
        assert_false(fixture_download(&kart, NULL));
        assert_contains(kart.task->outcome.text, "damaged on the logger");
        assert_false(recording_is_verified(fixture_recording(&kart, "a.xrz")));
        assert_file_holds(fixture_recording(&kart, "a.xrz")->copy.path, bytes);
        assert_int_equal(count_library_files(kart.rig->hub.app.store), 1);
    }
    bytes->bytes[2500] ^= 1;
    assert_true(fixture_download(&kart, NULL));
    assert_copied(&kart, "a.xrz");
}

static void reads_that_never_agree_leave_no_file(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    struct buffer *bytes = fixture_add(&kart, "a.xrz", 5000, 1);
    kart.logger->memory.files[0].row.size = (uint32_t)(bytes->size = 4000);
    assert_true(mychron_download(kart.device, NULL, 0, NULL));
    for (uint32_t turn = 0; kart.task->kind != MYCHRON_IDLE; turn++) {
        memcpy(bytes->bytes + 2500, &turn, sizeof turn);
        rig_turn(kart.rig);
    }
    assert_contains(kart.task->outcome.text, "each read differs");
    assert_string_equal(recording_status(fixture_recording(&kart, "a.xrz")), "new");
    assert_int_equal(count_library_files(kart.rig->hub.app.store), 0);
}

static void bad_rows_and_bad_files_hold_up_no_others(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    fixture_add(&kart, "good.xrz", 500, 1);
    fixture_add(&kart, "../../evil\033[2J.xrz", 500, 2);
    fixture_add(&kart, "grows.xrz", 500, 3);
    fixture_add(&kart, "huge.xrz", 500, 4);
    struct mychron_file *files = kart.logger->memory.files;
    strcpy(files[0].row.driver, "Zo\xEB \033]0;x\a");
    strcpy(files[0].row.track, "N\xC3\xBCrburg");
    files[2].row.size = 400;
    files[3].row.size = 4000000000;
    assert_false(fixture_download(&kart, NULL));
    assert_copied(&kart, "good.xrz");
    assert_string_equal(fixture_recording(&kart, "good.xrz")->driver, "Zoë ?]0;x?");
    assert_string_equal(fixture_recording(&kart, "good.xrz")->track, "Nürburg");
    assert_contains(buffer_text(&kart.rig->notices), "skipped \"../../evil?[2J.xrz\"");
    assert_copied(&kart, "grows.xrz");
    assert_copied(&kart, "huge.xrz");
    assert_contains(kart.task->outcome.text,
                    "Downloaded 3 recordings; part of the list cannot be read");
    assert_int_equal(count_library_files(kart.rig->hub.app.store), 3);
}

static void a_recording_is_known_by_more_than_its_name(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    struct mychron_memory *memory = &kart.logger->memory;
    for (size_t change = 0; change < 5; change++) {
        mychron_memory_delete(memory, "a.xrz");
        fixture_add(&kart, "a.xrz", change < 1 ? 500 : 600, change);
        if (change >= 2)
            strcpy(memory->files[0].row.start, "2026-03-01T10:00:00");
        memory->files[0].row.laps = change >= 3;
        if (change == 4) {
            kart.logger->self.identity.serial++;
            assert_true(device_connect(kart.device, sim_link(kart.rig->sim), NULL));
        }
        assert_true(fixture_download(&kart, NULL));
        assert_copied(&kart, "a.xrz");
        assert_int_equal(kart.catalog->entries.count, change + 1);
        assert_int_equal(count_library_files(kart.rig->hub.app.store), change + 1);
    }
}

static void a_lost_or_spoilt_copy_is_fetched_again(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    fixture_add(&kart, "a.xrz", 500, 1);
    assert_true(fixture_download(&kart, NULL));
    assert_true(fixture_download(&kart, NAMES("a.xrz", "a.xrz")));
    assert_true(kart.results->fetch_count == 1 && kart.results->fetches[0].was_there);

    assert_int_equal(unlink(fixture_recording(&kart, "a.xrz")->copy.path), 0);
    assert_true(fixture_list(&kart));
    assert_int_equal(kart.catalog->entries.new_count, 1);
    assert_true(fixture_download(&kart, NULL));

    const char *path = fixture_recording(&kart, "a.xrz")->copy.path;
    const struct timespec later[] = {{0, UTIME_OMIT}, {time(NULL) + 2, 0}};
    assert_true(file_replace(path, (char[500]){0}, 500, NULL));
    assert_int_equal(utimensat(AT_FDCWD, path, later, 0), 0);
    assert_true(fixture_list(&kart));
    assert_false(recording_is_verified(fixture_recording(&kart, "a.xrz")));
    assert_true(fixture_download(&kart, NULL));
    assert_copied(&kart, "a.xrz");
    assert_int_equal(kart.catalog->entries.count, 1);
}

static void cancelling_leaves_nothing_and_the_next_download_works(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    fixture_add(&kart, "a.xrz", 100000, 1);
    fixture_add(&kart, "b.xrz", 100000, 2);
    start_slowly(&kart);
    assert_false(mychron_set_clock(kart.device, NULL));
    task_cancel(kart.device->task);
    assert_false(fixture_finish(&kart));
    assert_contains(kart.task->outcome.text, "2 cancelled");
    assert_int_equal(count_library_files(kart.rig->hub.app.store), 0);
    assert_true(fixture_download(&kart, NULL));
    assert_copied(&kart, "b.xrz");
}

static void a_full_disk_stops_the_download_and_says_so(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    struct rlimit usual;
    fixture_add(&kart, "a.xrz", 500, 1);
    fixture_add(&kart, "b.xrz", 900000, 2);
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){500000, usual.rlim_max}), 0);
    const bool ok = fixture_download(&kart, NULL);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_false(ok);
    assert_contains(kart.task->outcome.text, "recordings: ");
    assert_int_equal(kart.catalog->entries.new_count, 2);
    assert_int_equal(count_library_files(kart.rig->hub.app.store), 0);
}

static void a_file_that_a_kill_left_without_its_row_is_taken_up(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    fixture_add(&kart, "a.xrz", 500, 1);
    assert_true(fixture_download(&kart, NULL));
    assert_true(store_run(kart.rig->hub.app.store, "DELETE FROM recording", NULL, NULL));
    assert_true(fixture_download(&kart, NULL));
    assert_string_equal(kart.task->outcome.text, "Downloaded 1 recording");
    assert_copied(&kart, "a.xrz");
    assert_int_equal(count_library_files(kart.rig->hub.app.store), 1);
}

static void all_that_is_new_can_be_asked_for_during_a_named_download(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    fixture_add(&kart, "a.xrz", 500, 1);
    fixture_add(&kart, "b.xrz", 500, 2);
    assert_true(mychron_download(kart.device, NAMES("a.xrz"), 1, NULL));
    assert_true(fixture_download(&kart, NULL));
    assert_copied(&kart, "a.xrz");
    assert_copied(&kart, "b.xrz");
}

static void bytes_that_no_checksum_covers_are_read_twice(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    struct buffer tailed = awkward_file(5000, 1), headless = {0};
    buffer_append(&tailed, (char[5000]){0}, 5000);
    buffer_append(&headless, "\x78\x02", 2);
    kart_outing_write(&headless, &(struct kart_outing){.laps = 1});
    struct buffer *const files[] = {&tailed, &headless};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const uint64_t before = bytes_in(&kart);
        mychron_memory_add(&kart.logger->memory, i ? "b.xrz" : "a.xrz", files[i]->bytes,
                           files[i]->size);
        assert_true(fixture_download(&kart, NULL));
        assert_true(bytes_in(&kart) - before > 2 * files[i]->size);
        buffer_free(files[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(markers_exact_multiples_and_large_files_come_out_exact),
        rig_test(a_bad_line_is_survived),
        rig_test(a_drop_is_resumed_or_begun_again),
        rig_test(a_file_that_changed_during_a_drop_is_not_resumed),
        rig_test(files_without_a_good_checksum_are_read_twice),
        rig_test(a_damaged_file_is_kept_once_but_never_verified),
        rig_test(reads_that_never_agree_leave_no_file),
        rig_test(bad_rows_and_bad_files_hold_up_no_others),
        rig_test(a_recording_is_known_by_more_than_its_name),
        rig_test(a_lost_or_spoilt_copy_is_fetched_again),
        rig_test(cancelling_leaves_nothing_and_the_next_download_works),
        rig_test(a_file_that_a_kill_left_without_its_row_is_taken_up),
        rig_test(all_that_is_new_can_be_asked_for_during_a_named_download),
        rig_test(bytes_that_no_checksum_covers_are_read_twice),
        rig_test(a_full_disk_stops_the_download_and_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
