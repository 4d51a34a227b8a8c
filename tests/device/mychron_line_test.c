/* How the MyChron driver keeps its connection: keepalives, resting, and loggers that come and go.
 */
#include "src/base/text.h"
#include "tests/support/mychron_rig.h"

static enum link_state link_state(const struct paddock *paddock)
{
    return link_status(paddock->device->link)->state;
}

static void the_keepalive_holds_an_idle_connection_until_it_is_given_up(void **state)
{
    rig_set(*state, "logger-quirk", "needs-keepalive");
    struct paddock paddock = paddock_open(*state);
    assert_true(paddock_list(&paddock));
    assert_int_equal(paddock.shelf->listed_count, 0);
    rig_run_until(paddock.rig, !paddock.logger->self.has_client);
    assert_int_equal(link_state(&paddock), LINK_RESTING);
    assert_string_equal(buffer_text(&paddock.rig->notices), "");
    assert_true(paddock_list(&paddock));
    assert_false(paddock.logger->has_clock);
}

static void a_list_longer_than_a_chunk_is_read_whole(void **state)
{
    struct paddock paddock = paddock_open(*state);
    char name[MYCHRON_NAME_SIZE];
    for (int i = 0; i <= 5000; i++)
        mychron_memory_add(&paddock.logger->memory,
                           text_format(name, sizeof name, "a_%04d.xrz", i % 5000),
                           (const uint8_t *)"x", 1);
    assert_true(paddock_list(&paddock));
    assert_int_equal(paddock.shelf->new_count, 5000);
    assert_contains(buffer_text(&paddock.rig->notices), "the name is there twice");
}

static void the_time_is_sent_when_no_list_comes_without_it(void **state)
{
    rig_set(*state, "logger-quirk", "wants-time");
    struct paddock paddock = paddock_open(*state);
    const time_t before = time(NULL);
    assert_true(paddock_list(&paddock));
    paddock.logger->clock.tm_isdst = -1;
    assert_in_range(mktime(&paddock.logger->clock), before - 60, time(NULL));

    struct error error;
    rig_set(*state, "keep-logger-clock", "yes");
    assert_false(mychron_ask_info(paddock.device, &error));
    assert_contains(error.text, "keep-logger-clock");
}

static void a_refusal_is_told_in_words(void **state)
{
    rig_set(*state, "logger-quirk", "password");
    struct paddock paddock = paddock_open(*state);
    assert_false(paddock_list(&paddock));
    assert_contains(paddock.report->outcome.text, "asks for a password");
    paddock.logger->quirk = QUIRK_BUSY;
    assert_false(paddock_list(&paddock));
    assert_contains(paddock.report->outcome.text, "is busy");
}

static void only_a_known_logger_is_downloaded_unasked(void **state)
{
    struct rig *rig = *state;
    rig->hub.is_console = true;
    rig_set(rig, "auto-download", "yes");
    struct paddock paddock = paddock_open(rig);
    paddock_add(&paddock, "a.xrz", 500, 1);
    rig_run_until(rig, strstr(buffer_text(&rig->notices), "Downloaded 1 recording"));
    assert_copied(&paddock, "a.xrz");

    paddock_add(&paddock, "b.xrz", 500, 2);
    paddock.logger->self.identity.serial++;
    rig_run_until(rig, strstr(buffer_text(&rig->notices), "This logger is new here"));
    assert_int_equal(paddock.shelf->new_count, 2);

    buffer_clear(&rig->notices);
    paddock.logger->self.identity.serial--;
    rig_run_until(rig, strstr(buffer_text(&rig->notices), "Downloaded 1 recording"));
    assert_copied(&paddock, "b.xrz");

    device_disconnect(paddock.device);
    assert_false(paddock.shelf->is_listed);
    assert_int_equal(paddock.shelf->count, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(the_keepalive_holds_an_idle_connection_until_it_is_given_up),
        rig_test(a_list_longer_than_a_chunk_is_read_whole),
        rig_test(the_time_is_sent_when_no_list_comes_without_it),
        rig_test(a_refusal_is_told_in_words),
        rig_test(only_a_known_logger_is_downloaded_unasked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
