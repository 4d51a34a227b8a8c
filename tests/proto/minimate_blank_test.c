/* Notes are taken out of a MiniMate's blocks wherever the pieces part. */
#include "proto/minimate/blank.h"
#include "tests/support/support.h"

static void blank_in_two(uint8_t *block, size_t size, size_t cut)
{
    struct minimate_blanker blanker = {0};
    uint8_t out[MINIMATE_BODY_MAX];
    minimate_blank(
        &blanker,
        &(struct minimate_frame){.command = MINIMATE_READ_MEMORY, .body = block, .size = cut}, 0,
        out);
    memcpy(block, out, cut);
    minimate_blank(&blanker,
                   &(struct minimate_frame){
                       .command = MINIMATE_READ_MEMORY, .body = block + cut, .size = size - cut},
                   (uint32_t)cut, out);
    memcpy(block + cut, out, size - cut);
}

static void labelled_notes_go_at_every_cut_and_labels_stay(void **state)
{
    (void)state;
    static const char block[] = "\0\0Project:\0\0\0Al\0\0Client: Zo\xEB Ltd\0\0User "
                                "Name:\0\0\0Seis Loc:\0Long Road\0\0\1\2Tran\0\0>Lin.\0";
    static const char blanked[] = "\0\0Project:\0\0\0xx\0\0Client: xxxxxxx\0\0User Name:\0\0\0Seis "
                                  "Loc:\0xxxxxxxxx\0\0\1\2Tran\0\0>Lin.\0";
    for (size_t cut = 1; cut < sizeof block; cut++) {
        uint8_t copy[sizeof block];
        blank_in_two(memcpy(copy, block, sizeof block), sizeof block, cut);
        assert_memory_equal(copy, blanked, sizeof block);
    }
}

static void a_note_under_a_renamed_label_goes_and_samples_stay(void **state)
{
    (void)state;
    uint8_t block[] =
        "\1\2Kunde:\0\0\0Meier GmbH\0\0\x21\x3F\x25\x7E\x2F\0\0\x41\x42\x43\x44\x45\x80";
    blank_in_two(block, sizeof block, 1);
    assert_memory_equal(
        block, "\1\2xxxxxx\0\0\0xxxxxxxxxx\0\0\x21\x3F\x25\x7E\x2F\0\0\x41\x42\x43\x44\x45\x80",
        sizeof block);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(labelled_notes_go_at_every_cut_and_labels_stay),
        cmocka_unit_test(a_note_under_a_renamed_label_goes_and_samples_stay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
