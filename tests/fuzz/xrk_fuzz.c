/* AiM recordings, through the decoder to the lap table, the overlay and the exports. */
#include "tests/fuzz/fuzz.h"

#include "src/export/kart/recording.h"
#include "src/kart/lap_table.h"
#include "src/kart/overlay.h"
#include "src/kart/report.h"
#include "src/store/recording_file.h"
#include "src/store/tracks.h"

enum {
    EXPORTED_LIMIT_MS = 60000,
    OVERLAID_LAP_LIMIT = 4
};

/* Gives each header message its closing tag and sum, so that changes to payloads get through. The
 * innermost lie furthest on, so going backwards mends them first. */
static void mend_headers(uint8_t *bytes, size_t size)
{
    for (size_t at = size; at-- > 0;) {
        struct wire_reader frame = wire_reader(bytes + at, size - at);
        if (wire_u16be(&frame) != ('<' << 8 | 'h'))
            continue;
        const uint32_t tag = wire_u32le(&frame), length = wire_u32le(&frame);
        wire_skip(&frame, 2);
        struct wire_reader payload = wire_slice(&frame, length);
        struct wire_writer tail = wire_writer(bytes + size - frame.left, frame.left);
        uint16_t sum = 0;
        while (payload.left > 0)
            sum += wire_u8(&payload);
        wire_put_u8(&tail, '<');
        wire_put_le(&tail, tag, 4);
        wire_put_le(&tail, sum, 2);
    }
}

static void check_channels(const struct xrk_recording *recording)
{
    for (size_t i = 0; i < recording->channel_count; i++) {
        const struct xrk_channel *channel = &recording->channels[i];
        require(is_printable(channel->name) && channel->count > 0 && channel->times_ms[0] >= 0);
        require(channel->times_ms[channel->count - 1] <= recording->duration_ms);
        for (size_t sample = 1; sample < channel->count; sample++)
            require(channel->times_ms[sample - 1] < channel->times_ms[sample]);
    }
}

static void check_laps(const struct kart_run *run)
{
    const struct xrk_recording *recording = &run->recording;
    struct kart_gearing gearing;
    struct kart_lap_table table;
    struct kart_lines lines = {0};
    kart_lap_table_init(&table, &run->laps, KART_IMPERIAL);
    kart_add_particulars(&lines, run, KART_METRIC);
    if (kart_gearing(&gearing, run))
        kart_add_gearing(&lines, &gearing, KART_METRIC);
    kart_add_warnings(&lines, recording);
    for (size_t i = 0; i < lines.count; i++)
        require(is_printable(lines.items[i].text));
    for (size_t i = 0; i < run->laps.count; i++) {
        const struct xrk_lap *lap = &recording->laps[i];
        struct kart_overlay overlay;
        char cell[64];
        require(lap->start_ms >= 0 && lap->start_ms + lap->duration_ms <= recording->duration_ms);
        require(i == 0 || lap[-1].number < lap->number);
        for (size_t column = 0; column < table.column_count; column++)
            kart_lap_table_cell(cell, sizeof cell, &table, i, column);
        if (i < OVERLAID_LAP_LIMIT && kart_overlay_init(&overlay, run->laps.speed, lap,
                                                        run->laps.speed, &recording->laps[i / 2]))
            kart_overlay_free(&overlay);
    }
}

static void check_corners(const struct kart_run *run)
{
    for (size_t i = 0; i < run->laps.count; i++) {
        const struct corner_figures *corners = kart_run_corners(run, &run->laps.items[i]);
        int64_t sum_ms = 0;
        for (size_t corner = 0; corners && corner < run->track->corner_count; corner++)
            sum_ms += corners[corner].time_ms;
        require(!corners || sum_ms == run->laps.items[i].lap->duration_ms);
    }
}

static void check_exports(const struct kart_run *run)
{
    for (enum recording_format format = RECORDING_LAPS; format < RECORDING_FORMAT_COUNT; format++) {
        const bool grows_with_time = format == RECORDING_CHANNELS || format == RECORDING_AIM_CSV;
        struct buffer out = {0};
        if (!grows_with_time || run->recording.duration_ms < EXPORTED_LIMIT_MS)
            recording_export(&out, run, NULL, &(struct recording_export){format, 1, 0}, NULL);
        require(is_utf8(buffer_text(&out)));
        buffer_free(&out);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct buffer file = {0};
    struct kart_run run = {0};
    buffer_append(&file, bytes, size);
    if (size % 8 != 0)
        mend_headers(file.bytes, size);
    if (recording_decode(&run.recording, "input", file.bytes, size, NULL)) {
        check_channels(&run.recording);
        kart_run_find_laps(&run);
        tracks_assign(NULL, &run);
        check_laps(&run);
        check_corners(&run);
        check_exports(&run);
        kart_run_free(&run);
    }
    buffer_free(&file);
    return 0;
}
