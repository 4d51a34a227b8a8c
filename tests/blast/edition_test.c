/* Stored digests are worked out again only when the edition changes, so it must change with them.
 */
#include "src/base/text.h"
#include "src/blast/edition.h"
#include "src/sim/minimate_memory.h"
#include "tests/support/blast_events.h"
#include "tests/support/support.h"

#include <math.h>
#include <zlib.h>

/* If the digests change, raise BLAST_DECODER_EDITION and add a row. Never edit one: stores hold
 * digests under its number. */
static const uint32_t checksums[] = {
    [1] = 0xD2DF354A,
    [2] = 0x044658F9,
};

enum {
    DAMAGE_STRIDE = 13
};

/* Coarsely, as the last digits may differ between machines. */
static uLong add_figure(uLong checksum, double figure)
{
    char text[BLAST_TEXT_SIZE];
    text_format(text, sizeof text, "%.0f ", isnan(figure) ? -1 : floor(figure * 199 + 0.377));
    return crc32(checksum, (const Bytef *)text, (uInt)strlen(text));
}

static uLong add_digest(uLong checksum, const struct event_facts *facts)
{
    struct blast_study study;
    blast_study_facts(&study, facts);
    const struct blast_digest *digest = &study.digest;
    const double figures[] = {digest->check,    digest->flaws,    digest->over_range,
                              digest->pvs_mm_s, study.event.kind, (double)study.event.time_s};
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        checksum = add_figure(checksum, figures[i]);
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        checksum = add_figure(checksum, digest->peak[channel]);
    for (int curve = 0; curve < BLAST_CURVES; curve++)
        checksum = add_figure(add_figure(checksum, digest->shares[curve].certain),
                              digest->shares[curve].possible);
    for (size_t i = 0; i < digest->certain.count; i++)
        checksum = add_figure(checksum, digest->certain.peaks[i].mm_s);
    for (size_t i = 0; i < digest->possible.count; i++)
        checksum = add_figure(checksum, digest->possible.peaks[i].mm_s);
    blast_study_free(&study);
    return checksum;
}

/* Sound events, and each with one byte after another spoilt; with a summary and without. */
static void the_digests_are_those_of_this_edition(void **state)
{
    (void)state;
    struct simulated_memory memory;
    uLong checksum = 0;
    memory_init(&memory, "BE11529");
    const struct blast_recipe recipes[] = {
        {.seed = 1, .ppv_in_s = 0.4, .setup = memory.setup, .setup_size = sizeof memory.setup},
        {.seed = 2, .ppv_in_s = 11, .record_s = 1},
        {.seed = 3, .ppv_in_s = 0.8, .record_s = 1, .ground_hz = 3, .is_sensitive = true},
        {.seed = 4, .ppv_in_s = 1.5, .record_s = 1, .ground_hz = 70, .rate_hz = 2048},
        {.seed = 5, .ppv_in_s = 1.1, .kind = BLAST_HISTOGRAM, .intervals = 40},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(recipes); i++) {
        struct made_event made;
        made_event_open(&made, "BE11529", recipes[i / 2]);
        made.facts.summary.size *= i % 2;
        checksum = add_digest(checksum, &made.facts);
        for (size_t at = 0; at < made.image.size; at += DAMAGE_STRIDE) {
            made.image.bytes[at] ^= 0x44;
            checksum = add_digest(checksum, &made.facts);
            made.image.bytes[at] ^= 0x44;
        }
        made_event_close(&made);
    }
    memory_free(&memory);
    assert_int_equal(COUNT_OF(checksums), BLAST_DECODER_EDITION + 1);
    assert_int_equal(checksum, checksums[COUNT_OF(checksums) - 1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_digests_are_those_of_this_edition),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
