/* AiM recordings, through the decoder to the lap table, the overlay and the exports. */
#include "tests/fuzz/fuzz.h"

#include "src/export/kart/recording.h"
#include "src/kart/lap_table.h"
#include "src/kart/overlay.h"
#include "src/kart/report.h"
#include "src/store/recording_file.h"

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

static void check_laps(const struct xrk_recording *recording)
{
    struct kart_laps laps;
    struct kart_lap_table table;
    struct kart_lines lines = {0};
    kart_laps_init(&laps, recording);
    kart_lap_table_init(&table, &laps, KART_IMPERIAL);
    kart_add_particulars(&lines, recording, &laps, KART_METRIC);
    kart_add_warnings(&lines, recording);
    for (size_t i = 0; i < lines.count; i++)
        require(is_printable(lines.items[i].text));
    for (size_t i = 0; i < laps.count; i++) {
        const struct xrk_lap *lap = &recording->laps[i];
        struct kart_overlay overlay;
        char cell[64];
        require(lap->start_ms >= 0 && lap->start_ms + lap->duration_ms <= recording->duration_ms);
        require(i == 0 || lap[-1].number < lap->number);
        for (size_t column = 0; column < table.column_count; column++)
            kart_lap_table_cell(cell, sizeof cell, &table, i, column);
        if (i < OVERLAID_LAP_LIMIT &&
            kart_overlay_init(&overlay, laps.speed, lap, laps.speed, &recording->laps[i / 2]))
            kart_overlay_free(&overlay);
    }
    kart_laps_free(&laps);
}

static void check_exports(const struct xrk_recording *recording)
{
    for (enum recording_format format = RECORDING_LAPS; format < RECORDING_FORMAT_COUNT; format++) {
        struct buffer out = {0};
        if (format != RECORDING_CHANNELS || recording->duration_ms < EXPORTED_LIMIT_MS)
            recording_export(&out, recording, NULL, &(struct recording_export){format, 1, 0}, NULL);
        require(is_utf8(buffer_text(&out)));
        buffer_free(&out);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct buffer file = {0};
    struct xrk_recording recording;
    buffer_append(&file, bytes, size);
    if (size % 8 != 0)
        mend_headers(file.bytes, size);
    if (recording_decode(&recording, "input", file.bytes, size, NULL)) {
        check_channels(&recording);
        check_laps(&recording);
        check_exports(&recording);
        xrk_recording_free(&recording);
    }
    buffer_free(&file);
    return 0;
}
