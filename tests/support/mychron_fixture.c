#include "tests/support/mychron_fixture.h"

#include "src/device/mychron/state.h"

#include <dirent.h>
#include <zlib.h>

struct mychron_fixture fixture_open(struct rig *rig)
{
    rig_set(rig, "outings", "0");
    rig_set(rig, "logger-udp-port", "0");
    rig_set(rig, "mychron-udp-port", "0");
    rig_set(rig, "deaf-for", "0");
    rig_set(rig, "mychron-hello-wait", "0");
    struct device *device = rig_simulate(rig, "mychron");
    return (struct mychron_fixture){rig,
                                    device,
                                    sim_state(rig->sim),
                                    device->task,
                                    mychron_results(device),
                                    mychron_catalog(device)};
}

static void fill(uint8_t *bytes, size_t size, struct random *random)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)random_below(random, 256);
    for (size_t at = 0; at + MYCHRON_SHORT_FRAME_SIZE < size; at += 1000) {
        struct wire_writer frame = wire_writer(bytes + at, size - at);
        mychron_put_chunk(&frame, 0, "forged", 6);
    }
}

/* Stored blocks keep the frames visible, and make the size easy to hit. */
struct buffer awkward_file(size_t size, uint64_t seed)
{
    enum {
        WRAPPING_SIZE = 6,
        BLOCK_HEAD_SIZE = 5,
        BLOCK_SIZE = 60000
    };
    struct random random = {seed};
    struct buffer file = {0};
    const size_t blocks = size / BLOCK_SIZE + 1;
    size_t left = size - WRAPPING_SIZE - blocks * BLOCK_HEAD_SIZE;
    uLong sum = adler32(0, NULL, 0);
    buffer_append(&file, "\x78\x01", 2);
    for (size_t blocks_left = blocks; blocks_left > 0; blocks_left--) {
        uint8_t block[BLOCK_HEAD_SIZE + BLOCK_SIZE];
        const size_t length = left / blocks_left;
        struct wire_writer head = wire_writer(block, BLOCK_HEAD_SIZE);
        wire_put_u8(&head, blocks_left == 1);
        wire_put_le(&head, length, 2);
        wire_put_le(&head, ~length, 2);
        fill(block + BLOCK_HEAD_SIZE, length, &random);
        sum = adler32(sum, block + BLOCK_HEAD_SIZE, (uInt)length);
        buffer_append(&file, block, BLOCK_HEAD_SIZE + length);
        left -= length;
    }
    buffer_append(&file, (uint8_t[]){sum >> 24, sum >> 16, sum >> 8, sum}, 4);
    assert_int_equal(file.size, size);
    return file;
}

struct buffer *fixture_add(const struct mychron_fixture *kart, const char *name, size_t size,
                           uint64_t seed)
{
    struct buffer bytes = awkward_file(size, seed);
    struct mychron_file *file =
        mychron_memory_add(&kart->logger->memory, name, bytes.bytes, bytes.size);
    buffer_free(&bytes);
    return &file->bytes;
}

bool fixture_finish(const struct mychron_fixture *kart)
{
    rig_run_until(kart->rig, kart->task->kind == MYCHRON_IDLE);
    return kart->task->succeeded;
}

bool fixture_list(const struct mychron_fixture *kart)
{
    assert_true(mychron_refresh(kart->device, NULL));
    return fixture_finish(kart);
}

bool fixture_download(const struct mychron_fixture *kart, const char *const *names)
{
    size_t count = 0;
    while (names && names[count])
        count++;
    assert_true(mychron_download(kart->device, names, count, NULL));
    return fixture_finish(kart);
}

void fixture_skip_wait(const struct mychron_fixture *kart)
{
    struct mychron_client *line = &((struct mychron *)kart->device->state)->client;
    struct alarm *const alarms[] = {&line->due, &line->pause, &line->idle};
    if (alarm_is_set(&line->due))
        line->session.deadline_us = 0;
    for (size_t i = 0; i < COUNT_OF(alarms); i++)
        if (alarm_is_set(alarms[i]))
            alarm_set(alarms[i], 0);
}

const struct recording *fixture_recording(const struct mychron_fixture *kart, const char *name)
{
    const struct kart_entry *entry = kart_catalog_named(kart->catalog, name);
    assert_non_null(entry);
    return &entry->recording;
}

void assert_file_holds(const char *path, const struct buffer *bytes)
{
    struct file_contents file;
    assert_true(file_read(path, SIZE_MAX, &file, NULL));
    assert_int_equal(file.size, bytes->size);
    assert_true(file.size == 0 || memcmp(file.bytes, bytes->bytes, file.size) == 0);
    free(file.bytes);
}

void assert_copied(const struct mychron_fixture *kart, const char *name)
{
    const struct recording *recording = fixture_recording(kart, name);
    struct buffer original = {0};
    if (!recording_is_verified(recording))
        fail_msg("%s: %s", name, kart->task->outcome.text);
    assert_true(mychron_memory_read(&kart->logger->memory, name, &original));
    assert_file_holds(recording->copy.path, &original);
    buffer_free(&original);
}

size_t count_library_files(const struct store *store)
{
    char *folder = store_path(store, RECORDINGS_FOLDER);
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, NULL);
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free(entries);
    free(folder);
    return count > 2 ? (size_t)count - 2 : 0;
}
