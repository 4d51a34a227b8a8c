/* The state of one pass over a recording, shared by the files of this folder. Until the pass is
 * over, times are the logger's own. */
#ifndef PROTO_XRK_DECODER_H
#define PROTO_XRK_DECODER_H

#include "proto/xrk/definition.h"
#include "proto/xrk/header.h"
#include "proto/xrk/recording.h"

#include <stdlib.h>

enum {
    /* No logger stays on for 23 days, and within these bounds any difference fits an int32_t. */
    XRK_EARLIEST_MS = -100000000,
    XRK_LATEST_MS = 2000000000,
    XRK_HOUR_MS = 3600000,
    XRK_CLOCK_STEP_LIMIT_MS = 30000,
    XRK_USUAL_BODY_LIMIT = 512, /* bytes of samples in a message */
    XRK_GPS_CHANNEL_COUNT = 9
};

/* A growing array. Unlike the program's others, it fails softly, since a file chose its size. */
struct xrk_list {
    void *items;
    size_t count, capacity;
};

/* A defined channel, and the samples gathered for it. */
struct xrk_source {
    struct xrk_definition definition;
    struct xrk_channel channel;
    enum xrk_type quick_type; /* see xrk_quick_type() */
    int32_t step_ms;          /* between the samples of a burst */
    size_t last_message_at;   /* the first sample that its latest message gave */
    bool has_unread_samples;
};

struct xrk_fix {
    int64_t gps_ms; /* since the GPS epoch */
    double latitude_deg, longitude_deg;
    float height_m, speed_mps, heading_rad, accuracy_m;
    int32_t time_ms;
    uint8_t satellites;
    bool is_diluted; /* the satellites stood badly */
};

/* The time of the latest data message that agreed with the one before it. */
struct xrk_clock {
    bool known;
    bool moved_since_fix;
    bool has_begun; /* two messages have agreed */
    int32_t began_ms, now_ms, last_seen_ms;
};

struct xrk_decoder {
    struct xrk_recording *recording;
    bool out_of_memory;
    size_t data_size, bytes_left; /* of the stream, from its first sample and from here */
    size_t search_budget;         /* see xrk_header_read() */
    struct xrk_clock clock;

    struct xrk_list sources;     /* struct xrk_source */
    struct xrk_list groups;      /* struct xrk_group */
    struct xrk_list fixes;       /* struct xrk_fix */
    struct xrk_list lap_records; /* private to laps.c */
    struct xrk_list expansions;  /* private to expansion.c */
    int32_t last_lap_end_ms, last_data_ms;
    uint32_t definitions_read;
    /* By the file's index: a place in the list plus one, or 0. */
    uint16_t source_places[UINT16_MAX + 1], group_places[UINT16_MAX + 1];

    char date[sizeof "01/23/2016"], earlier_date[sizeof "01/23/2016"], time[sizeof "12:09:04"];
};

struct xrk_group {
    struct wire_reader members; /* their indexes, where they lie in the stream */
    uint16_t *places; /* of those that are defined, in the sources; the rest add nothing */
    size_t place_count;
    size_t size;       /* of one sample of each */
    uint32_t sized_at; /* definitions_read, when the size was worked out */
};

static inline bool xrk_time_is_possible(int64_t time_ms)
{
    return time_ms >= XRK_EARLIEST_MS && time_ms <= XRK_LATEST_MS;
}

static inline bool xrk_times_agree(int32_t time_ms, int32_t before_ms)
{
    const int64_t step_ms = (int64_t)time_ms - before_ms;
    return step_ms > -XRK_CLOCK_STEP_LIMIT_MS && step_ms < XRK_CLOCK_STEP_LIMIT_MS;
}

static inline void xrk_clock_tick(struct xrk_clock *clock, int32_t time_ms)
{
    const bool agrees = xrk_times_agree(time_ms, clock->last_seen_ms);
    if (!clock->has_begun) {
        clock->has_begun = agrees && clock->known;
        clock->began_ms = time_ms;
    }
    if (agrees || !clock->known) {
        clock->now_ms = time_ms;
        clock->known = clock->moved_since_fix = true;
    }
    clock->last_seen_ms = time_ms;
}

/* A zeroed item at the end of the list, or NULL and `out_of_memory`. */
void *xrk_list_add(struct xrk_decoder *decoder, struct xrk_list *list, size_t item_size);

/* metadata.c */
void xrk_take_header(struct xrk_decoder *decoder, const struct xrk_header *header);
void xrk_finish_metadata(struct xrk_decoder *decoder);

/* samples.c. xrk_take_data() steps over the sound data messages at the reader; false if none. */
void xrk_take_definition(struct xrk_decoder *decoder, struct wire_reader payload);
void xrk_take_group(struct xrk_decoder *decoder, struct wire_reader payload);
bool xrk_take_data(struct xrk_decoder *decoder, struct wire_reader *reader);

/* quick.c: steps over the data messages that raise no question, and does with them exactly what
 * samples.c and timeline.c would. */
void xrk_take_quickly(struct xrk_decoder *decoder, struct wire_reader *reader);

/* timeline.c: keeps each channel's samples in order of time. */
void xrk_add_samples(struct xrk_decoder *decoder, struct xrk_source *source, int32_t time_ms,
                     const uint8_t *slots, size_t count);
void xrk_move_to_time_zero(struct xrk_recording *recording);

/* strays.c */
void xrk_drop_strays(struct xrk_decoder *decoder);

/* expansion.c: the packed records of fast modules. A short one has one value, a long one two and a
 * time, and a triple three. */
void xrk_take_expansion(struct xrk_decoder *decoder, uint16_t field, int32_t time_ms,
                        const uint8_t *values, size_t count);
void xrk_place_expansions(struct xrk_decoder *decoder);

/* gps.c */
void xrk_take_fixes(struct xrk_decoder *decoder, struct wire_reader payload);
void xrk_add_gps_channels(struct xrk_decoder *decoder);

/* laps.c */
void xrk_take_lap(struct xrk_decoder *decoder, struct wire_reader payload);
void xrk_finish_laps(struct xrk_decoder *decoder);

#endif
