/* An event's report in words: one text for the pane, the command line and the PDF. */
#ifndef BLAST_REPORT_H
#define BLAST_REPORT_H

#include "src/blast/study.h"
#include "src/blast/units.h"

struct blast_choices {
    struct blast_limits limits;
    enum blast_units units;
};

enum {
    REPORT_FACT_LIMIT = 12,
    REPORT_ROW_LIMIT = 10,
    REPORT_LINE_SIZE = 160,
    REPORT_PARAGRAPH_SIZE = 768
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
    char cells[BLAST_CHANNELS][BLAST_TEXT_SIZE];
};

struct blast_report {
    const struct blast_study *study;
    struct blast_choices choices;
    bool false_trigger;

    char title[REPORT_LINE_SIZE];
    struct blast_verdict verdict;
    char headline[REPORT_LINE_SIZE]; /* the verdict, and by which limits */
    char reasons[REPORT_PARAGRAPH_SIZE];
    char cautions[REPORT_PARAGRAPH_SIZE]; /* may be empty */

    struct report_facts notes, recording;
    int channels; /* 3 without a microphone */
    struct report_row rows[REPORT_ROW_LIMIT];
    size_t row_count;
    char vector_sum[REPORT_LINE_SIZE];
};

/* The report borrows the study. */
void blast_report_make(struct blast_report *report, const struct blast_study *study,
                       const struct blast_choices *choices, bool false_trigger);

/* The part of it that verdict.c writes. */
void blast_report_judge(struct blast_report *report);

/* When a sample or an interval was: "0.023 s" after the trigger, or a date and time. Returns `out`.
 */
char *blast_moment_text(char out[static BLAST_TEXT_SIZE], const struct blast_event *event,
                        size_t index);

#endif
