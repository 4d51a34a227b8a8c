#include "src/sim/dialect.h"

#include <inttypes.h>

#include "proto/mevo/catalogue.h"
#include "proto/minimate/frame.h"
#include "proto/mychron/frame.h"
#include "proto/mychron/message.h"
#include "proto/trackmate/line.h"
#include "src/base/text.h"

struct command_line {
    size_t size;
    char text[TRACKMATE_LINE_LIMIT];
};

static bool next_trackmate(void *state, struct wire_reader *input, struct request_key *key)
{
    struct command_line *line = state;
    char shown[TRACKMATE_LINE_LIMIT];
    while (input->left > 0) {
        const uint8_t byte = wire_u8(input);
        if (byte >= ' ' && line->size < sizeof line->text)
            line->text[line->size++] = (char)byte;
        if (byte != '\n' || line->size == 0)
            continue;
        buffer_append(&key->bytes, line->text, line->size);
        text_format(key->name, sizeof key->name, "the command %s",
                    text_clean(shown, sizeof shown, line->text, line->size));
        line->size = 0;
        return true;
    }
    return false;
}

static bool next_mevo(void *state, struct wire_reader *input, struct request_key *key)
{
    enum {
        SHOWN_BYTES = 12
    };
    struct mevo_frame frame;
    enum mevo_split found;
    char hex[2 * SHOWN_BYTES + 1];
    while ((found = mevo_split(state, input, &frame)) == MEVO_SPLIT_DAMAGED)
        ;
    if (found == MEVO_SPLIT_EMPTY)
        return false;
    const struct mevo_entry *entry = mevo_look_up(&frame);
    buffer_append(&key->bytes, (uint8_t[]){frame.dest, frame.type}, 2);
    if (frame.type != MEVO_TIME_SYNC)
        buffer_append(&key->bytes, frame.payload, frame.size);
    text_format(key->name, sizeof key->name, "%02X (%s) to %s, with %s", frame.type,
                entry ? entry->name : "unknown", mevo_node_name(frame.dest),
                frame.size > 0 ? text_hex(hex, frame.payload,
                                          frame.size < SHOWN_BYTES ? frame.size : SHOWN_BYTES)
                               : "no payload");
    return true;
}

static bool next_mychron(void *state, struct wire_reader *input, struct request_key *key)
{
    struct mychron_frame frame;
    struct mychron_block command;
    enum mychron_split found;
    char path[sizeof command.path];
    while ((found = mychron_split(state, input, &frame)) != MYCHRON_SPLIT_FRAME)
        if (found == MYCHRON_SPLIT_EMPTY)
            return false;
    struct wire_reader payload = frame.payload;
    if (payload.left != MYCHRON_CLOCK_SIZE)
        buffer_append(&key->bytes, frame.whole.next, frame.whole.left);
    if (frame.tag == MYCHRON_STNC && mychron_read_block(payload, &command)) {
        const enum mychron_command kind = mychron_block_command(&command);
        key->role = REQUEST_SETS_SUBJECT;
        text_clean(path, sizeof path, command.path,
                   kind == MYCHRON_LIVE_END ? 0 : strlen(command.path));
        text_format(key->name, sizeof key->name, "0x%02X/%u (%s)%s%s", command.code, command.group,
                    mychron_command_name(kind), *path ? " of " : "", path);
    } else if (payload.left == MYCHRON_HELLO_SIZE) {
        text_copy(key->name, sizeof key->name, "the hello");
    } else {
        key->role = REQUEST_NEEDS_SUBJECT;
        if (payload.left == MYCHRON_CLOCK_SIZE)
            text_copy(key->name, sizeof key->name, "the time");
        else
            text_format(key->name, sizeof key->name, "the request for offset %" PRIu32,
                        wire_u32le(&payload));
    }
    return true;
}

static bool next_minimate(void *state, struct wire_reader *input, struct request_key *key)
{
    struct minimate_frame frame;
    enum minimate_split found;
    while ((found = minimate_split(state, input, &frame)) != MINIMATE_SPLIT_FRAME)
        if (found == MINIMATE_SPLIT_EMPTY)
            return false;
    const char *name = minimate_command_name(frame.command);
    const uint32_t fields[] = {frame.command, frame.length, frame.address, frame.selector};
    buffer_append(&key->bytes, fields, sizeof fields);
    buffer_append(&key->bytes, frame.body, frame.size);
    if (frame.command == MINIMATE_READ_HEADER)
        key->role = REQUEST_SETS_SUBJECT;
    else if (frame.command == MINIMATE_NEXT_RECORD)
        key->role = REQUEST_NEEDS_SUBJECT;
    text_format(key->name, sizeof key->name,
                "%02X (%s), length %u, address %08" PRIx32 ", selector %08" PRIx32, frame.command,
                name ? name : "unknown", frame.length, frame.address, frame.selector);
    return true;
}

const struct dialect *dialect_of(const char *device)
{
    static const struct {
        const char *device;
        struct dialect dialect;
    } rows[] = {
        {"trackmate", {sizeof(struct command_line), next_trackmate, true}},
        {"mevo", {sizeof(struct mevo_splitter), next_mevo, false}},
        {"mychron", {sizeof(struct mychron_splitter), next_mychron, false}},
        {"minimate", {sizeof(struct minimate_splitter), next_minimate, false}},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (strcmp(rows[i].device, device) == 0)
            return &rows[i].dialect;
    return NULL;
}
