/* pitwall decode: a capture as JSON Lines. */
#include "src/cli/commands.h"

#include "src/base/text.h"
#include "src/device/drivers.h"

#include <inttypes.h>
#include <poll.h>

static enum exit_status decode(const struct driver *driver, struct replay *replay)
{
    void *received = xcalloc(1, driver->decoder.state_size);
    void *sent = xcalloc(1, driver->decoder.state_size);
    uint64_t bytes = 0;
    uint64_t messages = 0;
    struct capture_piece piece;
    struct error error;
    enum replay_result result;
    while ((result = replay_next(replay, &piece, &error)) != REPLAY_ENDED &&
           result != REPLAY_FAILED) {
        if (result == REPLAY_PIECE && piece.way == CAPTURE_SENT) {
            driver->decoder.feed(sent, piece.bytes, piece.size, stdout);
        } else if (result == REPLAY_PIECE && piece.way == CAPTURE_RECEIVED) {
            bytes += piece.size;
            messages += driver->decoder.feed(received, piece.bytes, piece.size, stdout);
        } else if (result == REPLAY_PIECE) {
            continue;
        } else if (fflush(stdout) == 0) {
            poll(&(struct pollfd){.fd = replay_fd(replay), .events = POLLIN}, 1, -1);
        } else {
            break;
        }
    }
    free(received);
    free(sent);
    if (result == REPLAY_FAILED)
        return command_fail(STATUS_FAILED, "%s", error.text);
    if (bytes > 0 && messages == 0)
        return command_fail(STATUS_FAILED,
                            "no %s message in %" PRIu64
                            " bytes; check the baud rate and the device type",
                            driver->title, bytes);
    return STATUS_OK;
}

static enum exit_status run(const struct invocation *invocation)
{
    const struct driver *driver = drivers[invocation->verb.variant];
    struct error error;
    struct replay *replay = replay_open(invocation->operands[0], driver->name, NULL, &error);
    if (!replay)
        return command_fail(STATUS_FAILED, "%s", error.text);
    replay_every_way(replay);
    enum exit_status status = decode(driver, replay);
    replay_close(replay);
    return status;
}

static bool derive_verb(size_t index, struct verb *verb)
{
    const struct driver *driver = drivers[index];
    if (driver)
        *verb = (struct verb){.name = driver->name,
                              .usage = "FILE",
                              .summary = driver->title,
                              .fewest = 1,
                              .most = 1,
                              .run = run,
                              .variant = (int)index};
    return driver != NULL;
}

const struct command decode_command = {
    .name = "decode",
    .usage = "DEVICE FILE",
    .summary = "Print a capture as JSON Lines, one message each",
    .remarks = "FILE is raw bytes, a capture made with --record, or - for standard input.",
    .examples = "decode trackmate club.rec | less",
    .verb_noun = "device",
    .derive_verb = derive_verb,
};
