/* An event's report in words: one text for the pane, the command line and the PDF. */
#ifndef BLAST_REPORT_H
#define BLAST_REPORT_H

#include "src/base/alloc.h"
#include "src/blast/attenuation.h"
#include "src/blast/sites.h"
#include "src/blast/study.h"
#include "src/blast/units.h"

/* What the store knows of an event, and its file does not. */
struct event_marks {
    bool false_trigger;
    bool is_contradicted; /* by later reads of the unit */
    int64_t twin_of;      /* the earlier event with its serial, key and summary, or 0 */
    struct firing firing;
};

enum {
    REPORT_FACT_LIMIT = 14,
    REPORT_ROW_LIMIT = 10,
    REPORT_LINE_SIZE = 192,
    REPORT_PARAGRAPH_SIZE = 1024
};

struct report_facts {
    struct report_fact {
        char label[BLAST_WORD_SIZE];
        char value[BLAST_REMARK_SIZE];
    } items[REPORT_FACT_LIMIT];
    size_t count;
};

struct report_row {
    const char *label;
    char cells[BLAST_ALL_CHANNELS][BLAST_TEXT_SIZE];
};

struct blast_report {
    const struct blast_study *study;
    struct blast_choices choices;
    struct event_marks marks;

    char title[REPORT_LINE_SIZE];
    struct blast_verdict verdict;
    char headline[REPORT_LINE_SIZE]; /* the verdict, and by which limits */
    char reasons[REPORT_PARAGRAPH_SIZE];
    char cautions[REPORT_PARAGRAPH_SIZE]; /* may be empty */

    struct report_facts notes, recording;
    unsigned channels; /* a bit for each that has a column */
    struct report_row names;
    struct report_row rows[REPORT_ROW_LIMIT];
    size_t row_count;
    char vector_sums[BLAST_BANKS][REPORT_LINE_SIZE];
};

/* The report borrows the study. An event that is not stored has NULL for its marks. */
void blast_report_make(struct blast_report *report, const struct blast_study *study,
                       const struct blast_choices *choices, const struct event_marks *marks);

/* 2 if it has a second geophone or microphone, or else 1. */
int blast_report_banks(const struct blast_report *report);

/* The parts of it that verdict.c and cautions.c write, a sentence at a time. */
void blast_report_judge(struct blast_report *report);
void blast_report_caution(struct blast_report *report);
PRINTF_LIKE(2, 3)
void report_say(char paragraph[static REPORT_PARAGRAPH_SIZE], const char *format, ...);

/* When a sample or an interval was: "0.023 s" after the trigger, or a date and time. Returns `out`.
 */
char *blast_moment_text(char out[static BLAST_TEXT_SIZE], const struct blast_event *event,
                        size_t index);

#endif
