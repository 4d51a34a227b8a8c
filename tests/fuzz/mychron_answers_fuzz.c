/* What a MyChron says of itself: its list, its discovery answer, its details and live values. */
#include "tests/fuzz/playback.h"

#include "src/device/mychron/decode.h"
#include "src/device/mychron/driver.h"
#include "src/device/mychron/finder.h"
#include "src/export/kart/rows.h"
#include "src/sim/xrk_writer.h"

static void check_list(const uint8_t *bytes, size_t size)
{
    struct hub hub = fuzz_hub_open(true);
    struct kart_catalog catalog = {.app = &hub.app};
    kart_catalog_take_list(&catalog, 0, bytes, size, NULL, NULL);
    kart_catalog_wait(&catalog);
    require(catalog.is_listed);
    require(mychron_lists_agree(wire_reader(bytes, size), wire_reader(bytes, size)));
    require(catalog.entries.count == catalog.entries.listed_count &&
            catalog.entries.new_count == catalog.entries.count);
    for (size_t i = 0; i < catalog.entries.listed_count; i++) {
        const struct recording *recording = &catalog.entries.listed[i]->recording;
        char stem[RECORDING_STEM_SIZE];
        require(mychron_name_is_safe(recording->name) &&
                kart_catalog_named(&catalog, recording->name));
        require(is_printable(recording->driver) && is_printable(recording->track));
        require(!strchr(recording_stem(stem, recording), '/'));
        json_decref(recording_json(recording));
    }
    kart_catalog_free(&catalog);
    fuzz_hub_close(&hub);
}

/* Gives each piece of the input a record's frame, with one of the tags that are read. */
static void check_records(struct wire_reader input)
{
    static const char *const tags[] = {"iMST", "iHW ", "iUSR", "iLCK", "iLTS", "M\0\0"};
    const struct wire_reader snapshot = input;
    struct buffer records = {0};
    xrk_write_le(&records, 0, MYCHRON_LIVE_HEAD_SIZE);
    while (input.left > 0) {
        const char *tag = tags[wire_u8(&input) % COUNT_OF(tags)];
        const struct wire_reader piece = fuzz_piece(&input);
        xrk_write_header(&records, tag, piece.next, piece.left);
    }
    struct mychron_info info;
    struct buffer text = {0};
    mychron_read_info(&info, records.bytes, records.size);
    mychron_describe_info(&text, &info);
    for (char *rest = (char *)text.bytes; rest;)
        require(is_printable(strsep(&rest, "\n")));
    buffer_free(&text);
    json_decref(mychron_info_json(&info));

    struct mychron_live *live = xcalloc(1, sizeof *live);
    mychron_read_live_table(live, records.bytes, records.size);
    mychron_read_snapshot(live, snapshot.next, snapshot.left);
    json_decref(mychron_live_json(live));
    free(live);
    buffer_free(&records);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct mychron_answer answer;
    char title[MYCHRON_TITLE_SIZE];
    mychron_read_answer(wire_reader(bytes, size), &answer);
    require(is_printable(mychron_title(title, &answer)));
    check_list(bytes, size);
    check_records(wire_reader(bytes, size));
    return 0;
}
