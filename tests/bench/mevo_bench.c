/* How fast a Mevo+ stream is split, checked and decoded, every radar point included. */
#include "proto/mevo/message.h"
#include "src/base/clock.h"
#include "src/base/files.h"

#include <stdio.h>

enum {
    ROUNDS = 30,
    PASSES = 200,
    STREAM_LIMIT = 1 << 20,
    TARGET_MB_S = 1200
};

static size_t decode_all(const struct file_contents *stream)
{
    struct mevo_splitter splitter = {0};
    struct wire_reader input = wire_reader(stream->bytes, stream->size);
    struct mevo_frame frame;
    struct mevo_message message;
    size_t decoded = 0;
    for (enum mevo_split found;
         (found = mevo_split(&splitter, &input, &frame)) != MEVO_SPLIT_EMPTY;)
        decoded += found == MEVO_SPLIT_FRAME && mevo_decode(&frame, &message);
    return decoded;
}

int main(void)
{
    const char *captures = getenv("PITWALL_CAPTURES");
    if (!captures) {
        puts("Mevo+ decode: skipped; set PITWALL_CAPTURES");
        return 0;
    }
    char *path = xasprintf("%s/mevo/synthetic/four_shots_stream.bin", captures);
    struct file_contents stream;
    struct error error;
    bool loaded = file_read(path, STREAM_LIMIT, &stream, &error);
    free(path);
    if (!loaded) {
        fprintf(stderr, "%s\n", error.text);
        return 1;
    }

    int64_t best_us = INT64_MAX;
    size_t frames = 0;
    for (int round = 0; round < ROUNDS; round++) {
        int64_t start_us = monotonic_us();
        for (int pass = 0; pass < PASSES; pass++)
            frames = decode_all(&stream);
        int64_t took_us = monotonic_us() - start_us;
        best_us = took_us < best_us ? took_us : best_us;
    }
    printf("Mevo+ split, check and decode of %zu frames: %.0f MB/s, best of %d (target %d)\n",
           frames, (double)stream.size * PASSES / (double)best_us, ROUNDS, TARGET_MB_S);
    free(stream.bytes);
    return 0;
}
