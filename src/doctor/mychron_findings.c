#include "src/doctor/mychron_findings.h"

#include <inttypes.h>
#include <math.h>

#include "src/base/text.h"
#include "src/device/mychron/finder.h"

enum {
    USUAL_COLUMNS = 26
};

static const char *outcome_words(const struct attempt *attempt)
{
    if (attempt->outcome == MYCHRON_OK)
        return attempt->size > 0 ? "what was asked for" : "0 bytes";
    if (attempt->outcome == MYCHRON_NOT_THERE)
        return "an error";
    return attempt->outcome == MYCHRON_NO_REPLY ? "no reply"
                                                : mychron_outcome_text(attempt->outcome);
}

static void check_connection(const struct mychron_findings *found, struct checks *checks)
{
    const struct mychron_identity *identity = &found->answer.identity;
    if (found->problem)
        checks_add(checks, "conversation", CHECK_DIFFERS, "It broke off: %s.", found->problem);
    checks_add(checks, "framing",
               found->frames + found->damaged == 0 ? CHECK_UNTESTED : held_if(found->damaged == 0),
               "%" PRIu64 " frames had the right sum, and %" PRIu64 " did not.", found->frames,
               found->damaged);
    if (found->has_hello)
        checks_add(checks, "hello", held_if(found->hello_flags == MYCHRON_HELLO_LOGGER),
                   "Its flags are 0x%04" PRIX32 "; the usual are 0x0906.%s", found->hello_flags,
                   found->hello_flags & MYCHRON_HELLO_PASSWORD ? " 0x0200 asks for a password."
                                                               : "");
    else
        checks_add(checks, "hello", CHECK_UNTESTED, "None came.");
    checks_add(checks, "unread data",
               found->plain_list.was_made ? held_if(found->leftovers == 0) : CHECK_UNTESTED,
               "%u answers to an earlier client came first. pitwall reads them and drops them.",
               found->leftovers);
    if (found->has_answer)
        checks_add(
            checks, "discovery", held_if(identity->serial != 0),
            "The answer by UDP gives product %" PRIu32 " (%s) and serial number %" PRIu32 ".%s",
            identity->product, mychron_model(identity), identity->serial,
            identity->serial ? "" : " Without a serial number, an erase may stay unconfirmed.");
    else
        checks_add(checks, "discovery",
                   found->has_looked_for_answer ? CHECK_DIFFERS : CHECK_UNTESTED,
                   "No answer came by UDP. A firewall must let port 36002 in.");
    if (identity->serial != 0)
        checks_add(checks, "firmware", CHECK_UNTESTED,
                   "pitwall reads it as %02u.%02u.%02u. Compare that with the logger's screen.",
                   identity->firmware[0], identity->firmware[1], identity->firmware[2]);
    else
        checks_add(checks, "firmware", CHECK_UNTESTED, "The logger did not give it.");
    if (found->keepalive == KEEPALIVE_UNTRIED)
        checks_add(checks, "keepalive", CHECK_UNTESTED, "It was not withheld.");
    else
        checks_add(checks, "keepalive", held_if(found->keepalive == KEEPALIVE_OPTIONAL),
                   "Without keepalives the logger %s 3 s. pitwall always sends them.",
                   found->keepalive == KEEPALIVE_OPTIONAL ? "stayed connected for"
                                                          : "hung up within");
}

static size_t count_bytes(const struct buffer *text, uint8_t low, uint8_t high)
{
    size_t count = 0;
    for (size_t i = 0; i < text->size; i++)
        count += text->bytes[i] >= low && text->bytes[i] <= high;
    return count;
}

static bool is_utf8(const struct buffer *text)
{
    const char *at = buffer_text(text), *end = at + text->size;
    for (const char *before = at; at < end; before = at)
        if (text_next(&at, end) >= 0x80 && at == before + 1)
            return false;
    return true;
}

static void check_rows(const struct mychron_findings *found, struct checks *checks)
{
    struct mychron_list list;
    struct mychron_row row;
    size_t good = 0, bad = 0;
    mychron_list_open(&list, found->list.bytes, found->list.size);
    for (enum mychron_row_kind kind; (kind = mychron_list_next(&list, &row)) != MYCHRON_ROW_NONE;) {
        good += kind == MYCHRON_ROW_GOOD;
        bad += kind != MYCHRON_ROW_GOOD;
    }
    const size_t separators = count_bytes(&found->list, list.separator, list.separator),
                 expected = list.width * (1 + good + bad);
    checks_add(checks, "list columns", held_if(list.width == USUAL_COLUMNS),
               "The heading has %zu; the usual is 26. pitwall finds them by name.", list.width);
    checks_add(checks, "list rows",
               good + bad == 0 ? CHECK_UNTESTED
                               : held_if(bad == 0 && separators <= expected &&
                                         found->lists_agree == found->has_second_list),
               "%zu were read and %zu were not, with %zu commas too many, as in names. A second "
               "reading %s.",
               good, bad, separators > expected ? separators - expected : 0,
               !found->has_second_list ? "did not come"
               : found->lists_agree    ? "agreed"
                                       : "differed");
    if (count_bytes(&found->list, 0x80, 0xFF) == 0)
        checks_add(checks, "text encoding", CHECK_UNTESTED,
                   "No name has an accent. Record a run under one that has.");
    else
        checks_add(checks, "text encoding", CHECK_HELD,
                   "Names are read as %s. See whether the list shows them right.",
                   is_utf8(&found->list) ? "UTF-8" : "Windows-1252");
    checks_add(checks, "empty logger", good + bad == 0 ? CHECK_HELD : CHECK_UNTESTED, "%s",
               good + bad == 0 ? "Its list is a heading and no more."
                               : "Run the doctor again after erasing everything.");
}

static void check_list(const struct mychron_findings *found, struct checks *checks)
{
    static const char *const of_list[] = {"list columns", "list rows", "text encoding",
                                          "empty logger"};
    if (!found->plain_list.was_made)
        checks_add(checks, "list", CHECK_UNTESTED, "It was not asked for.");
    else if (!found->later_list.was_made)
        checks_add(checks, "list", held_if(found->has_list), "Asked plainly, the logger gave %s.",
                   outcome_words(&found->plain_list));
    else
        checks_add(checks, "list", CHECK_DIFFERS,
                   "Asked plainly, the logger gave %s; after ending live values, %s.%s",
                   outcome_words(&found->plain_list), outcome_words(&found->later_list),
                   found->has_list ? " pitwall does that by itself."
                                   : " It may be empty, or want the time first, which the list "
                                     "command sends and the doctor does not.");
    if (found->has_list)
        check_rows(found, checks);
    for (size_t i = 0; !found->has_list && i < COUNT_OF(of_list); i++)
        checks_add(checks, of_list[i], CHECK_UNTESTED, "There was no list.");
}

static void check_transfer(const struct mychron_findings *found, struct checks *checks)
{
    checks_add(
        checks, "read after list", held_if(!found->needed_fresh_connection), "The file came %s.",
        found->needed_fresh_connection ? "only on a new connection, which pitwall makes by itself"
                                       : "on the connection that had listed");
    checks_add(checks, "path echo", held_if(!found->lacks_path_echo),
               "The replies %s the file's name.",
               found->lacks_path_echo ? "did not repeat" : "repeated");
    checks_add(checks, "first chunk", held_if(!found->came_unasked), "It came %s.",
               found->came_unasked ? "unasked, which pitwall learns by itself"
                                   : "only when asked for");
    checks_add(checks, "last chunk", held_if(found->padding_bytes == 0),
               "It had %zu bytes past the announced length. A chunk holds %" PRIu32 ".",
               found->padding_bytes, found->chunk_size);
    checks_add(checks, "listed size", held_if(found->read.size == found->row.size),
               "The list says %" PRIu32 " bytes, and the file has %zu. pitwall goes by the file.",
               found->row.size, found->read.size);
}

static void check_run(const struct mychron_findings *found, struct checks *checks)
{
    const struct decoded_run *run = &found->run;
    const bool is_decoded = run->is_known && run->result == XRK_OK;
    if (!run->is_known)
        checks_add(checks, "recording", CHECK_UNTESTED, "None was decoded.");
    else
        checks_add(
            checks, "recording",
            held_if(is_decoded && run->is_summed && (run->has_best_lap || found->row.best_ms == 0)),
            "%s %s, its Adler-32 %s, and the list's best lap of %.3f s %s in it.", found->row.name,
            is_decoded ? "decodes" : "does not decode",
            run->is_summed ? "is right" : "is missing or wrong", found->row.best_ms / 1000.0,
            run->has_best_lap ? "is" : "is not");
    if (!is_decoded || isnan(run->top_speed_kmh) || isnan(found->row.top_speed_kmh))
        checks_add(checks, "top speed", CHECK_UNTESTED,
                   "No list gave one that a recording's GPS could check.");
    else
        checks_add(checks, "top speed",
                   held_if(fabs(found->row.top_speed_kmh / run->top_speed_kmh - 1) < 0.1),
                   "The list's reads as %.1f km/h, and the recording's GPS reaches %.1f.",
                   found->row.top_speed_kmh, run->top_speed_kmh);
}

static void check_read(const struct mychron_findings *found, struct checks *checks)
{
    static const char *const of_transfer[] = {"read after list", "path echo", "first chunk",
                                              "last chunk", "listed size"};
    static const char *const seekings[] = {[SEEK_WORKS] = "sent the right bytes",
                                           [SEEK_RESTARTS] = "started again from 0",
                                           [SEEK_IGNORED] = "did not answer",
                                           [SEEK_WRONG_BYTES] = "sent other bytes than before",
                                           [SEEK_FAILS] = "failed the transfer"};
    const bool is_read =
        found->read.was_made && found->read.outcome == MYCHRON_OK && found->read.size > 0;
    if (*found->refused_name)
        checks_add(checks, "reading a file", CHECK_DIFFERS,
                   "The logger lists %s, but did not give it.", found->refused_name);
    else if (found->read.was_made)
        checks_add(checks, "reading a file", held_if(is_read), "Asked for %s, the logger gave %s.",
                   found->row.name, outcome_words(&found->read));
    else
        checks_add(checks, "reading a file", CHECK_UNTESTED, "None was listed.");
    if (is_read)
        check_transfer(found, checks);
    for (size_t i = 0; !is_read && i < COUNT_OF(of_transfer); i++)
        checks_add(checks, of_transfer[i], CHECK_UNTESTED, "No file was read.");
    if (found->seeking == SEEK_UNTRIED)
        checks_add(checks, "resuming", CHECK_UNTESTED, "No file of more than one chunk was read.");
    else
        checks_add(checks, "resuming", held_if(found->seeking == SEEK_WORKS),
                   "Asked to start at byte %" PRIu32 ", the logger %s.%s", found->seek_offset,
                   seekings[found->seeking],
                   found->seeking == SEEK_WORKS ? "" : " pitwall then reads the whole file.");
    check_run(found, checks);
}

static void check_live(const struct mychron_findings *found, struct checks *checks)
{
    enum {
        SHOWN_CHANNELS = 6
    };
    char values[CHECK_DETAIL_SIZE] = "";
    for (size_t i = 0, shown = 0;
         found->has_live_values && i < found->live.count && shown < SHOWN_CHANNELS; i++)
        if (!isnan(found->live.values[i]))
            text_append(values, sizeof values, "%s %s %.5g %s",
                        shown++ ? "," : " Compare with its screen:", found->live.channels[i].name,
                        found->live.values[i], found->live.channels[i].unit);
    if (found->live_values.was_made)
        checks_add(checks, "live values", held_if(found->has_live_values),
                   "The table has %zu channels, and a snapshot %zu bytes.%s", found->live.count,
                   found->live_values.size, values);
    else
        checks_add(checks, "live values", CHECK_UNTESTED, "They were not asked for.");
    if (found->live_end.was_made)
        checks_add(checks, "ending live values", held_if(found->live_end.outcome == MYCHRON_OK),
                   "The logger gave %s.",
                   found->live_end.outcome == MYCHRON_OK ? "its acknowledgement"
                                                         : outcome_words(&found->live_end));
    else
        checks_add(checks, "ending live values", CHECK_UNTESTED, "It was not asked for.");
}

void mychron_report(const struct mychron_findings *found, struct checks *checks)
{
    check_connection(found, checks);
    check_list(found, checks);
    check_read(found, checks);
    check_live(found, checks);
    checks_add(checks, "deleting", CHECK_UNTESTED,
               "The doctor never erases, so it cannot tell whether the logger deletes, refuses or "
               "only pretends to.");
    checks_add(checks, "clock and details", CHECK_UNTESTED,
               "The doctor never sends the time, and the details cannot be had without it.");
    checks_add(checks, "keeping awake", CHECK_UNTESTED,
               "Leave the console connected for longer than the logger's own time to switch off.");
}
