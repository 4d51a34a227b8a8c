#include "tests/support/mevo_rig.h"

#define GIVE_UP_US MEVO_MS(INT64_C(100000000))

static void session_sends(void *context, const uint8_t *bytes, size_t size)
{
    struct mevo_rig *rig = context;
    buffer_append(&rig->to_radar, bytes, size);
    buffer_append(&rig->sent, bytes, size);
}

static void radar_sends(void *context, const uint8_t *bytes, size_t size)
{
    struct mevo_rig *rig = context;
    if (!rig->passes || rig->passes(rig, bytes, size))
        buffer_append(&rig->to_session, bytes, size);
}

static void keep_shot(void *context, const struct mevo_shot *shot)
{
    struct mevo_rig *rig = context;
    rig->shots++;
    rig->latest = *shot;
    if (rig->on_shot)
        rig->on_shot(rig);
}

static void count_damage(void *context, const struct mevo_frame *frame)
{
    ((struct mevo_rig *)context)->damaged += frame == NULL;
}

int mevo_rig_setup(void **state)
{
    static const struct mevo_hooks hooks = {session_sends, keep_shot, count_damage, NULL};
    static const struct mevo_setup setup = {.mode = MEVO_MODE_NET, .tee_distance_mm = 3000};
    struct mevo_rig *rig = xcalloc(1, sizeof *rig);
    struct mevo_radar_options options = {
        .shot_gap_us = MEVO_MS(4500), .random = &rig->random, .send = radar_sends, .context = rig};
    mevo_session_init(&rig->session, &setup, &hooks, rig);
    mevo_radar_init(&rig->radar, &options);
    *state = rig;
    return 0;
}

int mevo_rig_teardown(void **state)
{
    struct mevo_rig *rig = *state;
    buffer_free(&rig->to_radar);
    buffer_free(&rig->to_session);
    buffer_free(&rig->sent);
    free(rig);
    return 0;
}

void mevo_rig_connect(struct mevo_rig *rig)
{
    buffer_clear(&rig->to_radar);
    buffer_clear(&rig->to_session);
    mevo_radar_connect(&rig->radar, rig->now_us);
    mevo_session_connect(&rig->session, rig->now_us, INT64_C(1782008762875000));
}

static size_t piece_size(struct mevo_rig *rig, const struct buffer *queue)
{
    return rig->splits ? 1 + random_below(&rig->random, (uint32_t)queue->size) : queue->size;
}

void mevo_rig_step(struct mevo_rig *rig)
{
    if (rig->to_radar.size > 0) {
        size_t size = piece_size(rig, &rig->to_radar);
        mevo_radar_receive(&rig->radar, rig->to_radar.bytes, size, rig->now_us);
        buffer_consume(&rig->to_radar, size);
    } else if (rig->to_session.size > 0) {
        size_t size = piece_size(rig, &rig->to_session);
        mevo_session_receive(&rig->session, rig->to_session.bytes, size, rig->now_us);
        buffer_consume(&rig->to_session, size);
    } else {
        int64_t due_us = mevo_session_deadline(&rig->session);
        due_us = due_us < rig->radar.deadline_us ? due_us : rig->radar.deadline_us;
        if (due_us > GIVE_UP_US)
            fail_msg("the condition never came true; the stage is %d", rig->session.stage);
        rig->now_us = due_us > rig->now_us ? due_us : rig->now_us;
        mevo_radar_tick(&rig->radar, rig->now_us);
        mevo_session_tick(&rig->session, rig->now_us);
    }
}

size_t mevo_rig_count(const struct mevo_rig *rig, const char *hex)
{
    uint8_t bytes[MEVO_WIRE_MAX];
    size_t size = from_hex(bytes, sizeof bytes, hex);
    size_t count = 0;
    for (size_t at = 0; at + size <= rig->sent.size; at++)
        count += memcmp(rig->sent.bytes + at, bytes, size) == 0;
    return count;
}

void mevo_append(struct buffer *stream, uint8_t source, uint8_t type, const void *payload,
                 size_t size)
{
    uint8_t bytes[MEVO_WIRE_MAX];
    struct wire_writer writer = wire_writer(bytes, sizeof bytes);
    mevo_put_frame(&writer, &(struct mevo_frame){MEVO_APP, source, type, payload, size});
    assert_false(writer.overrun);
    buffer_append(stream, bytes, writer.size);
}

void mevo_append_text(struct buffer *stream, uint8_t type, const char *text)
{
    uint8_t payload[MEVO_PAYLOAD_MAX];
    struct wire_writer writer = wire_writer(payload, sizeof payload);
    wire_put_u8(&writer, (uint8_t)(strlen(text) + 1));
    wire_put(&writer, text, strlen(text) + 1);
    mevo_append(stream, MEVO_AVR, type, payload, writer.size);
}

size_t split_cells(char *line, const char *separator, char **cells, size_t limit)
{
    size_t count = 0;
    while (line && count < limit)
        cells[count++] = strsep(&line, separator);
    return count;
}

char *capture_text(const char *name)
{
    struct file_contents file = capture_read(name);
    char *text = xasprintf("%.*s", (int)file.size, (const char *)file.bytes);
    free(file.bytes);
    return text;
}

void mevo_append_captured(struct buffer *stream, const char *shot, uint8_t type)
{
    static const char *const names[] = {"mevo/real/xi_payloads.tsv",
                                        "mevo/rebuilt/mevoplus_payloads.tsv"};
    size_t before = stream->size;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char *text = capture_text(names[i]);
        char *cells[3];
        for (char *rest = text; rest && !(type && stream->size > before);) {
            if (split_cells(strsep(&rest, "\n"), "\t", cells, 3) < 3 || strcmp(cells[0], shot) != 0)
                continue;
            uint8_t found = (uint8_t)strtol(cells[1], NULL, 16);
            uint8_t payload[MEVO_PAYLOAD_MAX];
            size_t size = from_hex(payload, sizeof payload, cells[2]);
            if (!type || type == found)
                mevo_append(stream, MEVO_AVR, found, payload, size);
        }
        free(text);
    }
    assert_true(stream->size > before);
}
