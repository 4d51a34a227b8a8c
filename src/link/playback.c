#include "src/link/playback.h"

#include "src/base/clock.h"

/* Keys and other devices get a turn after this many. */
enum {
    PIECES_PER_TURN = 4096
};

static int64_t scaled_elapsed_us(const struct playback *playback)
{
    return (int64_t)((double)(monotonic_us() - playback->started_us) * playback->speed);
}

static bool fetch(struct playback *playback)
{
    struct error why;
    enum replay_result result = replay_next(playback->replay, &playback->next, &why);
    if (result == REPLAY_STARVED) {
        ev_io_start(playback->due.loop, &playback->fed);
    } else if (result != REPLAY_PIECE) {
        playback_stop(playback);
        playback->ended(playback->context, result == REPLAY_FAILED ? &why : NULL);
    }
    return result == REPLAY_PIECE;
}

static void play(void *context)
{
    struct playback *playback = context;
    for (int i = 0; i < PIECES_PER_TURN; i++) {
        if (!playback->replay || (!playback->waiting && !fetch(playback)))
            return;
        int64_t early_us =
            playback->speed > 0 ? playback->next.at_us - scaled_elapsed_us(playback) : 0;
        playback->waiting = early_us > 0;
        if (playback->waiting) {
            alarm_set(&playback->due, (int64_t)((double)early_us / playback->speed));
            return;
        }
        playback->played_us = playback->next.at_us;
        playback->received(playback->context, playback->next.bytes, playback->next.size);
    }
    if (playback->replay)
        alarm_set(&playback->due, 0);
}

static void on_fed(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)events;
    ev_io_stop(loop, watcher);
    play(watcher->data);
}

void playback_start(struct playback *playback, struct ev_loop *loop)
{
    playback->started_us = monotonic_us();
    ev_io_init(&playback->fed, on_fed, replay_fd(playback->replay), EV_READ);
    playback->fed.data = playback;
    alarm_init(&playback->due, loop, play, playback);
    alarm_set(&playback->due, 0);
}

void playback_stop(struct playback *playback)
{
    if (!playback->replay)
        return;
    alarm_cancel(&playback->due);
    ev_io_stop(playback->due.loop, &playback->fed);
    replay_close(playback->replay);
    playback->replay = NULL;
    playback->waiting = false;
}

int64_t playback_now_us(const struct playback *playback)
{
    if (!playback->waiting)
        return playback->started_us + playback->played_us;
    int64_t elapsed_us = scaled_elapsed_us(playback);
    return playback->started_us +
           (elapsed_us < playback->next.at_us ? elapsed_us : playback->next.at_us);
}
