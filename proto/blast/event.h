/* A seismograph event, decoded: the one form that memory images and ASCII exports are read into.
 * Ground channels are in mm/s and the microphone in Pa; NAN is "not known". */
#ifndef PROTO_BLAST_EVENT_H
#define PROTO_BLAST_EVENT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MM_PER_INCH 25.4
#define PA_PER_PSI 6894.757

/* Times are seconds since 1970 on the unit's own clock, which has no time zone. */
#define BLAST_NO_TIME INT64_C(0)

/* A bank is a geophone's three directions and a microphone. An eight-channel unit has two. */
enum blast_channel {
    BLAST_TRAN,
    BLAST_VERT,
    BLAST_LONG,
    BLAST_MIC,
    BLAST_TRAN2,
    BLAST_VERT2,
    BLAST_LONG2,
    BLAST_MIC2,
    BLAST_ALL_CHANNELS,
    BLAST_CHANNELS = BLAST_TRAN2, /* of one bank, as is the next */
    BLAST_GEOPHONES = BLAST_MIC,
    BLAST_BANKS = BLAST_ALL_CHANNELS / BLAST_CHANNELS
};

enum {
    BLAST_SERIAL_SIZE = 16,
    BLAST_WORD_SIZE = 48,
    BLAST_NOTE_SIZE = 96,
    BLAST_REMARK_SIZE = 256,
    BLAST_NOTES = 4,
    BLAST_SAMPLE_LIMIT = 1 << 21 /* a channel: 512 s at 4096 samples/s */
};

/* The numbers are stored. */
enum blast_kind {
    BLAST_WAVEFORM = 0,
    BLAST_HISTOGRAM = 1
};

/* Whether all the samples were read, and agree with the peaks that the instrument itself reported.
 */
enum blast_check {
    BLAST_VERIFIED,
    BLAST_UNCHECKED, /* there was nothing to compare them with, or some were not read */
    BLAST_MISMATCH
};

struct blast_trace {
    size_t count;
    size_t capacity;
    float *values;       /* samples, or the peak of each interval of a histogram */
    float *frequency_hz; /* of each interval's peak; NULL for a waveform */
    bool over_range;
    double reported_peak;
    bool is_measured; /* though its peak or its samples could not be read */
    char sensor_check[BLAST_WORD_SIZE];
};

struct blast_note {
    char label[BLAST_WORD_SIZE];
    char text[BLAST_NOTE_SIZE];
};

/* Text is empty where unknown. The readers leave it as they found it; a study cleans it. */
struct blast_event {
    enum blast_kind kind;
    char serial[BLAST_SERIAL_SIZE];
    char firmware[BLAST_WORD_SIZE];
    char calibration[BLAST_WORD_SIZE];
    char file_name[BLAST_WORD_SIZE];
    uint32_t key; /* 0 if it came from an export */
    int64_t time_s;
    struct blast_note notes[BLAST_NOTES];
    char extended_notes[BLAST_REMARK_SIZE];

    int rate_hz;
    bool is_rate_guessed; /* it may have been as low as the usual one */
    size_t pretrigger;    /* samples */
    double interval_s;    /* of a histogram */
    double range_mm_s, trigger_mm_s, battery_v;
    char trigger_source[BLAST_WORD_SIZE];
    char scaled_distance[BLAST_WORD_SIZE]; /* as an export words it */

    struct blast_trace traces[BLAST_ALL_CHANNELS];
    double reported_pvs_mm_s;

    bool is_export; /* the samples are Blastware's own, not decoded here */
    enum blast_check check;
    char doubt[BLAST_REMARK_SIZE];   /* why it is not verified */
    char unread[BLAST_REMARK_SIZE];  /* what was passed over, and may have been a measurement */
    char assumed[BLAST_REMARK_SIZE]; /* what had to be taken from elsewhere */
};

extern const char *const blast_channel_names[BLAST_ALL_CHANNELS];

/* "waveform" or "histogram". */
const char *blast_kind_name(enum blast_kind kind);

/* An event of which nothing is known. */
void blast_event_init(struct blast_event *event);
void blast_event_free(struct blast_event *event);

/* An export's samples are Blastware's own, so they count even if some are missing. */
bool blast_samples_are_trusted(const struct blast_event *event);

/* The samples or intervals of its longest channel. */
size_t blast_event_length(const struct blast_event *event);

/* Adds a sentence to `doubt`, `unread` or `assumed`. */
__attribute__((format(printf, 2, 3))) void blast_remark(char remarks[static BLAST_REMARK_SIZE],
                                                        const char *format, ...);

/* False at BLAST_SAMPLE_LIMIT, or if memory is short. */
bool blast_trace_add(struct blast_trace *trace, float value);
void blast_trace_clear(struct blast_trace *trace);

/* The largest absolute value; NAN if there is none. */
double blast_trace_peak(const struct blast_trace *trace);

/* Seconds from the trigger to a sample, or from a histogram's start to the end of an interval. */
double blast_event_seconds(const struct blast_event *event, size_t index);

/* Air overpressure in dB(L), and back. No pressure has no level: NAN. */
double blast_decibels(double pressure_pa);
double blast_pascals(double level_db);

#endif
