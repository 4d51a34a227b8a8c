/* Whatever a device sends, the doctor can report on it. The first byte picks the device. */
#include "tests/fuzz/fuzz.h"

#include "src/base/text.h"
#include "src/doctor/exam.h"
#include "src/doctor/minimate_findings.h"
#include "src/doctor/mychron_findings.h"
#include "tests/fuzz/playback.h"

static void require_sound(struct checks checks)
{
    require(checks.count > 0);
    for (size_t i = 0; i < checks.count; i++)
        require(is_printable(checks.items[i].detail) && *checks.items[i].detail);
    checks_free(&checks);
}

static void examine_replay(const struct examiner *examiner, struct wire_reader input)
{
    char link[64];
    struct hub hub = fuzz_hub_open(false);
    text_format(link, sizeof link, "file:%s", fuzz_file(input.next, input.left));
    struct exam *exam = exam_start(&hub.app, examiner, &(struct exam_options){.link = link}, NULL);
    while (exam_step(exam))
        ev_run(hub.app.loop, EVRUN_NOWAIT);
    require_sound(exam_checks(exam));
    exam_free(exam);
    fuzz_hub_close(&hub);
}

static void fill_block(struct minimate_block *block, struct wire_reader *input)
{
    const struct wire_reader piece = fuzz_piece(input);
    block->size = piece.left;
    if (piece.left > 0)
        memcpy(block->bytes, piece.next, piece.left);
}

/* The conversations with these two have targets of their own. */
static void report_on_answers(struct wire_reader input)
{
    static struct minimate_findings unit;
    static struct mychron_findings logger;
    struct checks checks = {0};
    struct buffer rest = {0};
    unit = (struct minimate_findings){
        .has_blocks = true, .is_listed = true, .waveform.image_count = 1};
    struct minimate_block *const blocks[] = {&unit.identity, &unit.setup, &unit.settings,
                                             &unit.dialling, &unit.range, &unit.waveform.summary};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        fill_block(blocks[i], &input);
    buffer_append(&rest, input.left > 0 ? input.next : (const uint8_t *)"", input.left);
    unit.waveform.images[0] = rest;
    logger = (struct mychron_findings){.has_list = true, .list = rest};
    minimate_report_unit(&unit, &checks);
    minimate_report_list(&unit, &checks);
    minimate_report_events(&unit, &checks);
    mychron_report(&logger, &checks);
    require_sound(checks);
    buffer_free(&rest);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const struct examiner *const listeners[] = {&scx_examiner, &trackmate_examiner,
                                                       &mevo_examiner};
    struct wire_reader input = wire_reader(bytes, size);
    const size_t choice = wire_u8(&input) % (COUNT_OF(listeners) + 1);
    if (choice < COUNT_OF(listeners))
        examine_replay(listeners[choice], input);
    else
        report_on_answers(input);
    return 0;
}
