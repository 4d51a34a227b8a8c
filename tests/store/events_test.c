/* Keeping, finding and filtering seismograph events, and writing one out. */
#include "src/base/text.h"
#include "src/export/blast/event.h"
#include "src/export/blast/event_format.h"
#include "src/store/event_filter.h"
#include "src/store/event_load.h"
#include "src/store/event_recheck.h"
#include "tests/support/blast_events.h"
#include "tests/support/rig.h"

#include <math.h>

static struct store *store_of(void **state)
{
    return ((struct rig *)*state)->hub.app.store;
}

static int64_t find(struct store *store, const struct made_event *made)
{
    struct stored_event event;
    assert_true(events_find(store, made->facts.serial, made->facts.key, made->facts.summary, 0,
                            &event, NULL));
    return event.id;
}

static void the_file_alone_holds_the_event(void **state)
{
    struct made_event made;
    struct file_contents file;
    struct blast_study study;
    struct stored_event again;
    struct error error;
    made_event_open(&made, "../BE1", (struct blast_recipe){.ppv_in_s = 0.5});
    const struct stored_event event = made_event_store(&made, store_of(state));
    struct copy copy = events_copy(store_of(state), &event);
    assert_null(strstr(event.file, "/../"));
    assert_ptr_equal(strrchr(event.file, '/'), event.file + strlen("events"));
    assert_true(file_read(copy.path, 1 << 20, &file, &error));
    assert_memory_equal(file.bytes + file.size - made.image.size, made.image.bytes,
                        made.image.size);
    assert_true(event_load_copy(&study, &copy, &error));
    assert_true(events_get(store_of(state), event.id, &again, &error));
    assert_near(blast_digest_ppv(&again.digest), 12.7, 1e-4);
    assert_memory_equal(again.digest.shares, study.digest.shares, sizeof again.digest.shares);
    assert_int_equal(again.time_s, APRIL_3_S);
    blast_study_free(&study);

    file.bytes[file.size / 2] ^= 1;
    assert_true(file_replace(copy.path, file.bytes, file.size, &error));
    assert_false(event_load_copy(&study, &copy, &error));
    free(file.bytes);
    free(copy.path);
    made_event_close(&made);
}

static void a_key_that_comes_round_again_is_another_event(void **state)
{
    struct store *store = store_of(state);
    struct made_event before, after, other_unit;
    made_event_open(&before, "BE11529", (struct blast_recipe){.record_s = 1});
    made_event_open(&after, "BE11529",
                    (struct blast_recipe){.record_s = 1, .time_s = APRIL_3_S + 1});
    made_event_open(&other_unit, "BE18003", (struct blast_recipe){.record_s = 1});
    const struct stored_event first = made_event_store(&before, store);
    assert_int_equal(find(store, &before), first.id);
    assert_int_equal(find(store, &after), 0);
    assert_int_equal(find(store, &other_unit), 0);
    assert_int_not_equal(made_event_store(&after, store).id, first.id);

    /* The same bytes are not kept twice. Once they are spoilt, a second copy takes their place in
     * the row, and keeps the flag. */
    const struct stored_event again = made_event_store(&before, store);
    assert_string_equal(again.file, first.file);
    char *path = store_path(store, first.file);
    assert_true(file_replace(path, "spoilt", strlen("spoilt"), NULL));
    free(path);
    assert_true(events_flag(store, first.id, true, NULL));
    const struct stored_event second = made_event_store(&before, store);
    assert_int_equal(second.id, first.id);
    assert_true(second.false_trigger);
    assert_string_not_equal(second.file, first.file);
    made_event_close(&before);
    made_event_close(&after);
    made_event_close(&other_unit);
}

static struct stored_event reread(struct store *store, int64_t id)
{
    struct stored_event event;
    assert_true(events_get(store, id, &event, NULL));
    return event;
}

static void other_bytes_under_one_identity_are_kept_beside(void **state)
{
    struct store *store = store_of(state);
    struct made_event made;
    made_event_open(&made, "BE11529", (struct blast_recipe){.record_s = 1});
    const struct stored_event first = made_event_store(&made, store);
    made.image.bytes[100] ^= 1;
    const struct stored_event twin = made_event_store(&made, store);
    assert_int_not_equal(twin.id, first.id);
    assert_int_equal(twin.twin_of, first.id);
    assert_string_equal(reread(store, first.id).file_sha256, first.file_sha256);
    assert_int_equal(made_event_store(&made, store).id, twin.id);
    assert_int_equal(find(store, &made), twin.id);

    assert_true(events_note_proven(store, &twin, NULL));
    assert_int_equal(reread(store, first.id).proof, EVENT_CONTRADICTED);
    assert_int_equal(reread(store, twin.id).proof, EVENT_PROVEN);
    assert_true(events_note_proven(store, &first, NULL));
    assert_int_equal(reread(store, twin.id).proof, EVENT_GONE);
    assert_int_equal(find(store, &made), first.id);
    assert_true(events_note_gone(store, first.file, NULL));
    assert_int_equal(reread(store, first.id).proof, EVENT_GONE);
    made_event_close(&made);
}

static void assert_selects(struct store *store, struct filter_text text, enum event_order order,
                           const char *expected)
{
    struct event_filter filter;
    struct id_list list = {0};
    char ids[64] = "";
    assert_true(event_filter_parse(&filter, &text, BLAST_METRIC, NULL));
    assert_true(events_select(store, &filter, order, &list, NULL));
    for (size_t i = 0; i < list.count; i++)
        text_append(ids, sizeof ids, "%d", (int)list.ids[i]);
    assert_string_equal(ids, expected);
    free(list.ids);
}

static void filters_never_lose_an_over_range_event(void **state)
{
    struct store *store = store_of(state);
    const struct blast_recipe recipes[] = {
        {.ppv_in_s = 0.1},
        {.ppv_in_s = 3, .time_s = APRIL_3_S + DAY_S},
        {.ppv_in_s = 1.5, .is_sensitive = true, .time_s = APRIL_3_S + 28 * DAY_S}, /* reads 1.25 */
        {.ppv_in_s = 0.5, .kind = BLAST_HISTOGRAM, .time_s = APRIL_3_S - DAY_S},
        {.time_s = APRIL_3_S + 365 * DAY_S},
    };
    for (size_t i = 0; i < COUNT_OF(recipes); i++) {
        struct made_event made;
        made_event_open(&made, i == 1 ? "BE18003" : "BE11529", recipes[i]);
        if (i == 4) /* nothing of it can be read but its time */
            made.facts.image.size = 20, made.facts.summary.size = MINIMATE_TIME_SIZE;
        made_event_store(&made, store);
        made_event_close(&made);
    }
    assert_true(events_flag(store, 2, true, NULL));
    assert_selects(store, (struct filter_text){0}, EVENTS_NEWEST_FIRST, "53214");
    assert_selects(store, (struct filter_text){0}, EVENTS_LARGEST_FIRST, "32415");
    const struct {
        struct filter_text text;
        const char *ids;
    } cases[] = {
        {{.above = "2 in/s"}, "235"},
        {{.above = "300"}, "35"},
        {{.above = "12.7mm/s"}, "4235"},
        {{.serial = " be18003"}, "2"},
        {{.serial = "BE1' OR 1 --"}, ""},
        {{.words = "HISTO quarry"}, "4"},
        {{.words = "%"}, ""},
        {{.since = "2026-04-03", .until = "2026-04-03"}, "1"},
        {{.until = "2026-04"}, "412"},
        {{.since = "2026-5", .until = "2026"}, "3"},
        {{.flags = FLAGS_FALSE_TRIGGERS}, "2"},
        {{.flags = FLAGS_REAL}, "4135"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_selects(store, cases[i].text, EVENTS_OLDEST_FIRST, cases[i].ids);

    const struct filter_text refused[] = {
        {.since = "03/04/2026"},   {.until = "2026-02-29"},
        {.since = "2026-13"},      {.since = "2027", .until = "2026"},
        {.above = "5 furlongs"},   {.above = "-1"},
        {.above = "1,5,0"},        {.since = "2026-04-03 24:00"},
        {.since = "2026-04 10:00"}};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_false(
            event_filter_parse(&(struct event_filter){0}, &refused[i], BLAST_METRIC, NULL));
}

static void an_interval_is_stored_once_and_found_by_overlap(void **state)
{
    struct store *store = store_of(state);
    const struct event_bytes header = {(const uint8_t *)"body", 4};
    struct stored_interval interval = {0, "BE11529", 7, APRIL_3_S, APRIL_3_S + 3 * DAY_S, NAN};
    struct id_list list = {0};
    int64_t id;
    for (int i = 0; i < 2; i++)
        assert_true(intervals_insert(store, &interval, header, NULL));
    assert_true(
        intervals_find(store, "BE11529", 7, (struct event_bytes){header.bytes, 3}, &id, NULL));
    assert_int_equal(id, 0);
    assert_true(
        intervals_select(store, &(struct event_filter){.from_s = APRIL_3_S + DAY_S}, &list, NULL));
    assert_int_equal(list.count, 1);
    assert_true(intervals_get(store, list.ids[0], &interval, NULL));
    assert_true(isnan(interval.trigger_mm_s));
    assert_true(
        intervals_select(store, &(struct event_filter){.before_s = APRIL_3_S}, &list, NULL));
    assert_int_equal(list.count, 0);
    free(list.ids);
}

static void check_round_trip(const struct blast_study *study, enum blast_units units)
{
    struct blast_choices choices = choices_for(STANDARD_USBM, STRUCTURE_RESIDENTIAL);
    struct blast_report report;
    struct blast_study again;
    struct buffer text = {0};
    choices.units = units;
    blast_report_make(&report, study, &choices, NULL);
    event_write_ascii(&text, &report);
    assert_true(blast_study_file(&again, text.bytes, text.size, &(struct error){""}));
    assert_int_equal(again.event.check, study->event.check);
    assert_int_equal(blast_judge(&again.digest, &choices.limits).overall, report.verdict.overall);
    assert_int_equal(again.event.time_s, study->event.time_s);
    assert_int_equal(again.event.pretrigger, study->event.pretrigger);
    assert_int_equal(again.digest.over_range, study->digest.over_range);
    assert_string_equal(again.event.notes[0].text, study->event.notes[0].text);
    for (int channel = 0; channel < BLAST_CHANNELS; channel++) {
        const struct blast_trace *trace = &study->event.traces[channel];
        assert_int_equal(again.event.traces[channel].count, trace->count);
        for (size_t i = 0; i < trace->count; i++)
            assert_near(again.event.traces[channel].values[i], trace->values[i], 5e-4);
        for (size_t i = 0; trace->frequency_hz && i < trace->count; i++)
            assert_near(again.event.traces[channel].frequency_hz[i], trace->frequency_hz[i], 1e-3);
    }
    blast_study_free(&again);
    buffer_free(&text);
}

static void our_ascii_reads_back_sample_for_sample(void **state)
{
    (void)state;
    const struct blast_recipe recipes[] = {
        {.record_s = 1},
        {.record_s = 1, .ppv_in_s = 11},
        {.kind = BLAST_HISTOGRAM, .ppv_in_s = 1.5, .ground_hz = 8},
        {.record_s = 1, .ppv_in_s = 0.7, .ground_hz = 12, .rate_hz = 4096},
        {.record_s = 1, .is_sensitive = true, .rate_hz = 4096}};
    for (size_t i = 0; i < COUNT_OF(recipes); i++) {
        struct made_event made;
        struct blast_study study;
        made_event_open(&made, "BE11529", recipes[i]);
        blast_study_facts(&study, &made.facts);
        check_round_trip(&study, BLAST_METRIC);
        check_round_trip(&study, BLAST_IMPERIAL);
        blast_study_free(&study);
        made_event_close(&made);
    }
}

static void doubts_survive_the_store_and_an_export(void **state)
{
    struct made_event made;
    struct blast_study study;
    struct stored_event again;
    const struct blast_limits limits = choices_for(STANDARD_USBM, STRUCTURE_RESIDENTIAL).limits;
    made_event_open(&made, "BE11529", (struct blast_recipe){.record_s = 1, .ppv_in_s = 4});
    memcpy(made.summary.peak_in_s, (float[]){0.05F, 0.05F, 0.05F}, sizeof made.summary.peak_in_s);
    made.summary.vector_sum_in_s = 0.06F;
    made_event_update(&made);
    const int64_t id = made_event_store(&made, store_of(state)).id;
    assert_true(events_get(store_of(state), id, &again, NULL));
    assert_int_equal(blast_judge(&again.digest, &limits).overall, OUTCOME_UNDECIDED);
    for (enum blast_check check = BLAST_MISMATCH; check > BLAST_VERIFIED; check--) {
        blast_study_facts(&study, &made.facts);
        assert_int_equal(study.event.check, check);
        check_round_trip(&study, BLAST_METRIC);
        blast_study_free(&study);
        made.facts.summary.size = 0;
    }
    made_event_close(&made);
}

static enum blast_outcome listed_outcome(const struct recheck *recheck, struct store *store,
                                         int64_t id)
{
    const struct blast_limits limits = choices_for(STANDARD_USBM, STRUCTURE_RESIDENTIAL).limits;
    struct stored_event event;
    assert_true(recheck_get(recheck, store, id, &event, NULL));
    return blast_judge(&event.digest, &limits).overall;
}

/* 1 is quiet and 2 too loud; 3 is quiet, and its file has been altered. */
static void check_recheck(struct store *store, bool is_writable)
{
    const struct event_filter loud = {.least_mm_s = 50};
    struct recheck recheck = {0};
    struct id_list list = {0};
    for (int id = 1; id <= 3; id++) {
        struct made_event made;
        made_event_open(
            &made, "BE11529",
            (struct blast_recipe){.ppv_in_s = id == 2 ? 3 : 0.1, .time_s = APRIL_3_S + id});
        made_event_store(&made, store);
        made_event_close(&made);
    }
    char *path = store_path(store, reread(store, 3).file);
    assert_true(file_replace(path, "spoilt", strlen("spoilt"), NULL));
    free(path);
    assert_false(recheck_is_due(&recheck, store));
    store_make_outdated(store);
    if (!is_writable)
        assert_true(store_run(store, "PRAGMA query_only = 1", NULL, NULL));
    assert_int_equal(listed_outcome(&recheck, store, 2), OUTCOME_UNDECIDED);
    assert_int_not_equal(reread(store, 2).digest.check, BLAST_VERIFIED);
    assert_selects(store, (struct filter_text){.above = "50"}, EVENTS_OLDEST_FIRST, "123");

    while (recheck_is_due(&recheck, store)) {
        struct recheck branch = recheck_branch(&recheck);
        assert_true(recheck_step(&branch, store, NULL));
        recheck_merge(&recheck, &branch);
    }
    assert_int_equal(recheck.count, is_writable ? 0 : 2);
    assert_int_equal(listed_outcome(&recheck, store, 1), OUTCOME_WITHIN);
    assert_int_equal(listed_outcome(&recheck, store, 2), OUTCOME_EXCEEDED);
    assert_int_equal(listed_outcome(&recheck, store, 3), OUTCOME_UNDECIDED);
    assert_true(recheck_select(&recheck, store, &loud, EVENTS_OLDEST_FIRST, &list, NULL));
    assert_int_equal(list.count, 2);
    assert_int_equal(list.ids[0], 2);
    free(list.ids);
    recheck_free(&recheck);
}

static void outdated_rows_are_worked_out_again(void **state)
{
    struct made_event made;
    check_recheck(store_of(state), true);
    /* Downloading it again mends the third. */
    made_event_open(&made, "BE11529",
                    (struct blast_recipe){.ppv_in_s = 0.1, .time_s = APRIL_3_S + 3});
    assert_int_equal(made_event_store(&made, store_of(state)).id, 3);
    assert_int_equal(listed_outcome(&(struct recheck){0}, store_of(state), 3), OUTCOME_WITHIN);
    made_event_close(&made);
}

static void a_store_that_cannot_be_written_is_listed_rightly(void **state)
{
    check_recheck(store_of(state), false);
}

static size_t occurrences(const struct buffer *buffer, const char *text)
{
    size_t count = 0;
    for (size_t at = 0; at + strlen(text) <= buffer->size; at++)
        count += memcmp(buffer->bytes + at, text, strlen(text)) == 0;
    return count;
}

static void any_event_makes_one_page(void **state)
{
    (void)state;
    for (int i = 0; i < 4; i++) {
        struct made_event made;
        struct blast_study study;
        struct blast_report report;
        struct buffer pdf = {0};
        const struct blast_choices choices = choices_for(i == 3 ? STANDARD_SITE : STANDARD_BS, 0);
        made_event_open(&made, "BE11529", (struct blast_recipe){.kind = i % 2, .ppv_in_s = 4 * i});
        if (i == 2)
            made.facts = (struct event_facts){0};
        blast_study_facts(&study, &made.facts);
        memset(study.event.extended_notes, 'W', sizeof study.event.extended_notes - 1);
        strcpy(study.event.notes[1].text, "(Żółć) \\ 採石場 €");
        blast_report_make(&report, &study, &choices, &(struct event_marks){true, true, 1, {0, 0}});
        assert_true(event_write(&pdf, &report, EVENT_PDF, NULL));
        assert_memory_equal(pdf.bytes, "%PDF-", 5);
        assert_int_equal(occurrences(&pdf, "/Count 1\n"), 1);
        assert_int_equal(occurrences(&pdf, "%%EOF"), 1);
        assert_int_equal(event_write(&pdf, &report, EVENT_CSV, NULL), i != 2);
        buffer_free(&pdf);
        blast_study_free(&study);
        made_event_close(&made);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(the_file_alone_holds_the_event),
        rig_test(a_key_that_comes_round_again_is_another_event),
        rig_test(other_bytes_under_one_identity_are_kept_beside),
        rig_test(filters_never_lose_an_over_range_event),
        rig_test(an_interval_is_stored_once_and_found_by_overlap),
        rig_test(our_ascii_reads_back_sample_for_sample),
        rig_test(doubts_survive_the_store_and_an_export),
        rig_test(outdated_rows_are_worked_out_again),
        rig_test(a_store_that_cannot_be_written_is_listed_rightly),
        rig_test(any_event_makes_one_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
