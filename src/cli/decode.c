/* pitwall decode: a capture as JSON Lines. */
#include "src/cli/command.h"

#include "src/base/text.h"
#include "src/device/drivers.h"

#include <inttypes.h>
#include <poll.h>

static enum exit_status decode(const struct driver *driver, struct replay *replay)
{
    void *state = xcalloc(1, driver->decoder.state_size);
    uint64_t bytes = 0;
    uint64_t messages = 0;
    struct replay_piece piece;
    struct error error;
    enum replay_result result;
    while ((result = replay_next(replay, &piece, &error)) != REPLAY_ENDED &&
           result != REPLAY_FAILED) {
        if (result == REPLAY_PIECE) {
            bytes += piece.size;
            messages += driver->decoder.feed(state, piece.bytes, piece.size, stdout);
        } else if (fflush(stdout) == 0) {
            poll(&(struct pollfd){.fd = replay_fd(replay), .events = POLLIN}, 1, -1);
        } else {
            break;
        }
    }
    free(state);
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
    const struct driver *driver = driver_named(invocation->operands[0]);
    if (!driver) {
        char names[128] = "";
        for (size_t i = 0; drivers[i]; i++)
            text_append(names, sizeof names, " %s", drivers[i]->name);
        return command_unknown("known protocol", invocation->operands[0], names);
    }
    struct error error;
    struct replay *replay = replay_open(invocation->operands[1], driver->name, NULL, &error);
    if (!replay)
        return command_fail(STATUS_FAILED, "%s", error.text);
    enum exit_status status = decode(driver, replay);
    replay_close(replay);
    return status;
}

const struct command decode_command = {
    .name = "decode",
    .usage = "scx|trackmate|mevo|mychron|minimate FILE",
    .summary = "Print a capture as JSON Lines; - is standard input",
    .min_operands = 2,
    .max_operands = 2,
    .run = run,
};
