/* The verdict in plain words, with its reasons and what to beware of. */
#include "src/base/text.h"
#include "src/blast/report.h"

#include <math.h>

PRINTF_LIKE(2, 3)
static void say(char paragraph[static REPORT_PARAGRAPH_SIZE], const char *format, ...)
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
    char names[BLAST_WORD_SIZE] = "";
    for (int channel = 0; channel < BLAST_GEOPHONES; channel++)
        if (report->study->event.traces[channel].over_range)
            text_append(names, sizeof names, "%s%s", *names ? ", " : "",
                        blast_channel_names[channel]);
    say(report->reasons, "Ground: %s went beyond the unit's range, so the true peak is not known.",
        names);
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
    if (limits->curve == CURVE_NONE)
        say(report->reasons, "Ground: %s at %s is %.0f%% of the %s allowed.", channel, velocity,
            percent, limit);
    else if (is_breach && (isnan(point->frequency_hz) || point->is_drawn_out))
        say(report->reasons,
            "Ground: %s at %s has no usable frequency, but is %.0f%% of the most allowed at any, "
            "%s.",
            channel, velocity, percent, limit);
    else if (isnan(point->frequency_hz))
        say(report->reasons,
            "Ground: %s at %s has no usable frequency; it is %.0f%% of the curve's lowest value, "
            "%s.",
            channel, velocity, percent, limit);
    else if (!is_breach && isnan(point->lowest_hz))
        say(report->reasons,
            "Ground: a histogram's peak may hide a slower one, and %s at %s is %.0f%% of the "
            "curve's lowest value, %s.",
            channel, velocity, percent, limit);
    else if (!is_breach && point->lowest_hz < point->frequency_hz)
        say(report->reasons,
            "Ground: %s at %s is %.0f%% of the %s allowed at %.1f Hz, its frequency at the lowest "
            "sample rate.",
            channel, velocity, percent, limit, point->lowest_hz);
    else if (report->verdict.ground == OUTCOME_UNDECIDED)
        say(report->reasons, "Ground: %s reached %s at %s, %s.", channel, velocity, frequency,
            point->is_drawn_out ? "a frequency that an offset in the signal may have made too low"
                                : "where the standard gives no limit");
    else
        say(report->reasons, "Ground: %s at %s and %s is %.0f%% of the %s allowed there.", channel,
            velocity, frequency, percent, limit);
}

static void explain_ground(struct blast_report *report)
{
    const struct blast_limits *limits = &report->choices.limits;
    const struct blast_point point = blast_worst_point(&report->study->event, limits);
    if (report->verdict.ground == OUTCOME_OVER_RANGE)
        explain_over_range(report);
    else if (isnan(blast_limit_at(limits, 1)))
        say(report->reasons, "Ground: no site limit is set.");
    else if (isnan(report->verdict.share) && report->verdict.ground != OUTCOME_EXCEEDED)
        say(report->reasons, "Ground: the peaks are not known.");
    else if (report->verdict.ground == OUTCOME_UNDECIDED &&
             report->verdict.share <= BLAST_ON_THE_LINE)
        say(report->reasons,
            "Ground: the peaks given would pass, but the true ones may be larger.");
    else if (isnan(point.velocity_mm_s))
        say(report->reasons, "Ground: no movement was recorded.");
    else
        explain_point(report, &point);
}

static void explain_air(struct blast_report *report)
{
    const double level_db = blast_decibels(report->study->digest.peak[BLAST_MIC]);
    const double limit_db = report->choices.limits.air_db;
    if (report->verdict.air == OUTCOME_OVER_RANGE)
        say(report->reasons, "Air: the microphone went beyond its range.");
    else if (report->verdict.air == OUTCOME_UNDECIDED)
        say(report->reasons, "Air: the true peak may be above the %g dB(L) allowed.", limit_db);
    else if (isnan(level_db))
        say(report->reasons, "Air: not measured.");
    else if (isnan(limit_db))
        say(report->reasons, "Air: %.1f dB(L); no limit is set.", level_db);
    else
        say(report->reasons, "Air: %.*f dB(L) is %s the %g dB(L) allowed.",
            fabs(level_db - limit_db) < 0.05 ? 2 : 1, level_db,
            report->verdict.air == OUTCOME_EXCEEDED ? "above" : "within", limit_db);
}

static void list_cautions(struct blast_report *report)
{
    const struct blast_event *event = &report->study->event;
    if (report->false_trigger)
        say(report->cautions, "Flagged as a FALSE TRIGGER.");
    if (event->check != BLAST_VERIFIED)
        say(report->cautions, "The %s is UNVERIFIED. %s", blast_kind_name(event->kind),
            event->doubt);
    if (!blast_samples_are_trusted(event) && !isnan(blast_digest_ppv(&report->study->digest)))
        say(report->cautions, "The peaks given are the unit's own.");
    say(report->cautions, "%s", event->assumed);
    for (int channel = 0; channel < BLAST_CHANNELS; channel++)
        if (blast_sensor_failed(&event->traces[channel]))
            say(report->cautions, "%s did not pass its sensor check.",
                blast_channel_names[channel]);
}

void blast_report_judge(struct blast_report *report)
{
    static const char *const headlines[] = {
        [OUTCOME_WITHIN] = "WITHIN LIMITS",
        [OUTCOME_UNDECIDED] = "UNDECIDED",
        [OUTCOME_OVER_RANGE] = "OVER RANGE, NO PASS",
        [OUTCOME_EXCEEDED] = "LIMIT EXCEEDED",
    };
    report->verdict = blast_judge(&report->study->digest, &report->choices.limits);
    text_format(report->headline, sizeof report->headline, "%s: %s",
                headlines[report->verdict.overall], report->choices.limits.name);
    explain_ground(report);
    explain_air(report);
    list_cautions(report);
}
