/* The Mevo+ driver over loopback sockets: the simulator, discovery, GSPro and recordings. */
#include "proto/mevo/discovery.h"
#include "src/base/text.h"
#include "src/device/mevo/decode.h"
#include "src/device/mevo/driver.h"
#include "src/live/golf/range.h"
#include "tests/support/mevo_rig.h"
#include "tests/support/rig.h"
#include "ui/shell.h"

#include <arpa/inet.h>
#include <sys/socket.h>

/* A non-blocking socket on a free loopback port, whose address goes into the setting. */
static int serve(struct rig *rig, int type, const char *setting)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    char text[32];
    int fd = socket(AF_INET, type | SOCK_NONBLOCK, 0);
    assert_int_equal(bind(fd, (struct sockaddr *)&address, size), 0);
    assert_int_equal(getsockname(fd, (struct sockaddr *)&address, &size), 0);
    assert_true(type == SOCK_DGRAM || listen(fd, 1) == 0);
    rig_set(rig, setting, text_format(text, sizeof text, "127.0.0.1:%u", ntohs(address.sin_port)));
    return fd;
}

static const struct mevo_radar *radar_of(const struct rig *rig)
{
    return sim_state(rig->sim);
}

static void shot_follows_shot_across_a_reconnect(void **state)
{
    struct rig *rig = *state;
    rig_set(rig, "speed", "200");
    rig_set(rig, "split", "yes");
    struct device *device = rig_simulate(rig, "mevo");
    rig_run_until(rig, range_arrivals(mevo_range(device)) >= 3);
    link_drop(device->link, "a test");
    rig_run_until(rig, range_arrivals(mevo_range(device)) >= 6);
    assert_true(link_status(device->link)->opens >= 2);
    assert_int_equal(device->rejected, 0);
    char text[100] = "";
    rig_run_until(rig, mevo_status(device)->phase == MEVO_READY);
    mevo_driver.describe(device->state, text, sizeof text);
    assert_contains(text, "ready  battery 8");
}

static void hanging_up_disarms(void **state)
{
    struct rig *rig = *state;
    rig_set(rig, "shot-gap", "9999");
    rig_set(rig, "refuse", "0");
    struct device *device = rig_simulate(rig, "mevo");
    rig_run_until(rig, mevo_status(device)->phase == MEVO_READY);
    assert_int_equal(radar_of(rig)->state, RADAR_ARMED);
    device_disconnect(device);
    rig_run_until(rig, radar_of(rig)->state == RADAR_IDLE);
}

static void a_lob_wedge_at_ten_yards_selects_chipping(void **state)
{
    static const char replies[] = "{\"Code\":200,\"Message\":\"ok\"}{\"Code\":201,\"Player\":"
                                  "{\"Handed\":\"RH\",\"Club\":\"LW\",\"DistanceToTarget\":10}}";
    struct rig *rig = *state;
    int listener = serve(rig, SOCK_STREAM, "gspro");
    int gspro = -1;
    rig_set(rig, "shot-gap", "9999");
    rig_set(rig, "refuse", "0");
    struct device *device = rig_simulate(rig, "mevo");
    rig_run_until(rig, mevo_status(device)->phase == MEVO_READY);
    rig_run_until(rig, (gspro = accept(listener, NULL, NULL)) >= 0);
    assert_true(write_all(gspro, replies, sizeof replies - 1));
    rig_run_until(rig, radar_of(rig)->mode == MEVO_MODE_CHIPPING &&
                           mevo_status(device)->phase == MEVO_READY);

    rig_set(rig, "tee-height", "10");
    mevo_apply_settings(device);
    rig_run_until(rig, mevo_status(device)->phase != MEVO_READY);
    rig_run_until(rig, mevo_status(device)->phase == MEVO_READY);
    assert_int_equal(radar_of(rig)->mode, MEVO_MODE_CHIPPING);
    mevo_apply_settings(device);
    rig_run_until(rig, radar_of(rig)->mode == MEVO_MODE_NET);
    close_quietly(&gspro);
    close_quietly(&listener);
}

static void discovery_connects_to_the_radar_that_answers(void **state)
{
    struct rig *rig = *state;
    int fd = serve(rig, SOCK_DGRAM, "discover-at");
    rig_set(rig, "shot-gap", "9999");
    struct device *device = rig_simulate(rig, "mevo");
    device_disconnect(device);
    mevo_discover(device);

    char text[256] = "";
    struct sockaddr_in from;
    socklen_t size = sizeof from;
    rig_run_until(rig, recvfrom(fd, text, sizeof text - 1, 0, (struct sockaddr *)&from, &size) > 0);
    assert_string_equal(text, MEVO_DISCOVERY_QUERY);
    text_format(text, sizeof text,
                "<ServiceInfo><ServiceName>FlightScope Device</ServiceName><InstanceName>M2-012345"
                "</InstanceName><Port>%s</Port></ServiceInfo>",
                strchr(sim_link(rig->sim), ':') + 1);
    assert_true(sendto(fd, text, strlen(text), 0, (struct sockaddr *)&from, size) > 0);
    rig_run_until(rig, mevo_status(device)->phase == MEVO_READY);
    assert_contains(buffer_text(&rig->notices), "Found M2-012345");

    mevo_discover(device);
    rig_run_until(rig, !mevo_discovering(device));
    assert_contains(buffer_text(&rig->notices), "No Mevo+ answered");
    close_quietly(&fd);
}

static void the_password_reaches_no_log_recording_or_json(void **state)
{
    static const uint8_t network[54] =
        "\x35\x08\xC0\xA8\x02\x01\xFF\xFF\xFF\0...........FS M2-012345\0\0\0\0opensesame";
    struct rig *rig = *state;
    struct buffer wire = {0};
    char path[PATH_SIZE];
    mevo_append(&wire, MEVO_PI, MEVO_NETWORK, network, sizeof network);
    mevo_append(&wire, MEVO_PI, MEVO_NETWORK, network, sizeof network);
    wire.bytes[wire.size - 2] ^= 1;
    rig->hub.app.front_end = console_front_end;
    rig->hub.app.capture = capture_open(scratch_path(path, "capture"), false, NULL);
    struct device *device = rig_replay(rig, "mevo", wire.bytes, wire.size);
    assert_true(device->messages == 1 && device->rejected == 1);
    assert_null(memmem(device->log, sizeof device->log, "sesame", 6));
    assert_true(capture_close(rig->hub.app.capture, NULL));
    rig->hub.app.capture = NULL;

    struct replay *replay = replay_open(path, "mevo", NULL, NULL);
    struct capture_piece piece;
    buffer_clear(&wire);
    while (replay_next(replay, &piece, NULL) == REPLAY_PIECE)
        buffer_append(&wire, piece.bytes, piece.size);
    replay_close(replay);
    assert_non_null(memmem(wire.bytes, wire.size, "FS M2-012345", 12));
    assert_null(memmem(wire.bytes, wire.size, "sesame", 6));
    buffer_free(&wire);

    json_t *json = mevo_frame_json(
        &(struct mevo_frame){MEVO_APP, MEVO_PI, MEVO_NETWORK, network, sizeof network});
    char *text = json_dumps(json, 0);
    assert_contains(text, "\"address\": \"192.168.2.1\", \"netmask\": \"255.255.255.0\", "
                          "\"network_name\": \"FS M2-012345\"}");
    free(text);
    json_decref(json);
}

static void any_payload_becomes_json(void **state)
{
    (void)state;
    static const uint8_t nodes[] = {MEVO_APP, MEVO_PI, MEVO_AVR, MEVO_DSP};
    struct random random = {5};
    for (unsigned round = 0; round < 8192; round++) {
        size_t size = random_below(&random, 300);
        uint8_t *payload = xcalloc(size + 1, 1);
        for (size_t i = 0; i < size; i++)
            payload[i] = (uint8_t)random_below(&random, round % 3 ? 256 : 3);
        json_t *json = mevo_frame_json(
            &(struct mevo_frame){MEVO_APP, nodes[round / 256 % 4], (uint8_t)round, payload, size});
        assert_int_equal(json_integer_value(json_object_get(json, "size")), size);
        json_decref(json);
        free(payload);
    }
}

static void a_parameter_dump_is_listed(void **state)
{
    (void)state;
    uint8_t dump[32];
    size_t size = from_hex(dump, sizeof dump,
                           "13 00 00 07  01 00 00 06 00 00 01  02 00 00 27 00 05 48 00 00");
    json_t *json =
        mevo_frame_json(&(struct mevo_frame){MEVO_APP, MEVO_AVR, MEVO_CAL_DATA, dump, size});
    json_t *parameters = json_object_get(json, "parameters");
    assert_int_equal(json_array_size(parameters), 2);
    assert_true(json_number_value(json_object_get(json_array_get(parameters, 1), "value")) == 18);
    json_decref(json);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(shot_follows_shot_across_a_reconnect),
        rig_test(hanging_up_disarms),
        rig_test(a_lob_wedge_at_ten_yards_selects_chipping),
        rig_test(discovery_connects_to_the_radar_that_answers),
        rig_test(the_password_reaches_no_log_recording_or_json),
        cmocka_unit_test(any_payload_becomes_json),
        cmocka_unit_test(a_parameter_dump_is_listed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
