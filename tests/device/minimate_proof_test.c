/* What a MiniMate must show before it is erased or a task is called done, on a made-up clock. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/store/events.h"
#include "tests/support/world_minimate.h"

struct fixture {
    struct world *world;
    struct simulated_unit *unit;
    struct device *device;
};

static void place_unit(struct fixture *fixture, struct simulated_unit *unit)
{
    fixture->world->far_end = unit_far_end(unit);
    fixture->device = world_connect(&minimate_driver);
    unit_free(fixture->unit);
    fixture->unit = unit;
}

static int fixture_setup(void **state)
{
    struct fixture *fixture = xcalloc(1, sizeof *fixture);
    *state = fixture;
    fixture->world = world_open();
    place_unit(fixture, unit_new("BE11529", 1));
    return 0;
}

static int fixture_teardown(void **state)
{
    struct fixture *fixture = *state;
    world_close();
    unit_free(fixture->unit);
    free(fixture);
    return 0;
}

#define fixture_test(test) cmocka_unit_test_setup_teardown(test, fixture_setup, fixture_teardown)

static void assert_ends(const struct fixture *fixture, bool succeeded, const char *outcome)
{
    const struct task *task = fixture->device->task;
    world_run_until(task->kind == MINIMATE_IDLE);
    assert_contains(task->outcome.text, outcome);
    assert_int_equal(task->succeeded, succeeded);
}

static void assert_task(const struct fixture *fixture, enum minimate_task task, bool succeeded,
                        const char *outcome)
{
    assert_true(minimate_begin(fixture->device, task, NULL));
    assert_ends(fixture, succeeded, outcome);
}

static void assert_erase(const struct fixture *fixture, enum erase_override override,
                         bool succeeded, const char *outcome)
{
    assert_true(unit_begin_erase(fixture->device, override, NULL));
    assert_ends(fixture, succeeded, outcome);
}

static void assert_log(const char *expected)
{
    char log[ERROR_SIZE];
    assert_string_equal(world_log(log), expected);
}

static void assert_asks(const struct fixture *fixture, const char *words)
{
    struct erase_plan plan;
    assert_true(minimate_erase_plan(fixture->device, &plan, NULL));
    char *question = erase_question(&plan);
    assert_contains(question, words);
    free(question);
    erase_plan_free(&plan);
}

static struct stored_event stored(const struct fixture *fixture, int64_t id)
{
    struct stored_event event;
    assert_true(events_get(fixture->world->hub.app.store, id, &event, NULL));
    return event;
}

static bool has_first_image(const struct fixture *fixture)
{
    const struct wire_reader image = unit_record_bytes(fixture->unit, 0);
    return world_has_copy(image.next, image.left);
}

static uint64_t image_bytes(const struct fixture *fixture)
{
    return fixture->unit->memory.records[0].size + fixture->unit->memory.records[2].size;
}

static void the_second_read_is_made_once_and_only_for_an_erase(void **state)
{
    struct fixture *fixture = *state;
    const uint64_t once = image_bytes(fixture);
    assert_task(fixture, MINIMATE_DOWNLOAD, true, "Stored 2 events");
    assert_int_equal(fixture->unit->bytes_read, once);
    fixture->unit->quirks = QUIRK(UNIT_KEEPS_RECORDS) | QUIRK(UNIT_SMALL_PIECES);
    assert_erase(fixture, OVERRIDE_NONE, false, "3 still there");
    assert_int_equal(fixture->unit->bytes_read, 2 * once);

    fixture->unit->quirks = 0;
    fixture->device = world_connect(&minimate_driver);
    assert_task(fixture, MINIMATE_LIST, true, "0 new");
    assert_erase(fixture, OVERRIDE_NONE, true, "Erased 3 records");
    assert_int_equal(fixture->unit->bytes_read, 2 * once);
    assert_int_equal(fixture->unit->ignored, 0);
    assert_log("kept kept kept erased erased erased");
}

static void a_copy_that_an_older_decoder_entered_has_its_samples_checked(void **state)
{
    struct fixture *fixture = *state;
    assert_task(fixture, MINIMATE_DOWNLOAD, true, "Stored 2 events");
    assert_true(
        store_run(fixture->world->hub.app.store, "UPDATE blast_event SET edition = 0", NULL, NULL));
    fixture->device = world_connect(&minimate_driver);
    assert_task(fixture, MINIMATE_LIST, true, "0 new");
    assert_true(minimate_unit(fixture->device)->records[0].samples_match);
}

static void keep_note(void *notes, const struct erasure *erasure)
{
    buffer_printf(notes, "%s|", erasure->note);
}

static bool note_large_pieces(struct simulated_unit *unit, const struct minimate_frame *request)
{
    *(unsigned *)unit->meddler +=
        request->command == MINIMATE_READ_MEMORY && request->length == 0x400;
    return false;
}

static void samples_that_do_not_match_are_read_in_both_sizes_and_that_is_said(void **state)
{
    struct fixture *fixture = *state;
    struct buffer notes = {0};
    unsigned large_pieces = 0;
    unit_set_quirks(fixture->unit, QUIRK(UNIT_OTHER_CODEC));
    fixture->unit->meddle = note_large_pieces;
    fixture->unit->meddler = &large_pieces;
    const unsigned expected = fixture->unit->memory.records[0].size / 0x400;
    assert_task(fixture, MINIMATE_DOWNLOAD, true, "Stored 2 events");
    assert_int_equal(large_pieces, 0);
    assert_asks(fixture, "For event 01110000 (2026-04-03 12:00:01), the samples do not match");
    assert_erase(fixture, OVERRIDE_NONE, true, "Erased 3 records");
    assert_int_equal(large_pieces, expected);
    assert_true(erasures_each(fixture->world->hub.app.store, keep_note, &notes, NULL));
    assert_contains(buffer_text(&notes), "in pieces of different sizes|||");
    buffer_free(&notes);
}

static void bytes_that_differ_with_the_size_of_piece_need_the_override(void **state)
{
    struct fixture *fixture = *state;
    fixture->unit->quirks = QUIRK(UNIT_ASTRAY_PIECE);
    assert_task(fixture, MINIMATE_DOWNLOAD, true, "Stored 2 events");
    assert_erase(fixture, OVERRIDE_NAMED, false, "differ with the size of the pieces");
    assert_asks(fixture, "LOST FOR GOOD");
    assert_erase(fixture, OVERRIDE_NAMED, true, "Erased 3 records");
}

static void a_misread_is_settled_and_the_true_bytes_are_kept_beside_it(void **state)
{
    struct fixture *fixture = *state;
    uint8_t *byte = &fixture->unit->memory.bytes.bytes[fixture->unit->memory.records[0].size - 100];
    *byte ^= 1;
    assert_task(fixture, MINIMATE_DOWNLOAD, true, "Stored 2 events");
    const struct stored_event misread = stored(fixture, 1);
    *byte ^= 1;
    fixture->unit->quirks = QUIRK(UNIT_KEEPS_RECORDS);
    assert_erase(fixture, OVERRIDE_NONE, false, "kept beside it");
    assert_true(has_first_image(fixture));
    assert_string_equal(stored(fixture, 1).file_sha256, misread.file_sha256);
    assert_int_equal(stored(fixture, 1).proof, EVENT_CONTRADICTED);
    assert_int_equal(stored(fixture, 3).twin_of, 1);
    assert_int_equal(minimate_unit(fixture->device)->records[0].stored_id, 3);
}

static void a_proof_does_not_outlive_the_erase(void **state)
{
    struct fixture *fixture = *state;
    assert_task(fixture, MINIMATE_DOWNLOAD, true, "Stored 2 events");
    assert_erase(fixture, OVERRIDE_NONE, true, "Erased 3 records");
    place_unit(fixture, unit_new("BE11529", 1));
    fixture->unit->memory.bytes.bytes[fixture->unit->memory.records[0].size - 100] ^= 1;
    const struct wire_reader image = unit_record_bytes(fixture->unit, 0);
    assert_task(fixture, MINIMATE_DOWNLOAD, true, "Nothing new");
    assert_erase(fixture, OVERRIDE_NONE, true, "kept beside it");
    assert_true(world_has_copy(image.next, image.left));
    assert_int_equal(stored(fixture, 1).proof, EVENT_GONE);
}

static void a_short_list_gives_its_figures_and_needs_the_override(void **state)
{
    struct fixture *fixture = *state;
    const struct simulated_memory *memory = &fixture->unit->memory;
    char figures[ERROR_SIZE];
    text_format(figures, sizeof figures, "has %u bytes in use, but its list adds up to %u",
                memory->used, memory->used - memory->records[0].size);
    fixture->unit->quirks = QUIRK(UNIT_SKIPS_FIRST);
    assert_task(fixture, MINIMATE_IDENTIFY, false, figures);
    assert_task(fixture, MINIMATE_DOWNLOAD, false, figures);
    assert_asks(fixture, figures);
    assert_erase(fixture, OVERRIDE_NONE, false, figures);
    assert_int_equal(fixture->unit->requests[MINIMATE_BEGIN_ERASE], 0);
    assert_erase(fixture, OVERRIDE_NAMED, true,
                 "Erased 2 records from MiniMate BE11529, and whatever");
    assert_log("erased erased erased");
}

static bool lose_setups(struct simulated_unit *unit, const struct minimate_frame *request)
{
    (void)unit;
    return request->command == MINIMATE_READ_SETUP;
}

static void a_monitoring_unit_whose_mode_is_not_known_is_not_erased(void **state)
{
    struct fixture *fixture = *state;
    fixture->unit->is_monitoring = true;
    assert_task(fixture, MINIMATE_DOWNLOAD, true, "Stored");
    fixture->unit->meddle = lose_setups;
    assert_erase(fixture, OVERRIDE_ANY, false, "Nothing was erased: no answer to 1A");
    fixture->unit->meddle = NULL;
    fixture->unit->memory.setup[SIMULATED_MODE_AT] = 7;
    assert_erase(fixture, OVERRIDE_ANY, false, "a mode that is not known");
    assert_int_equal(fixture->unit->requests[MINIMATE_BEGIN_ERASE], 0);
}

static void the_override_tries_an_unreadable_event_again_first(void **state)
{
    struct fixture *fixture = *state;
    const struct wire_reader image = unit_record_bytes(fixture->unit, 0);
    fixture->unit->quirks = QUIRK(UNIT_REFUSES_EVENT);
    assert_task(fixture, MINIMATE_DOWNLOAD, false, "stops answering");
    assert_erase(fixture, OVERRIDE_NONE, false, "--destroy-unreadable");
    fixture->unit->quirks = 0;
    assert_erase(fixture, OVERRIDE_NAMED, true, "Erased 3 records");
    assert_true(world_has_copy(image.next, image.left));
}

static void lose_long_replies(void *context, const uint8_t *bytes, size_t size)
{
    if (size < 400)
        world_reply(context, bytes, size);
}

static void cut_long_replies(void *context, const uint8_t *bytes, size_t size)
{
    world_reply(context, bytes, size < 400 || bytes[6] != 0xFF - MINIMATE_READ_MEMORY ? size : 400);
}

static void a_weak_link_makes_nothing_unreadable(void **state)
{
    struct fixture *fixture = *state;
    assert_true(settings_set(fixture->world->hub.app.settings, "destroy-unreadable", "yes",
                             SOURCE_USER, NULL));
    fixture->unit->send = lose_long_replies;
    assert_task(fixture, MINIMATE_DOWNLOAD, false, "the link does not carry long replies");
    assert_erase(fixture, OVERRIDE_ANY, false, "has no verified copy");
    fixture->unit->send = cut_long_replies;
    assert_task(fixture, MINIMATE_DOWNLOAD, false, "the link keeps failing");
    assert_erase(fixture, OVERRIDE_ANY, false, "has no verified copy");

    /* Nor does an earlier refusal count, if the link fails when the override tries again. */
    fixture->unit->send = world_reply;
    fixture->unit->quirks = QUIRK(UNIT_REFUSES_EVENT);
    assert_task(fixture, MINIMATE_DOWNLOAD, false, "stops answering");
    fixture->unit->send = lose_long_replies;
    assert_erase(fixture, OVERRIDE_ANY, false, "could not be read again");
    assert_int_equal(fixture->unit->requests[MINIMATE_BEGIN_ERASE], 0);
}

static void a_later_list_of_the_same_unit_settles_the_log(void **state)
{
    struct fixture *fixture = *state;
    struct simulated_unit *other = unit_new("BE18003", 2);
    memory_erase(&other->memory);
    assert_task(fixture, MINIMATE_DOWNLOAD, true, "Stored");
    assert_true(unit_begin_erase(fixture->device, OVERRIDE_NONE, NULL));
    world_run_until(fixture->unit->memory.count == 0);
    fixture->world->is_unplugged = true;
    assert_ends(fixture, false, "could not be confirmed");
    assert_int_equal(record_list_count(&fixture->device->task->erased, ERASURE_UNCONFIRMED), 3);

    fixture->world->is_unplugged = false;
    place_unit(fixture, other);
    assert_task(fixture, MINIMATE_LIST, true, "0 records");
    assert_log("unconfirmed unconfirmed unconfirmed");
    place_unit(fixture, unit_new("BE11529", 3));
    assert_task(fixture, MINIMATE_LIST, true, "3 records");
    assert_log("erased erased erased");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        fixture_test(the_second_read_is_made_once_and_only_for_an_erase),
        fixture_test(a_copy_that_an_older_decoder_entered_has_its_samples_checked),
        fixture_test(samples_that_do_not_match_are_read_in_both_sizes_and_that_is_said),
        fixture_test(bytes_that_differ_with_the_size_of_piece_need_the_override),
        fixture_test(a_misread_is_settled_and_the_true_bytes_are_kept_beside_it),
        fixture_test(a_proof_does_not_outlive_the_erase),
        fixture_test(a_short_list_gives_its_figures_and_needs_the_override),
        fixture_test(a_monitoring_unit_whose_mode_is_not_known_is_not_erased),
        fixture_test(the_override_tries_an_unreadable_event_again_first),
        fixture_test(a_weak_link_makes_nothing_unreadable),
        fixture_test(a_later_list_of_the_same_unit_settles_the_log),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
