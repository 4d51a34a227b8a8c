#include "tests/support/mychron_rig.h"

#include "src/device/mychron/tasks.h"

#include <dirent.h>
#include <zlib.h>

struct paddock paddock_open(struct rig *rig)
{
    rig_set(rig, "outings", "0");
    rig_set(rig, "logger-udp-port", "0");
    rig_set(rig, "mychron-udp-port", "0");
    rig_set(rig, "deaf-for", "0");
    rig_set(rig, "mychron-hello-wait", "0");
    struct device *device = rig_simulate(rig, "mychron");
    return (struct paddock){rig, device, sim_state(rig->sim), mychron_report(device),
                            mychron_shelf(device)};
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

struct buffer *paddock_add(const struct paddock *paddock, const char *name, size_t size,
                           uint64_t seed)
{
    struct buffer bytes = awkward_file(size, seed);
    struct mychron_file *file =
        mychron_memory_add(&paddock->logger->memory, name, bytes.bytes, bytes.size);
    buffer_free(&bytes);
    return &file->bytes;
}

bool paddock_finish(const struct paddock *paddock)
{
    rig_run_until(paddock->rig, paddock->report->task == MYCHRON_IDLE);
    return !paddock->report->failed;
}

bool paddock_list(const struct paddock *paddock)
{
    assert_true(mychron_refresh(paddock->device, NULL));
    return paddock_finish(paddock);
}

bool paddock_download(const struct paddock *paddock, const char *const *names)
{
    size_t count = 0;
    while (names && names[count])
        count++;
    assert_true(mychron_download(paddock->device, names, count, NULL));
    return paddock_finish(paddock);
}

void paddock_skip_wait(const struct paddock *paddock)
{
    struct mychron_line *line = &((struct mychron *)paddock->device->state)->line;
    struct alarm *const alarms[] = {&line->due, &line->pause, &line->idle};
    if (alarm_is_set(&line->due))
        line->session.deadline_us = 0;
    for (size_t i = 0; i < COUNT_OF(alarms); i++)
        if (alarm_is_set(alarms[i]))
            alarm_set(alarms[i], 0);
}

const struct recording *paddock_recording(const struct paddock *paddock, const char *name)
{
    const struct kart_entry *entry = kart_shelf_named(paddock->shelf, name);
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

void assert_copied(const struct paddock *paddock, const char *name)
{
    const struct recording *recording = paddock_recording(paddock, name);
    struct buffer original = {0};
    if (!recording_is_verified(recording))
        fail_msg("%s: %s", name, paddock->report->outcome.text);
    assert_true(mychron_memory_read(&paddock->logger->memory, name, &original));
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
