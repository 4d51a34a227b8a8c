/* The verdict in plain words, with its reasons. */
#include "src/base/text.h"
#include "src/blast/report.h"

#include <math.h>

void report_say(char paragraph[static REPORT_PARAGRAPH_SIZE], const char *format, ...)
{
    char sentence[REPORT_PARAGRAPH_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    text_append(paragraph, REPORT_PARAGRAPH_SIZE, "%s%s", *paragraph && *sentence ? " " : "",
                sentence);
}

static void explain_over_range(struct blast_report *report)
{
    char names[BLAST_NOTE_SIZE];
    report_say(
        report->reasons, "Ground: %s went beyond the unit's range, so the true peak is not known.",
        blast_channels_text(names, report->study->digest.over_range & CHANNELS_IN_THE_GROUND));
}

static void explain_point(struct blast_report *report, const struct blast_point *point)
{
    const struct blast_limits *limits = &report->choices.limits;
    const struct blast_unit *unit = blast_unit(BLAST_TRAN, report->choices.units);
    const bool is_breach = report->verdict.ground == OUTCOME_EXCEEDED;
    const struct allowance allowance = blast_point_allowance(point, limits);
    const double limit_mm_s = is_breach ? allowance.most_mm_s : allowance.least_mm_s;
    const double share = point->velocity_mm_s / limit_mm_s;
    /* Rounding must not make a breach read as 100 %. */
    const double percent =
        fmax(round(100 * share), report->verdict.ground == OUTCOME_WITHIN ? 0 : 101);
    const char *channel = blast_channel_names[point->channel];
    char velocity[BLAST_TEXT_SIZE], limit[BLAST_TEXT_SIZE], frequency[BLAST_TEXT_SIZE];
    blast_value_text(velocity, point->velocity_mm_s, unit);
    blast_value_text(limit, limit_mm_s, unit);
    blast_frequency_text(frequency, point->frequency_hz, report->study->event.rate_hz);
    if (!blast_limits_have_curve(limits))
        report_say(report->reasons, "Ground: %s at %s is %.0f%% of the %s allowed.", channel,
                   velocity, percent, limit);
    else if (is_breach && (isnan(point->frequency_hz) || point->is_drawn_out))
        report_say(
            report->reasons,
            "Ground: %s at %s has no usable frequency, but is %.0f%% of the most allowed at any, "
            "%s.",
            channel, velocity, percent, limit);
    else if (isnan(point->frequency_hz))
        report_say(
            report->reasons,
            "Ground: %s at %s has no usable frequency; it is %.0f%% of the curve's lowest value, "
            "%s.",
            channel, velocity, percent, limit);
    else if (!is_breach && isnan(point->lowest_hz))
        report_say(
            report->reasons,
            "Ground: a histogram's peak may hide a slower one, and %s at %s is %.0f%% of the "
            "curve's lowest value, %s.",
            channel, velocity, percent, limit);
    else if (!is_breach && point->lowest_hz < point->frequency_hz)
        report_say(
            report->reasons,
            "Ground: %s at %s is %.0f%% of the %s allowed at %.1f Hz, its frequency at the lowest "
            "sample rate.",
            channel, velocity, percent, limit, point->lowest_hz);
    else if (report->verdict.ground == OUTCOME_UNDECIDED)
        report_say(
            report->reasons, "Ground: %s reached %s at %s, %s.", channel, velocity, frequency,
            point->is_drawn_out ? "a frequency that an offset in the signal may have made too low"
                                : "where the standard gives no limit");
    else
        report_say(report->reasons, "Ground: %s at %s and %s is %.0f%% of the %s allowed there.",
                   channel, velocity, frequency, percent, limit);
}

static void explain_ground(struct blast_report *report)
{
    const struct blast_limits *limits = &report->choices.limits;
    const struct blast_point point = blast_worst_point(&report->study->event, limits);
    if (report->verdict.ground == OUTCOME_OVER_RANGE)
        explain_over_range(report);
    else if (isnan(blast_limit_at(limits, 1)))
        report_say(report->reasons, "Ground: no site limit is set.");
    else if (isnan(report->verdict.share) && report->verdict.ground != OUTCOME_EXCEEDED)
        report_say(report->reasons, "Ground: the peaks are not known.");
    else if (report->verdict.ground == OUTCOME_UNDECIDED && limits->site_is_unknown)
        report_say(
            report->reasons,
            "Ground: the event's time is not known, so neither are its site and its limits.");
    else if (report->verdict.ground == OUTCOME_UNDECIDED &&
             report->verdict.share <= BLAST_ON_THE_LINE)
        report_say(report->reasons, "Ground: the peaks given would pass, but %s.",
                   report->study->digest.flaws & FLAW_GEOPHONE ? "a channel is missing or unsound"
                                                               : "the true ones may be larger");
    else if (isnan(point.velocity_mm_s))
        report_say(report->reasons, "Ground: no movement was recorded.");
    else
        explain_point(report, &point);
}

/* With two microphones, the louder is judged and named. */
static void explain_air(struct blast_report *report)
{
    const struct blast_digest *digest = &report->study->digest;
    const double level_db = blast_decibels(blast_digest_air_pa(digest));
    const double limit_db = report->choices.limits.air_db;
    const bool has_second = channels_have(report->channels, BLAST_MIC2);
    char names[BLAST_NOTE_SIZE], louder[BLAST_WORD_SIZE] = "";
    if (has_second)
        text_format(louder, sizeof louder, "%s at ",
                    blast_channel_names[digest->peak[BLAST_MIC] == blast_digest_air_pa(digest)
                                            ? BLAST_MIC
                                            : BLAST_MIC2]);
    if (report->verdict.air == OUTCOME_OVER_RANGE)
        report_say(report->reasons, "Air: %s went beyond its range.",
                   has_second ? blast_channels_text(names, digest->over_range & CHANNELS_IN_THE_AIR)
                              : "the microphone");
    else if (report->verdict.air == OUTCOME_UNDECIDED && isnan(limit_db))
        report_say(report->reasons, "Air: the true peak is not known.");
    else if (report->verdict.air == OUTCOME_UNDECIDED)
        report_say(report->reasons, "Air: the true peak may be above the %g dB(L) allowed.",
                   limit_db);
    else if (isnan(level_db))
        report_say(report->reasons, "Air: %s.",
                   channels_in_state(&report->study->event, CHANNEL_RECORDED) & CHANNELS_IN_THE_AIR
                       ? "no pressure was recorded"
                       : "not measured");
    else if (isnan(limit_db))
        report_say(report->reasons, "Air: %s%.1f dB(L); no limit is set.", louder, level_db);
    else
        report_say(report->reasons, "Air: %s%.*f dB(L) is %s the %g dB(L) allowed.", louder,
                   fabs(level_db - limit_db) < 0.05 ? 2 : 1, level_db,
                   report->verdict.air == OUTCOME_EXCEEDED ? "above" : "within", limit_db);
}

void blast_report_judge(struct blast_report *report)
{
    static const char *const headlines[] = {
        [OUTCOME_WITHIN] = "WITHIN LIMITS",
        [OUTCOME_UNDECIDED] = "UNDECIDED",
        [OUTCOME_OVER_RANGE] = "OVER RANGE, NO PASS",
        [OUTCOME_EXCEEDED] = "LIMIT EXCEEDED",
    };
    struct blast_digest digest = report->study->digest;
    digest.flaws |= report->marks.is_contradicted ? FLAW_CONTRADICTED : 0;
    report->verdict = blast_judge(&digest, &report->choices.limits);
    text_format(report->headline, sizeof report->headline, "%s: %s",
                headlines[report->verdict.overall], report->choices.limits.name);
    explain_ground(report);
    explain_air(report);
    if (report->verdict.is_warning)
        report_say(report->reasons, "WARNING: it reached the warning level.");
}
