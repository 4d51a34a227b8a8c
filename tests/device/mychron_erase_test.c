/* Erasing from a simulated MyChron: what the gate lets through, and what it must not. */
#include "tests/support/mychron_rig.h"

static struct paddock open_with_two_copies(struct rig *rig)
{
    struct paddock paddock = paddock_open(rig);
    paddock_add(&paddock, "a.xrz", 500, 1);
    paddock_add(&paddock, "b.xrz", 500, 2);
    assert_true(paddock_download(&paddock, NULL));
    return paddock;
}

static struct erase_plan plan_for(const struct paddock *paddock, const char *first,
                                  const char *second)
{
    struct erase_plan plan;
    assert_true(
        mychron_plan_erase(paddock->device, NAMES(first, second), second ? 2 : 1, &plan, NULL));
    return plan;
}

static void assert_ends(const struct paddock *paddock, struct erase_plan plan, const char *outcome,
                        size_t files_left)
{
    assert_true(mychron_erase(paddock->device, &plan, NULL));
    paddock_finish(paddock);
    assert_contains(paddock->report->outcome.text, outcome);
    assert_int_equal(paddock->logger->memory.count, files_left);
}

static void only_the_named_recording_goes_and_its_copy_stays(void **state)
{
    struct paddock paddock = open_with_two_copies(*state);
    struct erase_plan plan = plan_for(&paddock, "a.xrz", "a.xrz");
    assert_contains(plan.caveat, "untried on a MyChron");
    paddock_add(&paddock, "newer.xrz", 500, 3);
    assert_ends(&paddock, plan, "Erased 1 recording from MyChron 35000001", 2);
    assert_false(paddock.report->failed);
    assert_null(kart_shelf_named(paddock.shelf, "a.xrz"));
    assert_string_equal(recording_status(&paddock.shelf->stock.entries[0].recording), "erased");
    assert_true(copy_check(&paddock.shelf->stock.entries[0].recording.copy, NULL));
    assert_copied(&paddock, "b.xrz");

    struct error error;
    assert_false(mychron_plan_erase(paddock.device, NAMES("a.xrz"), 1, &plan, &error));
    assert_contains(error.text, "no recording \"a.xrz\"");
    erase_plan_free(&plan);
}

static void nothing_goes_without_a_sound_copy_of_this_very_recording(void **state)
{
    struct paddock paddock = open_with_two_copies(*state);
    paddock_add(&paddock, "new.xrz", 500, 3);
    assert_true(paddock_list(&paddock));
    struct erase_plan plan = plan_for(&paddock, "a.xrz", "new.xrz");
    plan.override = OVERRIDE_ANY;
    assert_ends(&paddock, plan, "new.xrz has no verified copy", 3);

    const char *path = paddock_recording(&paddock, "b.xrz")->copy.path;
    assert_true(file_replace(path, (char[500]){0}, 500, NULL));
    assert_ends(&paddock, plan_for(&paddock, "a.xrz", "b.xrz"), "b.xrz is not sound", 3);

    plan = plan_for(&paddock, "a.xrz", NULL);
    strcpy(paddock.logger->memory.files[0].row.start, "2026-03-01T10:00:00");
    assert_ends(&paddock, plan, "a.xrz has changed", 3);
}

static void another_logger_at_the_same_address_is_left_alone(void **state)
{
    struct paddock paddock = open_with_two_copies(*state);
    struct erase_plan plan = plan_for(&paddock, "a.xrz", NULL);
    paddock.logger->self.identity.serial++;
    assert_true(device_connect(paddock.device, sim_link(paddock.rig->sim), NULL));
    assert_ends(&paddock, plan, "the device is now 35000002", 2);
}

static void a_damaged_recording_needs_the_override(void **state)
{
    struct paddock paddock = paddock_open(*state);
    paddock_add(&paddock, "a.xrz", 5000, 1)->bytes[2500] ^= 1;
    assert_false(paddock_download(&paddock, NULL));
    assert_ends(&paddock, plan_for(&paddock, "a.xrz", NULL), "--destroy-unreadable", 1);
    struct erase_plan plan = plan_for(&paddock, "a.xrz", NULL);
    plan.override = OVERRIDE_ANY;
    assert_ends(&paddock, plan, "Erased 1 recording", 0);
}

static void the_list_and_not_the_reply_tells_what_is_gone(void **state)
{
    struct paddock paddock = open_with_two_copies(*state);
    paddock.logger->quirks = QUIRK(LOGGER_KEEPS_FILES);
    assert_ends(&paddock, plan_for(&paddock, "a.xrz", "b.xrz"), "2 still there", 2);
    assert_true(paddock.report->failed);
    assert_string_equal(recording_status(paddock_recording(&paddock, "a.xrz")), "downloaded");
}

static void after_a_drop_no_delete_is_sent_blindly(void **state)
{
    struct paddock paddock = open_with_two_copies(*state);
    struct erase_plan plan = plan_for(&paddock, "a.xrz", "b.xrz");
    assert_true(mychron_erase(paddock.device, &plan, NULL));
    rig_run_until(paddock.rig, paddock.logger->memory.count == 1);
    sim_hang_up(paddock.rig->sim);
    assert_false(paddock_finish(&paddock));
    assert_contains(paddock.report->outcome.text, "Erased 1 recording");
    assert_contains(paddock.report->outcome.text, "1 still there");
    assert_copied(&paddock, "b.xrz");
}

static void a_copy_that_rots_unseen_is_new_again_once_the_gate_has_read_it(void **state)
{
    struct paddock paddock = open_with_two_copies(*state);
    const struct recording *recording = paddock_recording(&paddock, "a.xrz");
    assert_true(file_replace(recording->copy.path, (char[500]){0}, 500, NULL));
    assert_true(recordings_mark_checked(paddock.rig->hub.store, recording->id, INT64_MAX, NULL));
    assert_true(paddock_list(&paddock));
    assert_ends(&paddock, plan_for(&paddock, "a.xrz", "b.xrz"), "a.xrz is not sound", 2);
    kart_shelf_wait(paddock.shelf);
    assert_int_equal(paddock.shelf->stock.new_count, 1);
    assert_true(paddock_download(&paddock, NULL));
    assert_ends(&paddock, plan_for(&paddock, "a.xrz", "b.xrz"), "Erased 2 recordings", 0);
}

static void the_demo_erases_its_own_logger_and_no_other(void **state)
{
    struct rig *rig = *state;
    struct erase_plan plan;
    struct error error;
    rig->hub.is_demo = true;
    struct paddock paddock = open_with_two_copies(rig);
    assert_ends(&paddock, plan_for(&paddock, "a.xrz", NULL), "Erased 1 recording", 1);
    assert_true(device_connect(paddock.device, sim_link(rig->sim), NULL));
    assert_true(paddock_list(&paddock));
    assert_false(mychron_plan_erase(paddock.device, NAMES("b.xrz"), 1, &plan, &error));
    assert_contains(error.text, "thrown away");
    erase_plan_free(&plan);
}

/* Returns whether the task was still under way after so many steps. */
static bool interrupt_after(const struct paddock *paddock, unsigned steps, bool quits)
{
    for (; steps > 0 && paddock->report->task != MYCHRON_IDLE; steps--)
        ev_run(paddock->rig->hub.loop, EVRUN_ONCE);
    const bool was_under_way = paddock->report->task != MYCHRON_IDLE;
    if (!quits)
        mychron_cancel(paddock->device);
    device_disconnect(paddock->device);
    assert_int_equal(paddock->report->task, MYCHRON_IDLE);
    assert_true(device_connect(paddock->device, sim_link(paddock->rig->sim), NULL));
    assert_true(paddock_list(paddock));
    return was_under_way;
}

static void an_interruption_at_any_step_loses_nothing(void **state)
{
    struct paddock paddock = paddock_open(*state);
    bool was_under_way = true;
    for (unsigned steps = 0; was_under_way; steps++) {
        struct buffer original = awkward_file(500 + steps, steps);
        mychron_memory_add(&paddock.logger->memory, "a.xrz", original.bytes, original.size);
        assert_true(mychron_download(paddock.device, NULL, 0, NULL));
        was_under_way = interrupt_after(&paddock, steps, steps % 2);
        assert_true(paddock_download(&paddock, NULL));
        assert_int_equal(count_library_files(paddock.rig->hub.store), steps + 1);

        struct recording kept = recording_duplicate(paddock_recording(&paddock, "a.xrz"));
        struct erase_plan plan = plan_for(&paddock, "a.xrz", NULL);
        assert_true(mychron_erase(paddock.device, &plan, NULL));
        was_under_way |= interrupt_after(&paddock, steps, steps % 2);
        assert_file_holds(kept.copy.path, &original);
        mychron_memory_delete(&paddock.logger->memory, "a.xrz");
        free(kept.copy.path);
        buffer_free(&original);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(only_the_named_recording_goes_and_its_copy_stays),
        rig_test(nothing_goes_without_a_sound_copy_of_this_very_recording),
        rig_test(another_logger_at_the_same_address_is_left_alone),
        rig_test(a_damaged_recording_needs_the_override),
        rig_test(the_list_and_not_the_reply_tells_what_is_gone),
        rig_test(a_copy_that_rots_unseen_is_new_again_once_the_gate_has_read_it),
        rig_test(the_demo_erases_its_own_logger_and_no_other),
        rig_test(an_interruption_at_any_step_loses_nothing),
        rig_test(after_a_drop_no_delete_is_sent_blindly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
