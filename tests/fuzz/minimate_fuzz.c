/* MiniMate frames, and every reader of a reply's body. A change to a setup must read back. */
#include "tests/fuzz/fuzz.h"

#include "proto/minimate/frame.h"
#include "proto/minimate/image.h"
#include "src/device/minimate/decode.h"

static void split_frames(const uint8_t *bytes, size_t size)
{
    struct minimate_splitter splitter = {0};
    struct minimate_splitter second = {0};
    struct wire_reader input = wire_reader(bytes, size);
    struct minimate_frame frame;
    struct minimate_frame again;
    for (enum minimate_split found;
         (found = minimate_split(&splitter, &input, &frame)) != MINIMATE_SPLIT_EMPTY;) {
        if (found != MINIMATE_SPLIT_FRAME || frame.size > MINIMATE_PIECE_MAX)
            continue;
        uint8_t wire[MINIMATE_WIRE_MAX];
        struct wire_writer writer = wire_writer(wire, sizeof wire);
        minimate_frame_write(&writer, &frame);
        struct wire_reader written = wire_reader(wire, writer.size);
        require(minimate_split(&second, &written, &again) == MINIMATE_SPLIT_FRAME);
        require(again.size == frame.size && memcmp(again.body, frame.body, frame.size) == 0);
    }
    FILE *nowhere = fopen("/dev/null", "w");
    require(nowhere);
    minimate_decode(&second, bytes, size, nowhere);
    require(fclose(nowhere) == 0);
}

static void read_bodies(const uint8_t *bytes, size_t size)
{
    struct minimate_unit unit = {
        .identity = minimate_identity_read(bytes, size),
        .setup = minimate_setup_read(bytes, size),
        .preferences = minimate_preferences_read(bytes, size),
    };
    struct minimate_summary summary = minimate_summary_read(bytes, size);
    struct minimate_time start = minimate_log_entry_read(bytes, size).start;
    require(minimate_time_at(minimate_time_seconds(start)).day == start.day);
    require(!minimate_serial_read(unit.serial, bytes, size) || !strpbrk(unit.serial, "/. \x1b"));
    unit.has_dialling = minimate_dialling_read(&unit.dialling, bytes, size);
    minimate_status_read(&unit.status, bytes, size);
    json_t *object = json_object();
    minimate_put_status(object, &unit.status);
    minimate_put_identity(object, &unit.identity);
    minimate_put_summary(object, &summary);
    minimate_put_info(object, &unit);
    json_decref(object);
}

static void change_setup(const uint8_t *bytes, size_t size)
{
    uint8_t *block = xcalloc(size ? size : 1, 1);
    for (enum minimate_field field = 0; size > 0 && field < MINIMATE_FIELDS; field++) {
        memcpy(block, bytes, size);
        const char *why = field < MINIMATE_TRIGGER_LEVEL
                              ? minimate_setup_put_note(block, size, field, "Pit 7")
                              : minimate_setup_put_number(block, size, field,
                                                          field == MINIMATE_SAMPLE_RATE ? 2048 : 1);
        require(!why || memcmp(block, bytes, size) == 0);
        if (!why && field == MINIMATE_SAMPLE_RATE)
            require(minimate_setup_read(block, size).sample_rate_hz != 0);
    }
    free(block);
}

static void collect_image(const uint8_t *bytes, size_t size)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct minimate_image image = {0};
    minimate_image_begin(&image, MINIMATE_FIRST_KEY, wire_u16be(&input), 60000,
                         MINIMATE_SMALL_PIECE);
    for (size_t wanted; input.left > 0 && (wanted = minimate_image_wanted(&image).length) > 0;) {
        struct wire_reader piece = fuzz_piece(&input);
        if (piece.left > 0)
            minimate_image_add(&image, piece.next, piece.left < wanted ? piece.left : wanted);
        require(image.size <= image.total && image.total <= 60000);
    }
    minimate_image_free(&image);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    split_frames(bytes, size);
    read_bodies(bytes, size);
    change_setup(bytes, size);
    collect_image(bytes, size);
    return 0;
}
