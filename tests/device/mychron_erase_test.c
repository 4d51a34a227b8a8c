/* Erasing from a simulated MyChron: what the gate lets through, and what it must not. */
#include "tests/support/mychron_fixture.h"

static struct mychron_fixture open_with_two_copies(struct rig *rig)
{
    struct mychron_fixture kart = fixture_open(rig);
    fixture_add(&kart, "a.xrz", 500, 1);
    fixture_add(&kart, "b.xrz", 500, 2);
    assert_true(fixture_download(&kart, NULL));
    return kart;
}

static struct erase_plan plan_for(const struct mychron_fixture *kart, const char *first,
                                  const char *second)
{
    struct erase_plan plan;
    assert_true(
        mychron_plan_erase(kart->device, NAMES(first, second), second ? 2 : 1, &plan, NULL));
    return plan;
}

static void assert_ends(const struct mychron_fixture *kart, struct erase_plan plan,
                        const char *outcome, size_t files_left)
{
    assert_true(mychron_erase(kart->device, &plan, NULL));
    fixture_finish(kart);
    assert_contains(kart->task->outcome.text, outcome);
    assert_int_equal(kart->logger->memory.count, files_left);
}

static void only_the_named_recording_goes_and_its_copy_stays(void **state)
{
    struct mychron_fixture kart = open_with_two_copies(*state);
    struct erase_plan plan = plan_for(&kart, "a.xrz", "a.xrz");
    assert_contains(plan.caveat, "untried on a MyChron");
    fixture_add(&kart, "newer.xrz", 500, 3);
    assert_ends(&kart, plan, "Erased 1 recording from MyChron 35000001", 2);
    assert_true(kart.task->succeeded);
    assert_null(kart_catalog_named(kart.catalog, "a.xrz"));
    assert_string_equal(recording_status(&kart.catalog->entries.items[0].recording), "erased");
    assert_true(copy_check(&kart.catalog->entries.items[0].recording.copy, NULL));
    assert_copied(&kart, "b.xrz");

    struct error error;
    assert_false(mychron_plan_erase(kart.device, NAMES("a.xrz"), 1, &plan, &error));
    assert_contains(error.text, "no recording \"a.xrz\"");
    erase_plan_free(&plan);
}

static void nothing_goes_without_a_sound_copy_of_this_very_recording(void **state)
{
    struct mychron_fixture kart = open_with_two_copies(*state);
    fixture_add(&kart, "new.xrz", 500, 3);
    assert_true(fixture_list(&kart));
    struct erase_plan plan = plan_for(&kart, "a.xrz", "new.xrz");
    plan.override = OVERRIDE_ANY;
    assert_ends(&kart, plan, "new.xrz has no verified copy", 3);

    const char *path = fixture_recording(&kart, "b.xrz")->copy.path;
    assert_true(file_replace(path, (char[500]){0}, 500, NULL));
    assert_ends(&kart, plan_for(&kart, "a.xrz", "b.xrz"), "b.xrz is not sound", 3);

    plan = plan_for(&kart, "a.xrz", NULL);
    strcpy(kart.logger->memory.files[0].row.start, "2026-03-01T10:00:00");
    assert_ends(&kart, plan, "a.xrz has changed", 3);
}

static void another_logger_at_the_same_address_is_left_alone(void **state)
{
    struct mychron_fixture kart = open_with_two_copies(*state);
    struct erase_plan plan = plan_for(&kart, "a.xrz", NULL);
    kart.logger->self.identity.serial++;
    assert_true(device_connect(kart.device, sim_link(kart.rig->sim), NULL));
    assert_ends(&kart, plan, "the device is now 35000002", 2);
}

static void a_damaged_recording_needs_the_override(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    fixture_add(&kart, "a.xrz", 5000, 1)->bytes[2500] ^= 1;
    assert_false(fixture_download(&kart, NULL));
    assert_ends(&kart, plan_for(&kart, "a.xrz", NULL), "--destroy-unreadable", 1);
    struct erase_plan plan = plan_for(&kart, "a.xrz", NULL);
    plan.override = OVERRIDE_ANY;
    assert_ends(&kart, plan, "Erased 1 recording", 0);
}

static void the_list_and_not_the_reply_tells_what_is_gone(void **state)
{
    struct mychron_fixture kart = open_with_two_copies(*state);
    kart.logger->quirks = QUIRK(LOGGER_KEEPS_FILES);
    assert_ends(&kart, plan_for(&kart, "a.xrz", "b.xrz"), "2 still there", 2);
    assert_false(kart.task->succeeded);
    assert_string_equal(recording_status(fixture_recording(&kart, "a.xrz")), "downloaded");
}

static void after_a_drop_no_delete_is_sent_blindly(void **state)
{
    struct mychron_fixture kart = open_with_two_copies(*state);
    struct erase_plan plan = plan_for(&kart, "a.xrz", "b.xrz");
    assert_true(mychron_erase(kart.device, &plan, NULL));
    rig_run_until(kart.rig, kart.logger->memory.count == 1);
    sim_hang_up(kart.rig->sim);
    assert_false(fixture_finish(&kart));
    assert_contains(kart.task->outcome.text, "Erased 1 recording");
    assert_contains(kart.task->outcome.text, "1 still there");
    assert_copied(&kart, "b.xrz");
}

static void a_copy_that_rots_unseen_is_new_again_once_the_gate_has_read_it(void **state)
{
    struct mychron_fixture kart = open_with_two_copies(*state);
    const struct recording *recording = fixture_recording(&kart, "a.xrz");
    assert_true(file_replace(recording->copy.path, (char[500]){0}, 500, NULL));
    assert_true(recordings_mark_checked(kart.rig->hub.app.store, recording->id, INT64_MAX, NULL));
    assert_true(fixture_list(&kart));
    assert_ends(&kart, plan_for(&kart, "a.xrz", "b.xrz"), "a.xrz is not sound", 2);
    kart_catalog_wait(kart.catalog);
    assert_int_equal(kart.catalog->entries.new_count, 1);
    assert_true(fixture_download(&kart, NULL));
    assert_ends(&kart, plan_for(&kart, "a.xrz", "b.xrz"), "Erased 2 recordings", 0);
}

static void the_demo_erases_its_own_logger_and_no_other(void **state)
{
    struct rig *rig = *state;
    struct erase_plan plan;
    struct error error;
    rig->hub.app.is_demo = true;
    struct mychron_fixture kart = open_with_two_copies(rig);
    assert_ends(&kart, plan_for(&kart, "a.xrz", NULL), "Erased 1 recording", 1);
    assert_true(device_connect(kart.device, sim_link(rig->sim), NULL));
    assert_true(fixture_list(&kart));
    assert_false(mychron_plan_erase(kart.device, NAMES("b.xrz"), 1, &plan, &error));
    assert_contains(error.text, "thrown away");
    erase_plan_free(&plan);
}

/* Returns whether the task was still under way after so many steps. */
static bool interrupt_after(const struct mychron_fixture *kart, unsigned steps, bool quits)
{
    for (; steps > 0 && kart->task->kind != MYCHRON_IDLE; steps--)
        ev_run(kart->rig->hub.app.loop, EVRUN_ONCE);
    const bool was_under_way = kart->task->kind != MYCHRON_IDLE;
    if (!quits)
        task_cancel(kart->device->task);
    device_disconnect(kart->device);
    assert_int_equal(kart->task->kind, MYCHRON_IDLE);
    assert_true(device_connect(kart->device, sim_link(kart->rig->sim), NULL));
    assert_true(fixture_list(kart));
    return was_under_way;
}

static void an_interruption_at_any_step_loses_nothing(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    bool was_under_way = true;
    for (unsigned steps = 0; was_under_way; steps++) {
        struct buffer original = awkward_file(500 + steps, steps);
        mychron_memory_add(&kart.logger->memory, "a.xrz", original.bytes, original.size);
        assert_true(mychron_download(kart.device, NULL, 0, NULL));
        was_under_way = interrupt_after(&kart, steps, steps % 2);
        assert_true(fixture_download(&kart, NULL));
        assert_int_equal(count_library_files(kart.rig->hub.app.store), steps + 1);

        struct recording kept = recording_duplicate(fixture_recording(&kart, "a.xrz"));
        struct erase_plan plan = plan_for(&kart, "a.xrz", NULL);
        assert_true(mychron_erase(kart.device, &plan, NULL));
        was_under_way |= interrupt_after(&kart, steps, steps % 2);
        assert_file_holds(kept.copy.path, &original);
        mychron_memory_delete(&kart.logger->memory, "a.xrz");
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
