#include "proto/minimate/blank.h"

#include <ctype.h>

#include "proto/minimate/search.h"

enum {
    PADDING_MAX = 24,  /* between a label and its note */
    SHORTEST_TEXT = 4, /* without a label; shorter runs are common among samples */
    DIAL_AT = 6,
    DIAL_SIZE = 40,
    OWN_TEXT_SLACK = 4 /* bytes of a figure next to it may be printable */
};

static const char *const labels[] = {
    "Project:", "Client:", "User Name:", "Seis Loc:", "Extended Notes"};
static const char *const own_texts[] = {"Tran", "Vert", "Long", "MicL",     "STRT",
                                        "in.",  "/s",   "psi",  "Instantel"};

static bool is_text(uint8_t byte)
{
    return (byte >= ' ' && byte <= '~') || byte == '\r' || byte == '\n';
}

/* How much of the run is a label; all of it, if it is the start of one and may go on. */
static size_t label_length(struct wire_reader run, bool is_cut)
{
    for (size_t i = 0; i < sizeof labels / sizeof *labels; i++) {
        const size_t at = minimate_find_text(run, 0, labels[i]);
        if (at <= OWN_TEXT_SLACK)
            return at + strlen(labels[i]);
        if (is_cut && run.left < strlen(labels[i]) && memcmp(run.next, labels[i], run.left) == 0)
            return run.left;
    }
    return 0;
}

static bool is_own_text(struct wire_reader run)
{
    for (size_t i = 0; i < sizeof own_texts / sizeof *own_texts; i++) {
        const size_t at = minimate_find_text(run, 0, own_texts[i]);
        if (at != MINIMATE_ABSENT && at <= OWN_TEXT_SLACK &&
            run.left <= at + strlen(own_texts[i]) + 1)
            return true;
    }
    return false;
}

/* Mostly letters and digits, and followed by the zeros that pad a field. */
static bool looks_typed(struct wire_reader run, struct wire_reader after)
{
    const size_t length = run.left;
    size_t plain = 0;
    while (run.left > 0) {
        const uint8_t byte = wire_u8(&run);
        plain += isalnum(byte) || byte == ' ';
    }
    const size_t shortest = after.left > 0 ? SHORTEST_TEXT : 2 * SHORTEST_TEXT;
    return length >= shortest && 4 * plain >= 3 * length && wire_u16be(&after) == 0;
}

/* After a label, letters with accents count too. */
static size_t run_end(const uint8_t *bytes, size_t size, size_t at, bool is_note)
{
    while (at < size && (is_text(bytes[at]) || (is_note && bytes[at] >= 0xA0)))
        at++;
    return at;
}

static void blank_notes(uint8_t *bytes, size_t size)
{
    size_t note_before = 0; /* text that starts before this follows a label */
    for (size_t at = 0, end; at<size; at = end> at ? end : at + 1) {
        end = run_end(bytes, size, at, at < note_before);
        const struct wire_reader run = wire_reader(bytes + at, end - at);
        const size_t label = end > at ? label_length(run, end == size) : 0;
        if (label > 0) {
            end = at + label;
            note_before = end + PADDING_MAX;
        } else if (bytes[at] == ' ') {
            end = at + 1;
        } else if (end > at &&
                   (at < note_before || (!is_own_text(run) &&
                                         looks_typed(run, wire_reader(bytes + end, size - end))))) {
            memset(bytes + at, 'x', end - at);
            note_before = 0;
        }
    }
}

static bool may_hold_notes(uint8_t command)
{
    return command == MINIMATE_READ_SETUP || command == MINIMATE_WRITE_SETUP ||
           command == MINIMATE_READ_SUMMARY || command == MINIMATE_READ_MEMORY;
}

void minimate_blank(struct minimate_blanker *blanker, const struct minimate_frame *frame,
                    uint32_t address, uint8_t out[static MINIMATE_BODY_MAX])
{
    uint8_t joined[MINIMATE_BLANK_CONTEXT + MINIMATE_BODY_MAX];
    if (frame->size == 0)
        return;
    memcpy(out, frame->body, frame->size);
    for (size_t i = DIAL_AT;
         frame->command == MINIMATE_READ_DIALLING && i < DIAL_AT + DIAL_SIZE && i < frame->size;
         i++)
        out[i] = out[i] ? 'x' : 0;
    if (!may_hold_notes(frame->command))
        return;

    const size_t before =
        frame->command == blanker->command && address == blanker->next_address ? blanker->size : 0;
    const size_t size = before + frame->size;
    memcpy(joined, blanker->tail, before);
    memcpy(joined + before, frame->body, frame->size);
    blanker->command = frame->command;
    blanker->next_address = address + (uint32_t)frame->size;
    blanker->size = size < sizeof blanker->tail ? size : sizeof blanker->tail;
    memcpy(blanker->tail, joined + size - blanker->size, blanker->size);
    blank_notes(joined, size);
    memcpy(out, joined + before, frame->size);
}
