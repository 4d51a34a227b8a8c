#include "src/link/player.h"

#include "src/base/clock.h"

/* Keys and other devices get a turn after this many. */
enum {
    PIECES_PER_TURN = 4096
};

static int64_t scaled_elapsed_us(const struct player *player)
{
    return (int64_t)((double)(monotonic_us() - player->started_us) * player->speed);
}

static bool fetch(struct player *player)
{
    struct error why;
    enum replay_result result = replay_next(player->replay, &player->next, &why);
    if (result == REPLAY_STARVED) {
        ev_io_start(player->due.loop, &player->fed);
    } else if (result != REPLAY_PIECE) {
        player_stop(player);
        player->ended(player->context, result == REPLAY_FAILED ? &why : NULL);
    }
    return result == REPLAY_PIECE;
}

static void play(void *context)
{
    struct player *player = context;
    for (int i = 0; i < PIECES_PER_TURN; i++) {
        if (!player->replay || (!player->waiting && !fetch(player)))
            return;
        int64_t early_us = player->speed > 0 ? player->next.at_us - scaled_elapsed_us(player) : 0;
        player->waiting = early_us > 0;
        if (player->waiting) {
            alarm_set(&player->due, (int64_t)((double)early_us / player->speed));
            return;
        }
        player->played_us = player->next.at_us;
        player->received(player->context, player->next.bytes, player->next.size);
    }
    if (player->replay)
        alarm_set(&player->due, 0);
}

static void on_fed(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)events;
    ev_io_stop(loop, watcher);
    play(watcher->data);
}

void player_start(struct player *player, struct ev_loop *loop)
{
    player->started_us = monotonic_us();
    ev_io_init(&player->fed, on_fed, replay_fd(player->replay), EV_READ);
    player->fed.data = player;
    alarm_init(&player->due, loop, play, player);
    alarm_set(&player->due, 0);
}

void player_stop(struct player *player)
{
    if (!player->replay)
        return;
    alarm_cancel(&player->due);
    ev_io_stop(player->due.loop, &player->fed);
    replay_close(player->replay);
    player->replay = NULL;
    player->waiting = false;
}

int64_t player_now_us(const struct player *player)
{
    if (!player->waiting)
        return player->started_us + player->played_us;
    int64_t elapsed_us = scaled_elapsed_us(player);
    return player->started_us + (elapsed_us < player->next.at_us ? elapsed_us : player->next.at_us);
}
