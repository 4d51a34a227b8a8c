#include "src/sim/blast_maker.h"

#include "proto/blast/layout.h"
#include "proto/minimate/timestamp.h"
#include "src/base/random.h"

#include <math.h>

enum {
    GROUP = 4, /* deltas are packed in fours */
    RECORD_LIMIT = 4 * SEGMENT_SAMPLES,
    SETUP_RECORD = 0x2C,
    USUAL_RECORD_S = 3,
    USUAL_INTERVALS = 120,
    USUAL_INTERVAL_S = 60
};

struct making {
    struct blast_recipe recipe;
    struct random random;
    struct buffer *image;
    double strongest; /* in counts, as are these */
    int peaks[BLAST_CHANNELS];
    double vector_sum;
};

static void put(struct buffer *image, uint64_t value, size_t size)
{
    uint8_t bytes[sizeof value];
    struct wire_writer writer = wire_writer(bytes, sizeof bytes);
    wire_put_be(&writer, value, size);
    buffer_append(image, bytes, size);
}

static void put_record(struct buffer *image, const struct wire_writer *record)
{
    put(image, record->size + RECORD_WORD_SIZE, 2);
    buffer_append(image, record->bytes, record->size);
    put(image, 0, RECORD_WORD_SIZE);
}

static enum block_type type_for(const int *samples)
{
    int largest = 0;
    for (int i = 0; i < GROUP; i++) {
        const int delta = abs(samples[i] - samples[i - 1]);
        largest = delta > largest ? delta : largest;
    }
    enum block_type type = largest > 0 ? BLOCK_4_BIT : BLOCK_ZEROS;
    while (type > BLOCK_ZEROS && type < BLOCK_16_BIT && largest >= 1 << (4 * type - 1))
        type++;
    return type;
}

static void put_group(struct wire_writer *record, const int *samples, enum block_type type)
{
    const unsigned width = 4 * type;
    uint64_t packed = 0, nibbles = 0, low_bytes = 0;
    for (int i = 0; i < GROUP; i++) {
        const uint32_t delta = (uint32_t)(samples[i] - samples[i - 1]) & ((1U << width) - 1);
        packed = packed << width | delta;
        nibbles = nibbles << 4 | delta >> 8;
        low_bytes = low_bytes << 8 | (delta & 0xFF);
    }
    wire_put_be(record, type == BLOCK_12_BIT ? nibbles << 32 | low_bytes : packed,
                GROUP * width / 8);
}

static void put_segment(struct buffer *image, int channel, size_t round, const int *samples,
                        size_t count)
{
    uint8_t bytes[RECORD_LIMIT];
    struct wire_writer record = wire_writer(bytes, sizeof bytes);
    wire_put_u8(&record, (uint8_t)(SEGMENT_FIRST_CHANNEL + channel));
    wire_put_le(&record, round, 3);
    wire_put_be(&record, SEGMENT_DELTA_MODE, 2);
    wire_put_be(&record, (uint16_t)samples[0], 2);
    wire_put_be(&record, (uint16_t)samples[1], 2);
    size_t at = 2;
    while (at + 2 < count) {
        const enum block_type type = type_for(samples + at);
        size_t end = at + GROUP;
        while (end + 2 < count && type_for(samples + end) == type)
            end += GROUP;
        wire_put_be(&record, (size_t)type << BLOCK_COUNT_BITS | (end - at), 2);
        for (; at < end; at += GROUP)
            put_group(&record, samples + at, type);
    }
    wire_put_be(&record, BLOCK_CLOSING_TAG, 2);
    for (; at < count; at++)
        wire_put_be(&record, (uint16_t)(samples[at] - samples[at - 1]), 2);
    put_record(image, &record);
}

static int to_counts(double value)
{
    return (int)lround(fmax(-FULL_SCALE_COUNTS, fmin(FULL_SCALE_COUNTS, value)));
}

/* One hole's wave, which swells and rings down. */
static void add_wavelet(double *wave, size_t count, double start, double cycles_per_sample,
                        double strength)
{
    const size_t end = (size_t)fmin((double)count, start + 12 / cycles_per_sample);
    for (size_t i = (size_t)start; i < end; i++) {
        const double cycles = ((double)i - floor(start)) * cycles_per_sample;
        wave[i] += strength * cycles * exp(-cycles) * sin(2 * M_PI * cycles);
    }
}

/* A row of holes fired one after another, then a slow surface wave. Sound arrives later. */
static void shake(struct making *making, int channel, int *samples, size_t count, double peak)
{
    struct random *random = &making->random;
    const double rate_hz = making->recipe.rate_hz, record_s = making->recipe.record_s;
    const bool is_air = channel == BLAST_MIC;
    const double own_hz = is_air ? 6 : making->recipe.ground_hz * random_between(random, 0.85, 1.2);
    const double first_s = USUAL_PRETRIGGER_S + (is_air ? fmin(0.6, record_s / 4) : -0.004);
    const double last_s = first_s + fmin(0.9, record_s / 3);
    double *wave = xcalloc(count, sizeof *wave);
    for (double at_s = first_s; at_s < last_s;) {
        const double strength = random_between(random, 0.4, 1);
        const double wavelet_hz = own_hz * random_between(random, 0.8, 1.3);
        add_wavelet(wave, count, at_s * rate_hz, wavelet_hz / rate_hz, strength);
        at_s += random_between(random, 0.03, 0.09);
    }
    add_wavelet(wave, count, last_s * rate_hz, own_hz / 3 / rate_hz, 0.35);
    double largest = 1e-9;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, fabs(wave[i]));
    for (size_t i = 0; i < count; i++) {
        const double value = wave[i] / largest * peak;
        const bool is_noisy = fabs(value) < peak / 2 && random_chance(random, 0.02);
        samples[i] = to_counts(value + (is_noisy ? random_between(random, -1, 1) : 0));
        making->peaks[channel] = (int)fmax(making->peaks[channel], abs(samples[i]));
    }
    free(wave);
}

static double peak_for(struct making *making, int channel)
{
    if (channel == BLAST_MIC)
        return random_between(&making->random, 40, 240);
    const bool leads = (uint64_t)channel == making->recipe.seed % BLAST_GEOPHONES;
    return making->strongest * (leads ? 1 : random_between(&making->random, 0.45, 0.9));
}

/* These return the event's length in seconds. */
static int64_t make_waveform(struct making *making)
{
    const struct blast_recipe *recipe = &making->recipe;
    const size_t count =
        (size_t)ceil((recipe->record_s + USUAL_PRETRIGGER_S) * recipe->rate_hz / GROUP) * GROUP;
    int *samples = xcalloc(BLAST_CHANNELS * count, sizeof *samples);
    for (int channel = 0; channel < BLAST_CHANNELS; channel++)
        shake(making, channel, samples + channel * count, count, peak_for(making, channel));
    for (size_t i = 0; i < count; i++)
        making->vector_sum = fmax(making->vector_sum, hypot(hypot(samples[i], samples[count + i]),
                                                            samples[2 * count + i]));
    for (size_t first = 0; first < count; first += SEGMENT_SAMPLES)
        for (int channel = 0; channel < BLAST_CHANNELS; channel++)
            put_segment(making->image, channel, first / SEGMENT_SAMPLES,
                        samples + channel * count + first,
                        count - first < SEGMENT_SAMPLES ? count - first : SEGMENT_SAMPLES);
    free(samples);
    return llround(recipe->record_s);
}

/* Background and passing traffic, and in one interval a blast. */
static int64_t make_histogram(struct making *making)
{
    const struct blast_recipe *recipe = &making->recipe;
    struct random *random = &making->random;
    const int loudest = (int)random_below(random, (uint32_t)recipe->intervals);
    for (int interval = 0; interval < recipe->intervals; interval++) {
        const double quiet = random_between(random, 0.01, random_chance(random, 0.1) ? 0.25 : 0.05);
        put(making->image, INTERVAL_MARK, INTERVAL_MARK_SIZE);
        put(making->image, (uint64_t)interval, INTERVAL_PEAKS_AT - INTERVAL_MARK_SIZE);
        for (int channel = 0; channel < BLAST_CHANNELS; channel++) {
            const int peak =
                to_counts(peak_for(making, channel) * (interval == loudest ? 1 : quiet));
            const double frequency_hz = recipe->ground_hz * random_between(random, 0.8, 1.3);
            making->peaks[channel] = (int)fmax(making->peaks[channel], peak);
            put(making->image, (uint64_t)peak, 2);
            put(making->image, (uint64_t)lround(recipe->rate_hz / 2.0 / frequency_hz), 2);
        }
        put(making->image, 0, INTERVAL_SIZE - INTERVAL_PEAKS_AT - 4 * BLAST_CHANNELS);
    }
    const int *peaks = making->peaks;
    making->vector_sum = 0.4 * hypot(hypot(peaks[0], peaks[1]), peaks[2]) +
                         0.6 * fmax(peaks[0], fmax(peaks[1], peaks[2]));
    return (int64_t)recipe->intervals * recipe->interval_s;
}

static void put_trailer(struct making *making, int64_t length_s)
{
    const struct blast_recipe *recipe = &making->recipe;
    if (recipe->setup_size > 0) {
        put(making->image, 1 + recipe->setup_size + RECORD_WORD_SIZE, 2);
        put(making->image, SETUP_RECORD, 1);
        buffer_append(making->image, recipe->setup, recipe->setup_size);
        put(making->image, 0, RECORD_WORD_SIZE);
    }
    uint8_t bytes[IMAGE_FOOTER_SIZE - RECORD_WORD_SIZE] = {0};
    struct wire_writer footer = wire_writer(bytes, sizeof bytes);
    wire_put_be(&footer, IMAGE_FOOTER_MARK, 2);
    minimate_time_write(&footer, minimate_time_at(recipe->time_s));
    minimate_time_write(&footer, minimate_time_at(recipe->time_s + length_s));
    footer.size = sizeof bytes;
    put_record(making->image, &footer);
}

static double given_or(double value, double usual)
{
    return value > 0 ? value : usual;
}

static void fill_in(struct blast_recipe *recipe, struct random *random)
{
    recipe->ppv_in_s = given_or(recipe->ppv_in_s, 0.12 * pow(8, random_between(random, 0, 1)));
    recipe->ground_hz = given_or(recipe->ground_hz, random_between(random, 14, 42));
    recipe->rate_hz = (int)given_or(recipe->rate_hz, USUAL_RATE_HZ);
    recipe->record_s = given_or(recipe->record_s, USUAL_RECORD_S);
    recipe->intervals = (int)given_or(recipe->intervals, USUAL_INTERVALS);
    recipe->interval_s = (int)given_or(recipe->interval_s, USUAL_INTERVAL_S);
}

void blast_make(const struct blast_recipe *recipe, struct buffer *image, struct blast_peaks *peaks)
{
    const double step_in_s = recipe->is_sensitive ? SENSITIVE_STEP_IN_S : NORMAL_STEP_IN_S;
    struct making making = {.recipe = *recipe, .random = {recipe->seed}, .image = image};
    fill_in(&making.recipe, &making.random);
    making.strongest = making.recipe.ppv_in_s / step_in_s;

    buffer_clear(image);
    buffer_append(image, IMAGE_OPENING "\xFF\xFE", IMAGE_END_AT);
    put(image, 0, 4);
    put(image, recipe->key, 4);
    put(image, 0, RECORD_WORD_SIZE);
    put_trailer(&making,
                recipe->kind == BLAST_HISTOGRAM ? make_histogram(&making) : make_waveform(&making));
    struct wire_writer end = wire_writer(image->bytes + IMAGE_END_AT, 4);
    wire_put_be(&end, recipe->key + image->size, 4);

    for (int channel = 0; channel < BLAST_GEOPHONES; channel++)
        peaks->ground_in_s[channel] = (float)(making.peaks[channel] * step_in_s);
    peaks->air_psi = (float)(making.peaks[BLAST_MIC] * MICROPHONE_STEP_PA / PA_PER_PSI);
    peaks->vector_sum_in_s = (float)(making.vector_sum * step_in_s);
}
