/* Mevo+ frames, through the driver to shots, statistics, exports and GSPro. */
#include "tests/fuzz/playback.h"

#include "proto/mevo/frame.h"
#include "src/device/mevo/driver.h"
#include "src/export/golf/shots.h"
#include "src/feed/gspro_message.h"
#include "src/golf/stats.h"
#include "src/live/golf/range.h"

enum {
    FRAME_START = 0xF0,
    FRAME_END = 0xF1,
    HEADER_AND_SUM_SIZE = 5
};

/* Takes what a damaged frame holds for its bare contents, and frames that properly. */
static void append_mended(struct buffer *stream, struct wire_reader wire)
{
    struct mevo_splitter splitter = {0};
    struct wire_reader inside = wire_reader(wire.next + 1, wire.left - 2);
    struct mevo_frame frame;
    if (mevo_split(&splitter, &wire, &frame) != MEVO_SPLIT_FRAME) {
        if (inside.left < HEADER_AND_SUM_SIZE)
            return;
        frame.size = inside.left - HEADER_AND_SUM_SIZE;
        frame.dest = wire_u8(&inside);
        frame.source = wire_u8(&inside);
        frame.type = wire_u8(&inside);
        frame.payload = inside.next;
    }
    uint8_t mended[2 * MEVO_INTERIOR_MAX];
    struct wire_writer writer = wire_writer(mended, sizeof mended);
    mevo_put_frame(&writer, &frame);
    buffer_append(stream, mended, writer.size);
}

static void mend_frames(struct buffer *stream, const uint8_t *bytes, size_t size)
{
    const uint8_t *start = NULL;
    for (const uint8_t *at = bytes; at < bytes + size; at++) {
        if (!start && *at == FRAME_START) {
            start = at;
        } else if (start && *at == FRAME_END) {
            append_mended(stream, wire_reader(start, (size_t)(at - start) + 1));
            start = NULL;
        }
    }
}

static void check_shot(const struct golf_shot *shot, struct buffer *out)
{
    static const struct gspro_options options = {.axis_scale = 0.5, .mirror_left_handed = true};
    char line[SHOT_LINE_SIZE];
    require(is_printable(shot_line(line, shot, GOLF_METRIC)));
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        require(!(fabs(shot->figures[figure]) > 1e6));
    require(shot->profile.count >= 0 && shot->profile.count <= GOLF_PROFILE_MAX);
    if (golf_shot_has_path(shot))
        require(isfinite(golf_shot_position(shot, 1).forward_m));
    gspro_write_shot(out, shot, 1, &options);
}

static void check_range(const struct range *range)
{
    const struct golf_shots *shots = range_shots(range);
    struct buffer out = {0};
    for (size_t i = 0; i < shots->count; i++)
        check_shot(&shots->items[i], &out);
    free(golf_day_stats(shots, range_choices(range)->player, EVERY_FIGURE).clubs);
    require(shots_write_csv(&out, shots, GOLF_IMPERIAL) <= shots_write_json(&out, shots));
    buffer_free(&out);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct wire_reader options = fuzz_options(bytes, size);
    struct buffer stream = {0};
    buffer_append(&stream, bytes, wire_u8(&options) % 8 == 7 ? size : 0);
    if (stream.size == 0)
        mend_frames(&stream, bytes, size);
    if (wire_u8(&options) % 2 == 0)
        fuzz_decode(&mevo_driver, stream.bytes, stream.size);

    struct hub hub = fuzz_hub_open(wire_u8(&options) & 1);
    check_range(mevo_range(fuzz_play(&hub, &mevo_driver, stream.bytes, stream.size)));
    fuzz_hub_close(&hub);
    buffer_free(&stream);
    return 0;
}
