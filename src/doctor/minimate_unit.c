/* The checks of a MiniMate's frames, status and settings. */
#include "src/doctor/minimate_findings.h"

#include <inttypes.h>
#include <math.h>

#include "proto/minimate/setup.h"
#include "src/base/clock.h"
#include "src/base/text.h"

#define NOT_READ "It was not read."

static void check_frames(const struct minimate_findings *found, struct checks *checks)
{
    if (found->is_greeted)
        checks_add(checks, "wake-up", CHECK_HELD,
                   "The unit gave its serial number, %s, and its status after %.1f s.",
                   found->serial, us_to_seconds(found->waking_us));
    else
        checks_add(checks, "wake-up", *found->problem ? CHECK_DIFFERS : CHECK_UNTESTED,
                   "The unit was not greeted: %s.",
                   *found->problem ? found->problem : "the doctor did not get that far");
    if (found->is_greeted && *found->problem)
        checks_add(checks, "conversation", CHECK_DIFFERS, "It broke off: %s.", found->problem);
    checks_add(checks, "framing",
               found->replies + found->damaged == 0 ? CHECK_UNTESTED : held_if(found->damaged == 0),
               "%" PRIu64 " replies had the right sum, %" PRIu64
               " of them with escapes in the body; %" PRIu64 " did not.%s%s",
               found->replies, found->escaped, found->damaged,
               *found->first_damaged.hex ? " The first of those began " : "",
               found->first_damaged.hex);
    checks_add(checks, "leading byte",
               found->replies == 0 ? CHECK_UNTESTED
                                   : held_if(2 * found->leads.count > found->replies),
               "%s replies came after a 41. pitwall takes them with or without.",
               2 * found->leads.count > found->replies ? "The" : "Few or no");
    checks_add(checks, "echo",
               found->keyed == 0 ? CHECK_UNTESTED : held_if(found->echoed == found->keyed),
               "%" PRIu64 " of %" PRIu64 " replies repeated the address and key that were asked "
               "for. Without that, a late reply is harder to tell.",
               found->echoed, found->keyed);
}

static void check_lengths(const struct minimate_findings *found, struct checks *checks)
{
    static const struct {
        uint8_t command;
        uint32_t length;
    } known[] = {{MINIMATE_POLL, 0x30},
                 {MINIMATE_READ_SERIAL, 0x0A},
                 {MINIMATE_READ_STATUS, MINIMATE_STATUS_SIZE},
                 {MINIMATE_READ_IDENTITY, 0x98},
                 {MINIMATE_READ_SETUP, MINIMATE_SETUP_SIZE},
                 {MINIMATE_READ_SETTINGS, 0x58},
                 {MINIMATE_READ_DIALLING, 0x7C},
                 {MINIMATE_READ_RANGE, 0x24},
                 {MINIMATE_FIRST_RECORD, 8},
                 {MINIMATE_NEXT_RECORD, 8},
                 {MINIMATE_READ_SUMMARY, MINIMATE_SUMMARY_SIZE}};
    char seen[CHECK_DETAIL_SIZE] = "";
    bool agree = true;
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        const struct seen_length *length = &found->lengths[known[i].command];
        if (!length->was_probed && length->sent == 0)
            continue;
        text_append(seen, sizeof seen, "%s%02X: %" PRIu32, *seen ? ", " : "", known[i].command,
                    length->announced);
        if (length->announced == known[i].length && length->sent == known[i].length)
            continue;
        text_append(seen, sizeof seen, " (sent %" PRIu32 ", expected %" PRIu32 ")", length->sent,
                    known[i].length);
        agree = false;
    }
    checks_add(checks, "probe lengths", *seen ? held_if(agree) : CHECK_UNTESTED,
               "The bytes that each command announced: %s.", *seen ? seen : "none");
}

static void check_status(const struct minimate_findings *found, struct checks *checks)
{
    const struct minimate_status *status = &found->status;
    char clock[MINIMATE_TIME_TEXT_SIZE];
    if (!found->is_greeted) {
        checks_add(checks, "status", CHECK_UNTESTED, NOT_READ);
        return;
    }
    checks_add(checks, "status",
               held_if(status->clock.year > MINIMATE_RESET_YEAR && status->battery_v > 3 &&
                       status->battery_v < 16 && status->memory_free <= status->memory_total),
               "Its clock says %s, its battery has %.2f V, and %" PRIu32 " of %" PRIu32
               " bytes are free.",
               minimate_time_format(clock, status->clock, ' '), status->battery_v,
               status->memory_free, status->memory_total);
}

static void check_setup(const struct minimate_findings *found, struct checks *checks)
{
    const struct minimate_setup setup = minimate_setup_read(found->setup.bytes, found->setup.size);
    const bool is_recording = found->status.is_monitoring && setup.mode != MINIMATE_SINGLE_SHOT &&
                              setup.mode != MINIMATE_CONTINUOUS;
    size_t levels = 0, labels = 0;
    for (size_t i = 0; i < MINIMATE_GEOPHONES; i++)
        levels += setup.geophones[i].trigger_in_s > 0 && !isnan(setup.geophones[i].range_in_s);
    for (size_t i = 0; i < MINIMATE_NOTES; i++)
        labels += memmem(found->setup.bytes, found->setup.size, minimate_note_labels[i],
                         strlen(minimate_note_labels[i])) != NULL;
    checks_add(checks, "setup",
               held_if(setup.mode != MINIMATE_MODE_UNKNOWN && setup.record_time_s > 0 &&
                       levels == MINIMATE_GEOPHONES),
               "In %zu bytes: %s mode, %d samples/s, %g s a record, and the levels of %zu "
               "geophones, with Tran's trigger at %g in/s.",
               found->setup.size, minimate_mode_name(setup.mode), setup.sample_rate_hz,
               setup.record_time_s, levels, setup.geophones[0].trigger_in_s);
    checks_add(
        checks, "notes", held_if(labels == MINIMATE_NOTES),
        "%zu of the 4 usual labels are in the setup. A note whose label was renamed is not read.",
        labels);
    checks_add(checks, "recording now", held_if(!is_recording), "%s",
               is_recording ? "It is monitoring in a histogram mode, or one not known. What it is "
                              "recording is in no list, so pitwall will not erase it."
               : found->status.is_monitoring ? "It is monitoring for waveforms."
                                             : "It is not monitoring.");
}

static void check_blocks(const struct minimate_findings *found, struct checks *checks)
{
    static const char *const names[] = {
        "identity", "setup", "notes", "recording now", "display settings", "call-home settings"};
    if (!found->has_blocks) {
        for (size_t i = 0; i < COUNT_OF(names); i++)
            checks_add(checks, names[i], CHECK_UNTESTED, NOT_READ);
        return;
    }
    const struct minimate_identity identity =
        minimate_identity_read(found->identity.bytes, found->identity.size);
    const struct minimate_preferences display =
        minimate_preferences_read(found->settings.bytes, found->settings.size);
    struct minimate_dialling dialling = {0};
    const bool dials =
        minimate_dialling_read(&dialling, found->dialling.bytes, found->dialling.size);
    checks_add(
        checks, "identity", held_if(*identity.firmware && identity.calibration_year > 0),
        "In %zu bytes: firmware \"%s\", calibrated in %d. Compare the year with the unit's label.",
        found->identity.size, identity.firmware, identity.calibration_year);
    check_setup(found, checks);
    checks_add(
        checks, "display settings", display.backlight_s >= 0 ? CHECK_UNTESTED : CHECK_DIFFERS,
        "In %zu bytes: backlight %d s, power saving %d min, LCD cycle %d. Compare them at "
        "the keypad.",
        found->settings.size, display.backlight_s, display.power_saving_min, display.lcd_cycle);
    checks_add(checks, "call-home settings",
               held_if(dials && dialling.times[0].hour < 24 && dialling.times[0].minute < 60),
               "In %zu bytes: %s, with %d retries %d s apart.", found->dialling.size,
               dialling.is_enabled ? "on" : "off", dialling.retries, dialling.retry_gap_s);
}

void minimate_report_unit(const struct minimate_findings *found, struct checks *checks)
{
    check_frames(found, checks);
    check_lengths(found, checks);
    check_status(found, checks);
    check_blocks(found, checks);
}
