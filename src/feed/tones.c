#include "src/feed/tones.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "proto/wire.h"
#include "src/base/files.h"
#include "src/feed/announcer.h"
#include "src/link/child.h"

enum {
    RATE_HZ = 22050,
    HEADER_BYTES = 44,
    FADE_SAMPLES = 100, /* without it, a tone clicks */
    LOUDNESS = 24000
};

static const struct sound {
    const char *name;
    int pitch_hz, length_ms;
} sounds[] = {{"light.wav", 660, 200}, {"start.wav", 1320, 800}};

/* A player each, so that the start never waits for the last light's. */
struct tones {
    char *folder;
    char *paths[COUNT_OF(sounds)];
    struct announcer *players[COUNT_OF(sounds)];
};

/* 16-bit mono PCM. */
static void put_wave(struct wire_writer *writer, int pitch_hz, size_t count)
{
    wire_put(writer, "RIFF", 4);
    wire_put_le(writer, HEADER_BYTES - 8 + 2 * count, 4);
    wire_put(writer, "WAVEfmt ", 8);
    wire_put_le(writer, 16, 4);
    wire_put_le(writer, 1, 2);
    wire_put_le(writer, 1, 2);
    wire_put_le(writer, RATE_HZ, 4);
    wire_put_le(writer, UINT64_C(2) * RATE_HZ, 4);
    wire_put_le(writer, 2, 2);
    wire_put_le(writer, 16, 2);
    wire_put(writer, "data", 4);
    wire_put_le(writer, 2 * count, 4);
    for (size_t i = 0; i < count; i++) {
        const double fade = fmin(1, fmin((double)i, (double)(count - i)) / FADE_SAMPLES);
        wire_put_le(
            writer,
            (uint16_t)lround(LOUDNESS * fade * sin(2 * M_PI * pitch_hz * (double)i / RATE_HZ)), 2);
    }
}

/* Not flushed: it need not outlive this run. */
static bool write_sound(const char *path, const struct sound *sound, struct error *error)
{
    const size_t count = (size_t)RATE_HZ * (size_t)sound->length_ms / 1000,
                 size = HEADER_BYTES + 2 * count;
    uint8_t *bytes = xcalloc(size, 1);
    struct wire_writer writer = wire_writer(bytes, size);
    put_wave(&writer, sound->pitch_hz, count);
    const int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    bool ok = (fd >= 0 && write_all(fd, bytes, size)) || fail_errno(error, path, errno);
    if (fd >= 0 && close(fd) != 0)
        ok = fail_errno(error, path, errno);
    free(bytes);
    return ok;
}

struct tones *tones_open(struct ev_loop *loop, const char *player,
                         void (*complain)(void *context, const char *text), void *context)
{
    struct tones *tones = xcalloc(1, sizeof *tones);
    struct error why;
    tones->folder = folder_make_temporary(&why);
    bool ok = tones->folder;
    for (size_t i = 0; ok && i < COUNT_OF(sounds); i++) {
        tones->paths[i] = xasprintf("%s/%s", tones->folder, sounds[i].name);
        ok = child_check(player, &why) && write_sound(tones->paths[i], &sounds[i], &why);
        tones->players[i] = announcer_open(loop, player, complain, context);
    }
    if (ok)
        return tones;
    complain(context, why.text);
    tones_close(tones);
    return NULL;
}

void tones_close(struct tones *tones)
{
    if (!tones)
        return;
    for (size_t i = 0; i < COUNT_OF(sounds); i++) {
        announcer_close(tones->players[i]);
        free(tones->paths[i]);
    }
    if (tones->folder)
        folder_remove(tones->folder);
    free(tones->folder);
    free(tones);
}

void tones_play(struct tones *tones, bool is_start)
{
    if (!announcer_is_busy(tones->players[is_start]))
        announcer_say(tones->players[is_start], tones->paths[is_start], false);
}
