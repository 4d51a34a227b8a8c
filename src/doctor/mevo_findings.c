#include "src/doctor/mevo_findings.h"

#include <inttypes.h>
#include <math.h>

#include "src/base/clock.h"
#include "src/device/mevo/warning.h"

static void check_requests(struct checks *checks, const char *name,
                           const struct request_tally *tally)
{
    checks_add(checks, name, tally->asked == 0 ? CHECK_UNTESTED : held_if(tally->unanswered == 0),
               "%u of %u requests were answered.%s%s", tally->asked - tally->unanswered,
               tally->asked, tally->unanswered ? " These were not:" : "", tally->names);
}

static void check_conversation(const struct mevo_findings *found, struct checks *checks)
{
    struct error warning;
    const enum check_result unseen = found->failure ? CHECK_DIFFERS : CHECK_UNTESTED;
    checks_add(checks, "framing",
               found->frames + found->damaged == 0 ? CHECK_UNTESTED : held_if(found->damaged == 0),
               "%" PRIu64 " frames had the right sum, and %" PRIu64 " did not.", found->frames,
               found->damaged);
    checks_add(
        checks, "message types",
        found->frames == 0 ? CHECK_UNTESTED : held_if(found->unknown + found->misshapen == 0),
        "%" PRIu64 " frames were of no known type, and %" PRIu64 " too short for theirs.%s%s",
        found->unknown, found->misshapen,
        *found->first_odd.hex ? " The first, from its source on: " : "", found->first_odd.hex);
    check_requests(checks, "handshake", &found->handshake);
    check_requests(checks, "camera set-up", &found->camera);
    if (mevo_setup_warning(&found->status, &warning))
        checks_add(checks, "set-up", CHECK_DIFFERS, "%s", warning.text);
    else if (found->was_configured)
        checks_add(checks, "set-up", CHECK_HELD,
                   "The radar took %s mode, the kind of ball and its place.",
                   mevo_mode_name(found->status.mode));
    else
        checks_add(checks, "set-up", CHECK_UNTESTED, "None was sent to the end.");
    if (found->arming_us == 0)
        checks_add(checks, "arming", unseen, "It was not armed, after %u refusals: %s.",
                   found->refusals,
                   found->failure ? found->failure : "the doctor did not get that far");
    else
        checks_add(
            checks, "arming", CHECK_HELD,
            "It was ready %.1f s after connecting. Refusals: %u; pitwall bears 45 s of them.",
            us_to_seconds(found->arming_us), found->refusals);
    if (found->rearming_us == 0)
        checks_add(checks, "re-arming", found->shots > 0 ? unseen : CHECK_UNTESTED,
                   "It was not seen to arm again after a shot.");
    else
        checks_add(checks, "re-arming", CHECK_HELD, "It was ready again %.1f s after a trigger.",
                   us_to_seconds(found->rearming_us));
    checks_add(checks, "disarming",
               found->tried_to_disarm ? held_if(found->was_disarmed) : CHECK_UNTESTED, "%s",
               !found->tried_to_disarm ? "The doctor did not wait for it."
               : found->was_disarmed   ? "The radar acknowledged it."
                                     : "The radar did not acknowledge it, and may still be armed.");
}

static void check_status(const struct mevo_findings *found, struct checks *checks)
{
    const struct mevo_status *status = &found->status;
    struct error warning;
    if (found->frames == 0 || isnan(status->tilt_deg)) {
        checks_add(checks, "status", CHECK_UNTESTED, "None came.");
        checks_add(checks, "level", CHECK_UNTESTED, "No status came.");
    } else {
        const bool is_level = !mevo_level_warning(status, &warning);
        if (status->gen2)
            checks_add(checks, "status", held_if(fabs(status->tilt_deg) <= 90),
                       "It is a Gen2 with firmware \"%s\", which gives no battery figure.",
                       status->firmware);
        else
            checks_add(checks, "status",
                       held_if(fabs(status->tilt_deg) <= 90 && status->battery_percent >= 0 &&
                               fabs(status->temperature_c - 40) < 60),
                       "It is a Mevo+ with firmware \"%s\", at %.0f %% of its battery and %.0f C.",
                       status->firmware, status->battery_percent, status->temperature_c);
        checks_add(checks, "level", held_if(is_level),
                   "The tilt is %.1f degrees and the roll %.1f. %s", status->tilt_deg,
                   status->roll_deg, is_level ? "That is level." : warning.text);
    }
    if (found->has_tipped)
        checks_add(
            checks, "side to raise", held_if(found->tipped_roll_deg < 0),
            "Raising the right side changed the roll by %+.1f degrees. pitwall expects it to fall.",
            found->tipped_roll_deg);
    else
        checks_add(checks, "side to raise", CHECK_UNTESTED, "The radar was not tipped.");
}

static void check_figures(const struct mevo_shot *shot, struct checks *checks)
{
    const double smash = shot->ball_speed_mps / shot->club_speed_mps;
    const bool is_flight_sound =
        shot->read != MEVO_READ_FULL || (shot->carry_m >= 0 && shot->carry_m < 400);
    checks_add(
        checks, "figures",
        held_if(shot->ball_speed_mps < 100 && fabs(shot->launch_angle_deg) < 80 &&
                is_flight_sound && !(smash < 0.5 || smash > 1.7)),
        "Ball %.1f m/s, club %.1f m/s, launch %.1f degrees, carry %.1f m. Are they what you hit?",
        shot->ball_speed_mps, shot->club_speed_mps, shot->launch_angle_deg, shot->carry_m);
    if (isnan(shot->spin_rpm))
        checks_add(checks, "spin", CHECK_UNTESTED, "The shot had none.");
    else
        checks_add(checks, "spin", held_if(shot->spin_rpm >= 0 && shot->spin_rpm < 15000),
                   "%.0f rpm about an axis of %.1f degrees. pitwall takes it for %s, and only a "
                   "ball with a dot or an RCT ball can be measured indoors.",
                   shot->spin_rpm, shot->spin_axis_deg,
                   shot->spin_is_modelled ? "modelled" : "measured");
}

static void check_shots(const struct mevo_findings *found, struct checks *checks)
{
    if (found->shots == 0) {
        checks_add(checks, "results", CHECK_UNTESTED, "No ball was tracked, in %u triggers.",
                   found->no_reads);
        checks_add(checks, "figures", CHECK_UNTESTED, "No ball was tracked.");
        checks_add(checks, "spin", CHECK_UNTESTED, "No ball was tracked.");
    } else {
        checks_add(checks, "results", held_if(found->partial_shots == 0),
                   "Shots: %u, of which %u lacked a flight, club or spin when pitwall took them "
                   "for complete. No-reads: %u. The slowest took %.1f s.",
                   found->shots, found->partial_shots, found->no_reads,
                   us_to_seconds(found->shot_us));
        check_figures(&found->shot, checks);
    }
    if (found->has_pushed)
        checks_add(checks, "signs", held_if(found->pushed_deg > 0),
                   "The shot that was to start right read as %.1f degrees %s.",
                   fabs(found->pushed_deg), found->pushed_deg > 0 ? "right" : "left");
    else
        checks_add(checks, "signs", CHECK_UNTESTED, "No shot was hit to the right on purpose.");
}

void mevo_report(const struct mevo_findings *found, struct checks *checks)
{
    check_conversation(found, checks);
    check_status(found, checks);
    check_shots(found, checks);
    checks_add(
        checks, "other modes", CHECK_UNTESTED,
        "Run the doctor again with --mode chipping, putting or outdoor, or with --ball rct.");
    checks_add(checks, "discovery", CHECK_UNTESTED,
               "The doctor sends no broadcast. Try pitwall shots --discover.");
    checks_add(checks, "GSPro and roll", CHECK_UNTESTED,
               "The radar says nothing of GSPro's units, or of the roll on soft ground.");
}
