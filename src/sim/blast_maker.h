/* Makes the memory images of plausible blasts and histograms, for the simulator and for tests. */
#ifndef SIM_BLAST_MAKER_H
#define SIM_BLAST_MAKER_H

#include "proto/blast/event.h"
#include "src/base/buffer.h"

/* The same recipe always gives the same bytes. Fields left zero get the value in brackets. */
struct blast_recipe {
    uint64_t seed;
    enum blast_kind kind;
    uint32_t key;
    int64_t time_s;
    double ppv_in_s;   /* of the strongest channel, clipped at full scale [by the seed] */
    double ground_hz;  /* the ground's main frequency [by the seed] */
    bool is_sensitive; /* the 1.25 in/s range */
    int rate_hz;       /* [1024] */
    double record_s;   /* [3] */
    int intervals;     /* of a histogram [120] */
    int interval_s;    /* [60] */
    /* The unit's setup, copied into the image. It should agree with the fields above. [none] */
    const uint8_t *setup;
    size_t setup_size;
};

/* In the units of the event's summary. */
struct blast_peaks {
    float ground_in_s[BLAST_GEOPHONES];
    float air_psi;
    float vector_sum_in_s;
};

/* Replaces the contents of `image`, whose size is then the record's. */
void blast_make(const struct blast_recipe *recipe, struct buffer *image, struct blast_peaks *peaks);

#endif
