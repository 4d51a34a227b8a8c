/* What the doctor has seen of a MyChron, and the checks that it makes of that. */
#ifndef DOCTOR_MYCHRON_FINDINGS_H
#define DOCTOR_MYCHRON_FINDINGS_H

#include "proto/mychron/discovery.h"
#include "proto/mychron/list.h"
#include "proto/mychron/live.h"
#include "proto/mychron/session.h"
#include "proto/xrk/container.h"
#include "src/base/buffer.h"
#include "src/doctor/checks.h"

/* How a request ended. Zeroed, it was not made. */
struct attempt {
    bool was_made;
    enum mychron_outcome outcome;
    size_t size;
};

/* What a recording turned out to hold. */
struct decoded_run {
    bool is_known;
    enum xrk_result result;
    bool is_summed;
    bool has_best_lap; /* of its row */
    double top_speed_kmh;
};

enum seeking {
    SEEK_UNTRIED,
    SEEK_WORKS,
    SEEK_RESTARTS,
    SEEK_IGNORED,
    SEEK_WRONG_BYTES,
    SEEK_FAILS
};

/* Zeroed, nothing has been seen. */
struct mychron_findings {
    const char *problem; /* that ended the examination */
    uint64_t frames, damaged;
    bool has_hello;
    uint32_t hello_flags, chunk_size;
    bool has_looked_for_answer, has_answer;
    struct mychron_answer answer;
    unsigned leftovers;

    struct attempt plain_list, later_list; /* the second after ending live values */
    bool has_list, has_second_list, lists_agree;
    struct buffer list;

    char refused_name[MYCHRON_FIELD_SIZE];
    struct mychron_row row; /* of the recording that was read */
    struct attempt read;
    bool needed_fresh_connection, came_unasked, lacks_path_echo;
    size_t padding_bytes;
    struct decoded_run run;
    enum seeking seeking;
    uint32_t seek_offset;

    struct attempt live_values, live_end;
    bool has_live_values;
    struct mychron_live live;
    enum {
        KEEPALIVE_UNTRIED,
        KEEPALIVE_OPTIONAL,
        KEEPALIVE_NEEDED
    } keepalive;
};

void mychron_report(const struct mychron_findings *found, struct checks *checks);

#endif
