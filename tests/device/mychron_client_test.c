/* How the MyChron driver keeps its connection: keepalives, resting, and loggers that come and go.
 */
#include "src/base/text.h"
#include "src/device/mychron/state.h"
#include "tests/support/mychron_fixture.h"
#include "ui/shell.h"

static enum link_state link_state(const struct mychron_fixture *kart)
{
    return link_status(kart->device->link)->state;
}

static struct mychron_client *line_of(const struct mychron_fixture *kart)
{
    return &((struct mychron *)kart->device->state)->client;
}

static void the_keepalive_holds_an_idle_connection_until_it_is_given_up(void **state)
{
    rig_set(*state, "logger-quirk", "needs-keepalive");
    struct mychron_fixture kart = fixture_open(*state);
    assert_true(fixture_list(&kart));
    assert_int_equal(kart.catalog->entries.listed_count, 0);
    /* Four answers outlast the logger's patience. */
    for (int i = 0; i < 4; i++) {
        line_of(&kart)->logger.identity.product = 0;
        rig_run_until(kart.rig, mychron_logger(kart.device)->identity.product != 0);
    }
    fixture_skip_wait(&kart);
    rig_run_until(kart.rig, !kart.logger->self.has_client);
    assert_int_equal(link_state(&kart), LINK_RESTING);
    assert_string_equal(buffer_text(&kart.rig->notices), "");
    assert_true(fixture_list(&kart));
    assert_false(kart.logger->has_clock);
}

static void a_list_longer_than_a_chunk_is_read_whole(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    char name[MYCHRON_NAME_SIZE];
    for (int i = 0; i <= 5000; i++)
        mychron_memory_add(&kart.logger->memory,
                           text_format(name, sizeof name, "a_%04d.xrz", i % 5000),
                           (const uint8_t *)"x", 1);
    assert_true(fixture_list(&kart));
    assert_int_equal(kart.catalog->entries.new_count, 5000);
    assert_contains(buffer_text(&kart.rig->notices), "the name is there twice");
}

static void the_time_is_sent_when_no_list_comes_without_it(void **state)
{
    rig_set(*state, "logger-quirk", "wants-time");
    struct mychron_fixture kart = fixture_open(*state);
    const time_t before = time(NULL);
    assert_true(mychron_refresh(kart.device, NULL));
    rig_run_until(kart.rig, kart.logger->command.code != 0);
    assert_false(kart.logger->has_clock);
    fixture_skip_wait(&kart);
    assert_true(fixture_finish(&kart));
    kart.logger->clock.tm_isdst = -1;
    assert_in_range(mktime(&kart.logger->clock), before - 60, time(NULL));

    struct error error;
    rig_set(*state, "keep-logger-clock", "yes");
    assert_false(mychron_ask_info(kart.device, &error));
    assert_contains(error.text, "keep-logger-clock");
}

static void a_refusal_is_told_in_words(void **state)
{
    rig_set(*state, "logger-quirk", "password");
    struct mychron_fixture kart = fixture_open(*state);
    assert_false(fixture_list(&kart));
    assert_contains(kart.task->outcome.text, "asks for a password");
    kart.logger->quirks = QUIRK(LOGGER_BUSY);
    assert_true(mychron_refresh(kart.device, NULL));
    for (; kart.task->kind != MYCHRON_IDLE; rig_turn(kart.rig))
        if (alarm_is_set(&line_of(&kart)->pause))
            fixture_skip_wait(&kart);
    assert_contains(kart.task->outcome.text, "is busy");
}

static void only_a_known_logger_is_downloaded_unasked(void **state)
{
    struct rig *rig = *state;
    rig->hub.app.front_end = console_front_end;
    rig_set(rig, "auto-download", "yes");
    struct mychron_fixture kart = fixture_open(rig);
    fixture_add(&kart, "a.xrz", 500, 1);
    rig_run_until(rig, strstr(buffer_text(&rig->notices), "Downloaded 1 recording"));
    assert_copied(&kart, "a.xrz");

    fixture_add(&kart, "b.xrz", 500, 2);
    kart.logger->self.identity.serial++;
    rig_run_until(rig, strstr(buffer_text(&rig->notices), "This logger is new here"));
    assert_int_equal(kart.catalog->entries.new_count, 2);

    buffer_clear(&rig->notices);
    kart.logger->self.identity.serial--;
    rig_run_until(rig, strstr(buffer_text(&rig->notices), "Downloaded 1 recording"));
    assert_copied(&kart, "b.xrz");

    device_disconnect(kart.device);
    assert_false(kart.catalog->is_listed);
    assert_int_equal(kart.catalog->entries.count, 2);
}

static void the_usual_pause_before_the_hello_suits_a_deaf_logger(void **state)
{
    rig_set(*state, "outings", "0");
    rig_set(*state, "logger-udp-port", "0");
    rig_set(*state, "mychron-udp-port", "0");
    struct rig *rig = *state;
    struct device *device = rig_simulate(rig, "mychron");
    rig_run_until(rig, device->is_open);
    const struct mychron_session *session = &((struct mychron *)device->state)->client.session;
    assert_true(session->tries == 0 && session->deadline_us - session->now_us >= 400 * US_PER_MS);
    assert_true(mychron_refresh(device, NULL));
    rig_run_until(rig, mychron_catalog(device)->is_listed);
}

static void a_logger_that_goes_while_its_list_is_being_joined_leaves_no_trace(void **state)
{
    struct mychron_fixture kart = fixture_open(*state);
    fixture_add(&kart, "a.xrz", 500, 1);
    assert_true(mychron_download(kart.device, NULL, 0, NULL));
    rig_run_until(kart.rig, kart.catalog->scan);
    device_disconnect(kart.device);
    kart_catalog_wait(kart.catalog);
    assert_false(kart.catalog->is_listed);
    assert_int_equal(kart.catalog->entries.count, 0);
    assert_int_equal(kart.task->kind, MYCHRON_IDLE);
}

static void the_console_keeps_a_logger_awake_unless_told_not_to(void **state)
{
    struct rig *rig = *state;
    rig->hub.app.front_end = console_front_end;
    struct mychron_fixture kart = fixture_open(rig);
    struct mychron *mychron = kart.device->state;
    rig_run_until(rig, kart.catalog->is_listed && kart.task->kind == MYCHRON_IDLE);
    alarm_set(&mychron->keep_awake, 0);
    rig_run_until(rig, mychron->is_keeping_awake);
    rig_run_until(rig, !mychron->is_keeping_awake);
    assert_int_equal(kart.logger->command.code, 0x03); /* a live snapshot */
    assert_false(kart.logger->has_clock);

    rig_set(rig, "let-logger-sleep", "yes");
    alarm_set(&mychron->keep_awake, 0);
    rig_turn(rig);
    assert_false(mychron->is_keeping_awake);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(the_keepalive_holds_an_idle_connection_until_it_is_given_up),
        rig_test(a_list_longer_than_a_chunk_is_read_whole),
        rig_test(the_time_is_sent_when_no_list_comes_without_it),
        rig_test(the_usual_pause_before_the_hello_suits_a_deaf_logger),
        rig_test(a_logger_that_goes_while_its_list_is_being_joined_leaves_no_trace),
        rig_test(a_refusal_is_told_in_words),
        rig_test(only_a_known_logger_is_downloaded_unasked),
        rig_test(the_console_keeps_a_logger_awake_unless_told_not_to),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
