/* Figures, limits and verdicts, on waves whose answers are known. */
#include "src/blast/chart.h"
#include "tests/support/blast_events.h"
#include "tests/support/support.h"

#include <math.h>

enum {
    RATE_HZ = 1024,
    SAMPLES = 4096
};

static void open_quiet(struct blast_study *study)
{
    *study = (struct blast_study){0};
    blast_event_init(&study->event);
    study->event.rate_hz = RATE_HZ;
    study->event.pretrigger = RATE_HZ / 4;
    study->event.check = BLAST_VERIFIED;
    for (int channel = 0; channel < BLAST_CHANNELS; channel++)
        for (int i = 0; i < SAMPLES; i++)
            assert_true(blast_trace_add(&study->event.traces[channel], 0));
}

/* `halves` half-cycles of `length` samples each, with exactly this peak. */
static void add_wave(struct blast_study *study, int channel, int first, int length, int halves,
                     double peak)
{
    const double highest = length % 2 ? 1 : cos(M_PI / 2 / length);
    for (int i = 0; i < length * halves; i++)
        study->event.traces[channel].values[first + i] +=
            (float)(peak / highest * sin(M_PI * (i + 0.5) / length));
}

static struct blast_report report_on(struct blast_study *study, struct blast_choices choices)
{
    struct blast_report report;
    blast_figures_compute(&study->figures, &study->event);
    blast_digest_compute(&study->digest, &study->event, &study->figures);
    blast_report_make(&report, study, &choices, NULL);
    return report;
}

#define USBM choices_for(STANDARD_USBM, STRUCTURE_RESIDENTIAL)

static void a_sine_has_the_figures_of_calculus(void **state)
{
    (void)state;
    struct blast_study study;
    open_quiet(&study);
    add_wave(&study, BLAST_TRAN, 256, 32, 100, 10); /* 16 Hz */
    add_wave(&study, BLAST_VERT, 272, 32, 100, 10); /* a quarter of a cycle later */
    report_on(&study, USBM);
    spectrum_compute(&study.spectra[BLAST_TRAN], &study.event.traces[BLAST_TRAN], RATE_HZ);
    const struct channel_figures *figures = &study.figures.channels[BLAST_TRAN];
    assert_near(figures->peak, 10, 1e-5);
    assert_near(figures->peak_s, 15.0 / RATE_HZ, 0);
    assert_near(figures->zc_hz, 16, 0);
    assert_near(figures->acceleration_g, 10 * 2 * M_PI * 16 / 9806.65, 0.001);
    assert_near(figures->displacement_mm, 10 / (2 * M_PI * 16), 0.001);
    assert_near(study.figures.pvs_mm_s[0], 10, 0.02); /* not 14.1: the peaks never coincide */
    assert_near(study.spectra[BLAST_TRAN].dominant_hz, 16, 0);
    assert_near(study.spectra[BLAST_TRAN].amplitudes[64], 10 * 3200.0 / SAMPLES, 0.05);
    assert_true(isnan(study.figures.channels[BLAST_LONG].zc_hz));
    blast_study_free(&study);
}

static void decibels_and_special_readings(void **state)
{
    (void)state;
    char text[BLAST_TEXT_SIZE];
    assert_near(blast_decibels(20), 120, 1e-9);
    assert_near(blast_decibels(0.25), 81.94, 0.005);
    assert_near(blast_decibels(0.01296 * PA_PER_PSI), 133, 0.01);
    assert_string_equal(blast_frequency_text(text, 512.0 / 5, 1024), ">100 Hz");
    assert_string_equal(blast_frequency_text(text, 512.0 / 6, 1024), "85.3 Hz");
    assert_string_equal(blast_frequency_text(text, 128, 4096), "128.0 Hz");
    assert_string_equal(blast_frequency_text(text, 0.9, 1024), "<1 Hz");
    assert_string_equal(blast_frequency_text(text, NAN, 1024), "N/A");
    assert_string_equal(blast_value_text(text, NAN, blast_unit(BLAST_TRAN, BLAST_METRIC)),
                        "unknown");
}

static void curves_pass_through_their_published_points(void **state)
{
    (void)state;
    static const struct {
        enum blast_curve curve;
        double hz, mm_s;
    } points[] = {
        {CURVE_USBM_DRYWALL, 1, 0.1885 * 25.4},
        {CURVE_USBM_DRYWALL, 2, 0.377 * 25.4},
        {CURVE_USBM_DRYWALL, 3.98, 19.05},
        {CURVE_USBM_DRYWALL, 14.92, 19.05},
        {CURVE_USBM_DRYWALL, 25, 1.2566 * 25.4},
        {CURVE_USBM_DRYWALL, 39.79, 50.8},
        {CURVE_USBM_DRYWALL, 500, 50.8},
        {CURVE_USBM_PLASTER, 2.653, 12.7},
        {CURVE_USBM_PLASTER, 9.947, 12.7},
        {CURVE_USBM_PLASTER, 20, 1.0053 * 25.4},
        {CURVE_OSMRE, 11, 19.05},
        {CURVE_OSMRE, 18.166, 31.108},
        {CURVE_OSMRE, 30, 50.8},
        {CURVE_DIN_COMMERCIAL, 5, 20},
        {CURVE_DIN_COMMERCIAL, 30, 30},
        {CURVE_DIN_COMMERCIAL, 200, 50},
        {CURVE_DIN_DWELLING, 30, 10},
        {CURVE_DIN_DWELLING, 75, 17.5},
        {CURVE_DIN_SENSITIVE, 10, 3},
        {CURVE_DIN_SENSITIVE, 50, 8},
        {CURVE_DIN_SENSITIVE, 100, 10},
        {CURVE_BS_REINFORCED, 4, 50},
        {CURVE_BS_LIGHT, 4, 15},
        {CURVE_BS_LIGHT, 15, 20},
        {CURVE_BS_LIGHT, 24.495, 31.623},
        {CURVE_BS_LIGHT, 40, 50},
        {CURVE_BS_LIGHT, 2, 7.54},
        {CURVE_BS_LIGHT, 3.9, 14.703},
    };
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        const struct allowance allowance = curve_allowance(points[i].curve, points[i].hz);
        assert_near(allowance.least_mm_s, points[i].mm_s, 0.003 * points[i].mm_s);
        assert_near(allowance.most_mm_s, allowance.least_mm_s, 0);
    }
    static const double by_distance[][2] = {{300, 1.25}, {301, 1}, {5000, 1}, {5001, 0.75}};
    for (size_t i = 0; i < COUNT_OF(by_distance); i++) {
        const struct blast_limits limits =
            blast_limits_for(&(struct limit_choice){.standard = STANDARD_OSMRE,
                                                    .structure = STRUCTURE_RESIDENTIAL,
                                                    .site_mm_s = NAN,
                                                    .air_db = NAN,
                                                    .distance_ft = by_distance[i][0]});
        assert_near(blast_limit_at(&limits, 2), by_distance[i][1] * 25.4, 1e-9);
    }
}

static void a_smaller_slower_peak_can_break_the_curve(void **state)
{
    (void)state;
    struct blast_study study;
    open_quiet(&study);
    add_wave(&study, BLAST_LONG, 256, 8, 4, 45); /* 64 Hz */
    assert_int_equal(report_on(&study, USBM).verdict.overall, OUTCOME_WITHIN);
    add_wave(&study, BLAST_LONG, 1000, 64, 1, 20); /* 8 Hz */
    const struct blast_report report = report_on(&study, USBM);
    assert_near(study.figures.channels[BLAST_LONG].zc_hz, 64, 0);
    assert_string_equal(report.headline, "LIMIT EXCEEDED: USBM RI 8507, drywall");
    assert_contains(report.reasons, "Long at 20.00 mm/s and 8.0 Hz is 105% of the 19.05 mm/s");
    struct blast_chart chart;
    blast_chart_make(&chart, &report);
    assert_int_equal(chart.peaks[BLAST_LONG].count, 2);
    assert_near(chart.peaks[BLAST_LONG].points[1].hz, 8, 0);
    blast_chart_free(&chart);
    blast_study_free(&study);
}

static void the_line_itself_passes_and_each_component_counts_alone(void **state)
{
    (void)state;
    struct blast_study study;
    open_quiet(&study);
    for (int channel = 0; channel < BLAST_GEOPHONES; channel++)
        add_wave(&study, channel, 256, 65, 2, 19.05);
    assert_int_equal(report_on(&study, USBM).verdict.overall, OUTCOME_WITHIN);
    study.event.traces[BLAST_VERT].values[256 + 32] = 19.06F;
    assert_contains(report_on(&study, USBM).reasons, "is 101% of");
    blast_study_free(&study);
}

static void a_site_limit_applies_alone_or_on_top(void **state)
{
    (void)state;
    struct blast_study study;
    open_quiet(&study);
    add_wave(&study, BLAST_VERT, 256, 8, 4, 13);
    for (int standard = STANDARD_USBM; standard <= STANDARD_SITE; standard++) {
        struct limit_choice choice = {.standard = standard,
                                      .structure = STRUCTURE_COMMERCIAL,
                                      .site_mm_s = 12.7,
                                      .air_db = NAN,
                                      .distance_ft = NAN};
        assert_int_equal(
            report_on(&study, (struct blast_choices){.limits = blast_limits_for(&choice)})
                .verdict.overall,
            OUTCOME_EXCEEDED);
        choice.site_mm_s = 13;
        assert_int_equal(
            report_on(&study, (struct blast_choices){.limits = blast_limits_for(&choice)})
                .verdict.overall,
            OUTCOME_WITHIN);
    }
    assert_int_equal(report_on(&study, choices_for(STANDARD_SITE, 0)).verdict.overall,
                     OUTCOME_UNDECIDED);
    blast_study_free(&study);
}

static void air_is_judged_where_there_is_a_limit(void **state)
{
    (void)state;
    struct blast_study study;
    open_quiet(&study);
    add_wave(&study, BLAST_MIC, 256, 65, 2, 89.25);
    assert_int_equal(report_on(&study, USBM).verdict.air, OUTCOME_WITHIN);
    add_wave(&study, BLAST_MIC, 1000, 65, 2, 89.5);
    assert_int_equal(report_on(&study, USBM).verdict.overall, OUTCOME_EXCEEDED);
    assert_int_equal(report_on(&study, choices_for(STANDARD_DIN, 0)).verdict.air,
                     OUTCOME_NOT_JUDGED);
    blast_study_free(&study);
}

static void over_range_never_passes(void **state)
{
    (void)state;
    for (int channel = 0; channel < BLAST_CHANNELS; channel++) {
        struct blast_study study;
        open_quiet(&study);
        add_wave(&study, channel, 256, 8, 4, 1);
        study.event.traces[channel].over_range = true;
        for (int standard = STANDARD_USBM; standard <= STANDARD_SITE; standard++) {
            const struct blast_report report =
                report_on(&study, choices_for(standard, STRUCTURE_COMMERCIAL));
            assert_int_equal(report.verdict.overall, OUTCOME_OVER_RANGE);
            assert_string_equal(report.rows[0].cells[channel], "OVER RANGE");
        }
        blast_study_free(&study);
    }
}

static void without_a_frequency_only_the_curves_ends_decide(void **state)
{
    (void)state;
    static const struct {
        double peak;
        enum blast_outcome outcome;
    } cases[] = {{4, OUTCOME_WITHIN}, {10, OUTCOME_UNDECIDED}, {60, OUTCOME_EXCEEDED}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct blast_study study;
        open_quiet(&study);
        add_wave(&study, BLAST_TRAN, SAMPLES - 8, 8, 1, cases[i].peak);
        const struct blast_report report = report_on(&study, USBM);
        assert_int_equal(report.verdict.overall, cases[i].outcome);
        assert_contains(report.reasons, "no usable frequency");
        blast_study_free(&study);
    }
}

static void an_offset_or_a_gap_in_the_standard_proves_no_breach(void **state)
{
    (void)state;
    struct blast_study study;
    open_quiet(&study);
    for (int i = 10; i < 500; i++)
        study.event.traces[BLAST_TRAN].values[i] = 0.127F;
    add_wave(&study, BLAST_TRAN, 500, 16, 2, 15);
    struct blast_report report = report_on(&study, USBM);
    assert_int_equal(report.verdict.overall, OUTCOME_UNDECIDED);
    assert_contains(report.reasons, "offset");
    add_wave(&study, BLAST_VERT, 1000, 256, 2, 40); /* 2 Hz */
    report = report_on(&study, choices_for(STANDARD_BS, STRUCTURE_COMMERCIAL));
    assert_int_equal(report.verdict.overall, OUTCOME_UNDECIDED);
    assert_contains(report.reasons, "gives no limit");
    blast_study_free(&study);
}

static void a_mismatch_shows_the_units_peaks(void **state)
{
    (void)state;
    struct made_event made;
    struct blast_study study;
    made_event_open(&made, "BE11529", (struct blast_recipe){.ppv_in_s = 0.1});
    memcpy(made.summary.peak_in_s, (float[]){0.420F, 3.870F, 0.495F},
           sizeof made.summary.peak_in_s);
    made.summary.vector_sum_in_s = 3.906F;
    made_event_update(&made);
    blast_study_facts(&study, &made.facts);
    const struct blast_report report = report_on(&study, USBM);
    assert_string_equal(report.rows[0].cells[BLAST_VERT], "98.30 mm/s");
    assert_string_equal(report.rows[2].label, "Peak of samples");
    assert_string_equal(report.rows[2].cells[BLAST_TRAN], "2.540 mm/s");
    assert_int_equal(report.row_count, 4);
    assert_string_equal(report.rows[3].cells[BLAST_TRAN], "not read");
    assert_string_equal(report.vector_sums[0], "99.21 mm/s");
    assert_contains(report.cautions, "UNVERIFIED");
    assert_int_equal(report.verdict.overall, OUTCOME_EXCEEDED);
    blast_study_free(&study);
    made_event_close(&made);
}

static void samples_in_doubt_prevent_a_pass_and_prove_no_breach(void **state)
{
    (void)state;
    for (int loud = 0; loud < BLAST_CHANNELS; loud++) {
        struct blast_study study;
        open_quiet(&study);
        study.event.check = BLAST_MISMATCH;
        for (int channel = 0; channel < BLAST_CHANNELS; channel++)
            study.event.traces[channel].reported_peak = 1;
        add_wave(&study, loud, 256, 8, 4, 2);
        assert_int_equal(report_on(&study, USBM).verdict.overall, OUTCOME_UNDECIDED);
        add_wave(&study, loud, 256, 8, 4, 100);
        assert_int_equal(report_on(&study, USBM).verdict.overall, OUTCOME_UNDECIDED);
        assert_contains(report_on(&study, USBM).reasons, "may be");
        blast_study_free(&study);
    }
}

static void a_dead_geophone_or_a_missing_stretch_is_no_pass(void **state)
{
    (void)state;
    struct blast_study study;
    open_quiet(&study);
    strcpy(study.event.traces[BLAST_VERT].sensor_check, "Check");
    assert_int_equal(report_on(&study, USBM).verdict.overall, OUTCOME_UNDECIDED);
    strcpy(study.event.traces[BLAST_VERT].sensor_check, "Disabled");
    assert_int_equal(report_on(&study, USBM).verdict.overall, OUTCOME_UNDECIDED);
    add_wave(&study, BLAST_VERT, 256, 8, 4, 1); /* so only the check was switched off */
    assert_int_equal(report_on(&study, USBM).verdict.overall, OUTCOME_WITHIN);
    study.event.is_export = true;
    study.event.check = BLAST_MISMATCH; /* cut short, and no peaks in its header */
    assert_int_equal(report_on(&study, USBM).verdict.ground, OUTCOME_UNDECIDED);
    blast_study_free(&study);
}

static void a_pass_cannot_rest_on_a_guessed_rate(void **state)
{
    (void)state;
    struct blast_study study;
    open_quiet(&study);
    study.event.rate_hz = 4096;
    add_wave(&study, BLAST_TRAN, 256, 64, 4, 30); /* 32 Hz, or at 1024 samples/s 8 Hz */
    assert_int_equal(report_on(&study, USBM).verdict.overall, OUTCOME_WITHIN);
    study.event.is_rate_guessed = true;
    const struct blast_report report = report_on(&study, USBM);
    assert_int_equal(report.verdict.overall, OUTCOME_UNDECIDED);
    assert_contains(report.reasons, "157% of the 19.05 mm/s allowed at 8.0 Hz");
    blast_study_free(&study);
}

static void a_histograms_peak_may_hide_a_slower_one(void **state)
{
    (void)state;
    static const struct {
        double in_s, hz;
        enum blast_outcome outcome;
    } cases[] = {
        {0.15, 60, OUTCOME_WITHIN}, {1.5, 60, OUTCOME_UNDECIDED}, {1.5, 8, OUTCOME_EXCEEDED}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct made_event made;
        struct blast_study study;
        made_event_open(&made, "BE11529",
                        (struct blast_recipe){.kind = BLAST_HISTOGRAM,
                                              .ppv_in_s = cases[i].in_s,
                                              .ground_hz = cases[i].hz});
        blast_study_facts(&study, &made.facts);
        assert_int_equal(report_on(&study, USBM).verdict.ground, cases[i].outcome);
        blast_study_free(&study);
        made_event_close(&made);
    }
}

static void the_share_of_a_breach_is_the_one_in_its_reasons(void **state)
{
    (void)state;
    struct blast_study study;
    open_quiet(&study);
    add_wave(&study, BLAST_TRAN, 0, 8, 1, 60);
    add_wave(&study, BLAST_VERT, 256, 65, 2, 38.1);
    const struct blast_report report = report_on(&study, USBM);
    assert_near(report.verdict.share, 2, 1e-5);
    assert_contains(report.reasons, "is 200% of");
    blast_study_free(&study);
}

static void nothing_known_is_no_pass(void **state)
{
    (void)state;
    struct blast_study study;
    blast_study_facts(&study, &(struct event_facts){0});
    const struct blast_report report = report_on(&study, USBM);
    assert_int_equal(report.verdict.overall, OUTCOME_UNDECIDED);
    assert_string_equal(report.rows[0].cells[BLAST_TRAN], "unknown");
    blast_study_free(&study);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sine_has_the_figures_of_calculus),
        cmocka_unit_test(decibels_and_special_readings),
        cmocka_unit_test(curves_pass_through_their_published_points),
        cmocka_unit_test(a_smaller_slower_peak_can_break_the_curve),
        cmocka_unit_test(the_line_itself_passes_and_each_component_counts_alone),
        cmocka_unit_test(a_site_limit_applies_alone_or_on_top),
        cmocka_unit_test(air_is_judged_where_there_is_a_limit),
        cmocka_unit_test(over_range_never_passes),
        cmocka_unit_test(without_a_frequency_only_the_curves_ends_decide),
        cmocka_unit_test(an_offset_or_a_gap_in_the_standard_proves_no_breach),
        cmocka_unit_test(a_mismatch_shows_the_units_peaks),
        cmocka_unit_test(samples_in_doubt_prevent_a_pass_and_prove_no_breach),
        cmocka_unit_test(a_dead_geophone_or_a_missing_stretch_is_no_pass),
        cmocka_unit_test(a_pass_cannot_rest_on_a_guessed_rate),
        cmocka_unit_test(a_histograms_peak_may_hide_a_slower_one),
        cmocka_unit_test(the_share_of_a_breach_is_the_one_in_its_reasons),
        cmocka_unit_test(nothing_known_is_no_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
