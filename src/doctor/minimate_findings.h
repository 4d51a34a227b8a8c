/* What the doctor has seen of a MiniMate, and the checks that it makes of that. */
#ifndef DOCTOR_MINIMATE_FINDINGS_H
#define DOCTOR_MINIMATE_FINDINGS_H

#include "proto/minimate/session.h"
#include "src/base/buffer.h"
#include "src/doctor/checks.h"

enum {
    PIECE_SIZES = 2
}; /* small, then large */

struct seen_record {
    uint32_t key, size;
    size_t header_size;
    bool is_log, has_time, has_peaks;
    enum minimate_kind kind;
    bool is_opened;
    bool has_failed[PIECE_SIZES];
    const char *flaw;
};

/* An event that is read whole, twice. */
struct studied_event {
    uint32_t key; /* 0 if there is none */
    struct minimate_block summary;
    size_t tries;
    size_t image_count;
    struct buffer images[2];
    unsigned piece_sizes[2];
};

struct seen_length {
    bool was_probed;
    uint32_t announced, sent;
};

enum open_read {
    OPEN_READ_UNTRIED,
    OPEN_READ_HARMLESS,
    OPEN_READ_BLOCKS
};

/* Zeroed, nothing has been seen. */
struct minimate_findings {
    uint64_t replies, damaged, escaped, keyed, echoed;
    struct minimate_leads leads;
    struct shown_bytes first_damaged;
    struct seen_length lengths[UINT8_MAX + 1]; /* by command */
    bool is_greeted;
    int64_t waking_us;
    char problem[MINIMATE_PROBLEM_SIZE]; /* that ended the examination */
    char serial[MINIMATE_SERIAL_SIZE];
    struct minimate_status status;
    bool has_blocks;
    struct minimate_block identity, setup, settings, dialling, range;

    bool is_listed, names_key_when_empty;
    char list_problem[MINIMATE_PROBLEM_SIZE];
    struct seen_record *records;
    size_t record_count, record_capacity;

    unsigned reads[PIECE_SIZES];  /* that were answered */
    bool is_refused[PIECE_SIZES]; /* for an event that the other size got */
    unsigned skipping_reads;
    struct studied_event waveform, histogram;
    enum open_read open_read;
};

/* The parts of the report, each in a file of its own. */
void minimate_report_unit(const struct minimate_findings *found, struct checks *checks);
void minimate_report_list(const struct minimate_findings *found, struct checks *checks);
void minimate_report_events(const struct minimate_findings *found, struct checks *checks);

#endif
