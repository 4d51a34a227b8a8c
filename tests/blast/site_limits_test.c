/* A site's own limits, and the fit of PPV on scaled distance. */
#include <math.h>

#include "src/base/random.h"
#include "src/base/text.h"
#include "src/blast/report.h"
#include "tests/support/blast_events.h"

static struct blast_limits limits_of(const char *standard, enum limit_field field, const char *text)
{
    struct limit_texts texts = {0};
    struct blast_limits limits;
    text_copy(texts.values[LIMIT_STANDARD], LIMIT_TEXT_SIZE, standard);
    text_copy(texts.values[field], LIMIT_TEXT_SIZE, text);
    assert_true(limit_texts_parse(&limits, &texts, NULL));
    return limits;
}

static void lasting_vibration_and_the_top_floor_have_their_own_limits(void **state)
{
    (void)state;
    struct blast_limits limits = limits_of("din", LIMIT_VIBRATION, "continuous");
    assert_near(blast_limit_at(&limits, 80), 5, 0);
    limits = limits_of("din", LIMIT_FLOOR, "top");
    assert_near(blast_limit_at(&limits, 2), 15, 0);
    limits = limits_of("bs", LIMIT_VIBRATION, "continuous");
    assert_near(blast_limit_at(&limits, 15), 10, 1e-9);
    assert_false(limit_texts_parse(
        &limits, &(struct limit_texts){.values[LIMIT_VIBRATION] = "continuous"}, NULL));
    assert_true(isnan(blast_limit_at(&limits, 15)));
}

static void a_curve_is_read_as_people_type_it(void **state)
{
    (void)state;
    static const char *const same[] = {"4Hz:12.7mm/s,40Hz:50.8mm/s", "4:0.5in/s 40:2in/s",
                                       "4 Hz = 12,7 mm/s; 40 Hz = 50,8 mm/s"};
    static const char *const wrong[] = {"4:12.7,40:50mm/s", "4:12.7",  "40:5mm/s,4:9mm/s",
                                        "4:9mm/s,40:5mm/s", "0:5mm/s", "5mm/s"};
    for (size_t i = 0; i < COUNT_OF(same); i++) {
        const struct blast_limits limits = limits_of("site", LIMIT_CURVE, same[i]);
        assert_near(blast_limit_at(&limits, 1), 12.7, 1e-9);
        assert_near(blast_limit_at(&limits, sqrt(160)), 25.4, 1e-9);
    }
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_false(limit_text_check(LIMIT_CURVE, wrong[i], NULL));
}

/* The standard's curve is judged from every half-cycle, and its copy from the envelope. */
static void an_own_curve_judges_as_the_standard_that_it_copies(void **state)
{
    (void)state;
    const struct blast_limits standard = limits_of("osmre", LIMIT_WARNING, "");
    const struct blast_limits own =
        limits_of("site", LIMIT_CURVE, "1:4.787787mm/s 3.978874:0.75in/s 11:0.75in/s 30:2in/s");
    size_t breaches = 0;
    for (uint64_t seed = 1; seed <= 40; seed++) {
        struct made_event made;
        struct blast_study study;
        made_event_open(
            &made, "BE1",
            (struct blast_recipe){.seed = seed, .record_s = 1, .ppv_in_s = 0.06 * (double)seed});
        blast_study_facts(&study, &made.facts);
        const struct blast_verdict expected = blast_judge(&study.digest, &standard),
                                   verdict = blast_judge(&study.digest, &own);
        assert_int_equal(verdict.ground, expected.ground);
        assert_near(verdict.share, expected.share, 1e-4);
        breaches += verdict.ground == OUTCOME_EXCEEDED;
        blast_study_free(&study);
        made_event_close(&made);
    }
    assert_in_range(breaches, 5, 35);
}

static void a_full_envelope_errs_to_the_side_asked_for(void **state)
{
    (void)state;
    struct envelope above = {0}, below = {0};
    struct random random = {1};
    for (int i = 0; i < 2000; i++) {
        const float hz = 1 + (float)random_below(&random, 200);
        envelope_add(&above, (struct envelope_peak){hz, hz}, true);
        envelope_add(&below, (struct envelope_peak){hz, hz}, false);
    }
    assert_int_equal(above.count, ENVELOPE_LIMIT);
    for (size_t i = 0; i < ENVELOPE_LIMIT; i++) {
        assert_true(below.peaks[i].mm_s <= below.peaks[i].hz);
        assert_true(above.peaks[i].mm_s >=
                    (i + 1 < ENVELOPE_LIMIT ? above.peaks[i + 1].hz - 1 : 200));
    }
}

static void the_fit_matches_the_normal_equations(void **state)
{
    (void)state;
    static const struct fit_point points[] = {{10, 31},  {12, 19},  {15, 17.5}, {18, 9.1},
                                              {20, 11},  {25, 5.6}, {28, 6.3},  {33, 3.4},
                                              {40, 3.6}, {45, 2.1}, {52, 2.3},  {60, 1.2}};
    const double n = 12, student_10 = 1.812461; /* from a table */
    double x = 0, y = 0, xx = 0, xy = 0, squares = 0;
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        x += log10(points[i].scaled_distance);
        y += log10(points[i].ppv_mm_s);
        xx += pow(log10(points[i].scaled_distance), 2);
        xy += log10(points[i].scaled_distance) * log10(points[i].ppv_mm_s);
    }
    const double slope = (n * xy - x * y) / (n * xx - x * x), intercept = (y - slope * x) / n;
    for (size_t i = 0; i < COUNT_OF(points); i++)
        squares += pow(
            log10(points[i].ppv_mm_s) - intercept - slope * log10(points[i].scaled_distance), 2);
    const double upper = intercept + student_10 * sqrt(squares / (n - 2) * (1 + 1 / n));

    struct attenuation fit;
    struct charge_estimate estimate;
    assert_false(attenuation_fit(&fit, points, 9, NULL));
    assert_true(attenuation_fit(&fit, points, COUNT_OF(points), NULL));
    assert_near(fit.slope, slope, 1e-9);
    assert_near(log10(fit.k_mm_s), intercept, 1e-9);
    assert_near(log10(fit.k95_mm_s), upper, 1e-5);
    assert_true(attenuation_largest_charge(&estimate, &fit, 200, 10, NULL));
    assert_near(estimate.charge_kg, pow(200 / pow(10, (1 - upper) / slope), 2), 0.01);
    assert_true(attenuation_largest_charge(&estimate, &fit, 200, 100, NULL));
    assert_true(estimate.is_at_edge);
    assert_near(estimate.charge_kg, 400, 1e-9);
    assert_false(attenuation_largest_charge(&estimate, &fit, 200, 1, NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lasting_vibration_and_the_top_floor_have_their_own_limits),
        cmocka_unit_test(a_curve_is_read_as_people_type_it),
        cmocka_unit_test(an_own_curve_judges_as_the_standard_that_it_copies),
        cmocka_unit_test(a_full_envelope_errs_to_the_side_asked_for),
        cmocka_unit_test(the_fit_matches_the_normal_equations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
