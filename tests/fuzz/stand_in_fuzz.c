/* A capture as the source of a stand-in: every request that it holds has an answer. */
#include "tests/fuzz/fuzz.h"

#include "src/device/drivers.h"
#include "src/sim/transcript.h"
#include "tests/fuzz/playback.h"

static void check_transcript(const struct transcript *transcript)
{
    struct transcript_place place = {0};
    for (size_t i = 1; i < transcript->count; i++) {
        const struct exchange *exchange = &transcript->exchanges[i];
        require(is_printable(exchange->request.name) && *exchange->request.name);
        require(transcript_answer(transcript, &place, &exchange->request) == exchange);
        require(exchange->first_piece + exchange->piece_count <= transcript->piece_count);
    }
    for (size_t i = 0; i < transcript->piece_count; i++)
        require(transcript->pieces[i].delay_us >= 0 &&
                transcript->pieces[i].offset + transcript->pieces[i].size <=
                    transcript->bytes.size);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *path = fuzz_file(bytes, size);
    for (size_t i = 0; drivers[i]; i++) {
        struct transcript transcript;
        struct error error = {""};
        if (transcript_read(&transcript, path, drivers[i], &error))
            check_transcript(&transcript);
        else
            require(*error.text);
        transcript_free(&transcript);
    }
    return 0;
}
