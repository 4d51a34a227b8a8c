/* The long and short records of 500 Hz expansion modules. They name a field, not a channel, and
 * which channel that is shows only once every field has been seen. A fast input uses a pair of
 * fields, f and f + 4, whose records interleave; a slower one has a field to itself. At 1 kHz, a
 * triple fills in between the two samples of each long record. */
#include "proto/xrk/decoder.h"

enum {
    FIELD_COUNT = UINT16_MAX + 1,
    PAIR_STEP = 4,
    MOST_VALUES = 3,
    FAST_PERIOD_LIMIT_MS = 5,
    SLOW_PERIOD_LIMIT_MS = 15
};

/* On equal times the lowest wins. */
enum rank {
    RANK_FIRST_OF_PAIR,
    RANK_SHORT,
    RANK_OTHER
};

struct record {
    int32_t time_ms;
    uint16_t field;
    uint8_t count;
    uint8_t values[MOST_VALUES][2];
};

struct field {
    bool seen;
    bool has_triples;
    bool has_long;
    int32_t long_ms;  /* of the latest */
    int32_t short_ms; /* where a short record would lie now */
    struct xrk_source *source;
};

struct sample {
    struct xrk_source *source;
    const uint8_t *value;
    int32_t time_ms;
    enum rank rank;
};

void xrk_take_expansion(struct xrk_decoder *decoder, uint16_t field, int32_t time_ms,
                        const uint8_t *values, size_t count)
{
    if (!xrk_time_is_possible(time_ms)) {
        decoder->recording->repairs.stray_samples += 2;
        return;
    }
    struct record *record = xrk_list_add(decoder, &decoder->expansions, sizeof *record);
    if (!record)
        return;
    *record = (struct record){.time_ms = time_ms, .field = field, .count = (uint8_t)count};
    memcpy(record->values, values, count * sizeof *record->values);
}

static bool leads_pair(const struct field *fields, size_t field)
{
    return field % 8 == 0 && fields[field].seen && fields[field + PAIR_STEP].seen;
}

static bool is_fast(const struct field *fields, size_t field)
{
    return leads_pair(fields, field) || fields[field].has_triples;
}

/* The first of its pair, or the field itself. */
static size_t leader_of(const struct field *fields, size_t field)
{
    return field >= PAIR_STEP && leads_pair(fields, field - PAIR_STEP) ? field - PAIR_STEP : field;
}

static bool comes_before(const struct xrk_source *a, const struct xrk_source *b)
{
    return a->definition.input_order != b->definition.input_order
               ? a->definition.input_order < b->definition.input_order
               : a < b;
}

/* The fast or the slow input that comes after `previous`, which may be NULL. */
static struct xrk_source *next_input(const struct xrk_decoder *decoder, bool fast,
                                     const struct xrk_source *previous)
{
    struct xrk_source *sources = decoder->sources.items, *next = NULL;
    for (size_t i = 0; i < decoder->sources.count; i++) {
        struct xrk_source *source = &sources[i];
        const uint32_t period_ms = source->definition.period_us / 1000;
        if (source->definition.on_expansion && source->definition.period_us > 0 &&
            period_ms <= SLOW_PERIOD_LIMIT_MS && (period_ms <= FAST_PERIOD_LIMIT_MS) == fast &&
            (!previous || comes_before(previous, source)) && (!next || comes_before(source, next)))
            next = source;
    }
    return next;
}

static void assign_inputs(const struct xrk_decoder *decoder, struct field *fields, bool fast)
{
    struct xrk_source *input = next_input(decoder, fast, NULL);
    for (size_t field = 0; input && field < FIELD_COUNT; field++) {
        if (fields[field].seen && leader_of(fields, field) == field &&
            is_fast(fields, field) == fast) {
            fields[field].source = input;
            input = next_input(decoder, fast, input);
        }
    }
}

/* Returns how many samples it wrote. */
static size_t unpack(struct sample samples[static MOST_VALUES], const struct record *record,
                     struct field *fields)
{
    struct field *field = &fields[leader_of(fields, record->field)];
    if (!field->source || (record->count != 2 && !field->has_long))
        return 0;
    if (record->count == 3) {
        for (int i = 0; i < 3; i++)
            samples[i] = (struct sample){field->source, record->values[i], field->long_ms - 3 + i,
                                         RANK_SHORT};
        return 3;
    }
    if (record->count == 1) {
        samples[0] = (struct sample){field->source, record->values[0], field->short_ms, RANK_SHORT};
        return 1;
    }
    const bool leads = is_fast(fields, record->field);
    const enum rank rank = leads ? RANK_FIRST_OF_PAIR : RANK_OTHER;
    const int32_t time_ms = record->time_ms;
    field->has_long = true;
    field->long_ms = time_ms;
    field->short_ms = leads ? time_ms - 2 : time_ms + 2;
    samples[0] =
        (struct sample){field->source, record->values[0], leads ? time_ms : time_ms - 2, rank};
    samples[1] = (struct sample){field->source, record->values[1], time_ms - 4, rank};
    return 2;
}

static int by_time_and_rank(const void *left, const void *right)
{
    const struct sample *a = left, *b = right;
    if (a->time_ms != b->time_ms)
        return a->time_ms < b->time_ms ? -1 : 1;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a->value > b->value) - (a->value < b->value);
}

static void place(struct xrk_decoder *decoder, struct field *fields, struct sample *samples)
{
    const struct record *records = decoder->expansions.items;
    size_t count = 0;
    for (size_t i = 0; i < decoder->expansions.count; i++) {
        fields[records[i].field].seen = true;
        fields[records[i].field].has_triples |= records[i].count == 3;
    }
    assign_inputs(decoder, fields, true);
    assign_inputs(decoder, fields, false);
    for (size_t i = 0; i < decoder->expansions.count; i++) {
        const size_t unpacked = unpack(samples + count, &records[i], fields);
        if (unpacked == 0)
            decoder->recording->repairs.unplaced_samples += records[i].count;
        count += unpacked;
    }
    qsort(samples, count, sizeof *samples, by_time_and_rank);
    for (size_t i = 0; i < count; i++)
        xrk_add_samples(decoder, samples[i].source, samples[i].time_ms, samples[i].value, 1);
}

void xrk_place_expansions(struct xrk_decoder *decoder)
{
    if (decoder->expansions.count == 0)
        return;
    struct field *fields = calloc(FIELD_COUNT, sizeof *fields);
    struct sample *samples = calloc(decoder->expansions.count, MOST_VALUES * sizeof *samples);
    if (fields && samples)
        place(decoder, fields, samples);
    else
        decoder->out_of_memory = true;
    free(samples);
    free(fields);
}
