/* FS Golf's exports: what is read has sound figures, and a club that can be stored and read back.
 */
#include "tests/fuzz/fuzz.h"

#include "src/base/encoding.h"
#include "src/golf/fs_golf.h"
#include "src/golf/history.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct fs_golf_file file = {0};
    struct golf_histories histories = {0};
    struct buffer text = {0};
    struct error error = {""};
    const bool ok =
        decode_text(&text, bytes, size, &error) && fs_golf_read(&file, buffer_text(&text), &error);
    require(ok ? file.shots.count > 0 : *error.text && is_utf8(error.text));
    for (size_t i = 0; ok && i < file.shots.count; i++) {
        const struct golf_shot *shot = &file.shots.items[i];
        char code[CLUB_TEXT_SIZE];
        struct golf_club again;
        require(is_printable(shot->player) && is_printable(golf_club_code(code, &shot->club)));
        require(golf_club_parse(&again, code, NULL));
        for (int figure = 0; figure < FIGURE_COUNT; figure++)
            require(!isinf(shot->figures[figure]));
        golf_histories_add(&histories, shot);
    }
    golf_histories_finish(&histories);
    golf_histories_free(&histories);
    golf_shots_free(&file.shots);
    buffer_free(&text);
    return 0;
}
