#include "src/sim/transcript.h"

#include <stdlib.h>
#include <string.h>

#include "src/link/replay.h"

enum {
    SIZE_LIMIT_BYTES = 1000000000
};

static void add_requests(struct transcript *transcript, const struct dialect *dialect,
                         void *splitter, const struct capture_piece *piece)
{
    struct wire_reader input = wire_reader(piece->bytes, piece->size);
    for (struct request_key key = {0}; dialect->next_request(splitter, &input, &key);
         key = (struct request_key){0}) {
        const size_t at = transcript->count++;
        transcript->exchanges = xgrow(transcript->exchanges, &transcript->capacity, at + 1,
                                      sizeof *transcript->exchanges);
        transcript->exchanges[at] = (struct exchange){
            .request = key,
            .subject =
                key.role == REQUEST_SETS_SUBJECT ? at : transcript->exchanges[at - 1].subject,
            .first_piece = transcript->piece_count,
            .asked_us = piece->at_us};
    }
}

static void add_answer(struct transcript *transcript, const struct capture_piece *piece)
{
    struct exchange *exchange = &transcript->exchanges[transcript->count - 1];
    if (transcript->count == 1 && exchange->piece_count == 0)
        exchange->asked_us = piece->at_us;
    transcript->pieces = xgrow(transcript->pieces, &transcript->piece_capacity,
                               transcript->piece_count + 1, sizeof *transcript->pieces);
    transcript->pieces[transcript->piece_count++] = (struct answer_piece){
        transcript->bytes.size, piece->size, piece->at_us - exchange->asked_us};
    exchange->piece_count++;
    buffer_append(&transcript->bytes, piece->bytes, piece->size);
}

bool transcript_read(struct transcript *transcript, const char *path, const struct driver *driver,
                     struct error *error)
{
    *transcript = (struct transcript){
        .exchanges = xcalloc(1, sizeof *transcript->exchanges), .count = 1, .capacity = 1};
    struct replay *replay = replay_open(path, driver->name, driver->pace, error);
    if (!replay)
        return false;
    const struct dialect *dialect = dialect_of(driver->name);
    void *splitter = xcalloc(1, dialect ? dialect->state_size : 1);
    struct capture_piece piece;
    enum replay_result result;
    size_t size = 0;
    replay_every_way(replay);
    while ((result = replay_wait_next(replay, &piece, error)) == REPLAY_PIECE &&
           (size += piece.size) <= SIZE_LIMIT_BYTES) {
        if (piece.way == CAPTURE_RECEIVED)
            add_answer(transcript, &piece);
        else if (piece.way == CAPTURE_SENT && dialect)
            add_requests(transcript, dialect, splitter, &piece);
        else if (piece.way == CAPTURE_DATAGRAM && transcript->datagram.size == 0)
            buffer_append(&transcript->datagram, piece.bytes, piece.size);
    }
    free(splitter);
    replay_close(replay);
    if (result != REPLAY_ENDED)
        return result != REPLAY_FAILED &&
               fail_with(error, "%s: a capture for a simulator may hold 1 GB", path);
    if (transcript->count == 1 && transcript->piece_count == 0)
        return fail_with(error, "%s holds nothing from a %s", path, driver->title);
    return transcript->count > 1 || !dialect || dialect->talks_unasked ||
           fail_with(error,
                     "%s holds no request to a %s, so there is no telling what answers what; make "
                     "a new capture with --record, or read this one with pitwall decode",
                     path, driver->title);
}

void transcript_free(struct transcript *transcript)
{
    for (size_t i = 0; i < transcript->count; i++)
        buffer_free(&transcript->exchanges[i].request.bytes);
    free(transcript->exchanges);
    free(transcript->pieces);
    buffer_free(&transcript->bytes);
    buffer_free(&transcript->datagram);
}

static bool is_same(const struct request_key *one, const struct request_key *other)
{
    return one->bytes.size == other->bytes.size &&
           (one->bytes.size == 0 ||
            memcmp(one->bytes.bytes, other->bytes.bytes, one->bytes.size) == 0);
}

static bool fits(const struct transcript *transcript, size_t at, size_t subject,
                 const struct request_key *request)
{
    const struct exchange *all = transcript->exchanges;
    return is_same(&all[at].request, request) &&
           (request->role != REQUEST_NEEDS_SUBJECT ||
            is_same(&all[all[at].subject].request, &all[subject].request));
}

const struct exchange *transcript_answer(const struct transcript *transcript,
                                         struct transcript_place *place,
                                         const struct request_key *request)
{
    size_t at = place->exchange + 1;
    while (at < transcript->count && !fits(transcript, at, place->subject, request))
        at++;
    if (at < transcript->count)
        place->exchange = at;
    else
        for (at = place->exchange; at > 0 && !fits(transcript, at, place->subject, request);)
            at--;
    if (request->role == REQUEST_SETS_SUBJECT)
        place->subject = at;
    return at > 0 ? &transcript->exchanges[at] : NULL;
}
