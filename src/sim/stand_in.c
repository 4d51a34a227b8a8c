#include "src/sim/stand_in.h"

#include <stdlib.h>

#include "src/sim/mychron_probes.h"
#include "src/sim/transcript.h"

struct due_piece {
    const struct answer_piece *piece;
    int64_t due_us;
};

struct stand_in {
    struct sim *sim;
    struct transcript transcript;
    const struct dialect *dialect;
    void (*unanswered)(const char *request);
    bool never_waits;
    struct mychron_probes probes;
    /* Of the client. */
    bool is_connected;
    void *splitter;
    struct transcript_place place;
    struct due_piece *queue;
    size_t queued, sent, capacity;
};

static void woken(void *state)
{
    struct stand_in *stand_in = state;
    for (; stand_in->sent < stand_in->queued; stand_in->sent++) {
        const struct due_piece *next = &stand_in->queue[stand_in->sent];
        if (!stand_in->never_waits && next->due_us > sim_now_us(stand_in->sim)) {
            sim_wake_at(stand_in->sim, next->due_us);
            return;
        }
        sim_send(stand_in->sim, stand_in->transcript.bytes.bytes + next->piece->offset,
                 next->piece->size);
    }
    stand_in->sent = stand_in->queued = 0;
}

static void answer(struct stand_in *stand_in, const struct exchange *exchange)
{
    const int64_t now_us = sim_now_us(stand_in->sim);
    stand_in->queue = xgrow(stand_in->queue, &stand_in->capacity,
                            stand_in->queued + exchange->piece_count + 1, sizeof *stand_in->queue);
    for (size_t i = 0; i < exchange->piece_count; i++) {
        const struct answer_piece *piece = &stand_in->transcript.pieces[exchange->first_piece + i];
        stand_in->queue[stand_in->queued++] = (struct due_piece){piece, now_us + piece->delay_us};
    }
    woken(stand_in);
}

/* Each client hears the capture from its start. */
static void begin(struct stand_in *stand_in)
{
    free(stand_in->splitter);
    stand_in->splitter = stand_in->dialect ? xcalloc(1, stand_in->dialect->state_size) : NULL;
    stand_in->place = (struct transcript_place){0};
    stand_in->sent = stand_in->queued = 0;
    answer(stand_in, &stand_in->transcript.exchanges[0]);
}

static void connected(void *state)
{
    struct stand_in *stand_in = state;
    stand_in->is_connected = true;
    if (stand_in->transcript.count > 0)
        begin(stand_in);
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct stand_in *stand_in = state;
    struct wire_reader input = wire_reader(bytes, size);
    if (!stand_in->dialect || stand_in->transcript.count == 1)
        return;
    for (struct request_key request = {0};
         stand_in->dialect->next_request(stand_in->splitter, &input, &request);
         request = (struct request_key){0}) {
        const struct exchange *exchange =
            transcript_answer(&stand_in->transcript, &stand_in->place, &request);
        if (exchange)
            answer(stand_in, exchange);
        else
            stand_in->unanswered(request.name);
        buffer_free(&request.bytes);
    }
}

static void answer_probe(void *context, struct wire_writer *datagram)
{
    const struct buffer *recorded = &((struct stand_in *)context)->transcript.datagram;
    wire_put(datagram, recorded->bytes, recorded->size);
}

static void start(void *state, struct sim *sim, const struct settings *settings)
{
    struct stand_in *stand_in = state;
    stand_in->sim = sim;
    stand_in->never_waits =
        settings_text(settings, "speed") && settings_number(settings, "speed") == 0;
    stand_in->probes = (struct mychron_probes){.answer = answer_probe, .context = stand_in};
}

static void stop(void *state)
{
    struct stand_in *stand_in = state;
    mychron_probes_stop(&stand_in->probes);
    transcript_free(&stand_in->transcript);
    free(stand_in->splitter);
    free(stand_in->queue);
}

const struct simulator stand_in_simulator = {
    .name = "stand-in",
    .state_size = sizeof(struct stand_in),
    .start = start,
    .woken = woken,
    .stop = stop,
    .connected = connected,
    .received = received,
};

bool stand_in_load(struct sim *sim, const struct driver *driver, const struct settings *settings,
                   void (*unanswered)(const char *request), struct error *error)
{
    struct stand_in *stand_in = sim_state(sim);
    stand_in->dialect = dialect_of(driver->name);
    stand_in->unanswered = unanswered;
    if (!transcript_read(&stand_in->transcript, settings_text(settings, "from"), driver, error))
        return false;
    if (stand_in->transcript.datagram.size > 0)
        mychron_probes_start(&stand_in->probes, sim, settings);
    if (stand_in->is_connected)
        begin(stand_in);
    return true;
}
