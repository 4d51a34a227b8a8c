/* A recording with all that is worked out from it: its laps, and their corners on its track. */
#ifndef KART_RUN_H
#define KART_RUN_H

#include "src/kart/corners.h"
#include "src/kart/notes.h"

/* Zeroed, it is empty. Fill in the recording and the notes, then analyse it. It must not move. */
struct kart_run {
    struct xrk_recording recording;
    struct run_notes notes;
    struct kart_laps laps;
    struct kart_track *track;        /* NULL if none is known */
    struct corner_figures **corners; /* with a track, for each lap; NULL for one that has none */
    int32_t best_corners_ms[TRACK_CORNER_LIMIT]; /* of the laps that count; 0 if none has any */
    int32_t corner_best_ms;                      /* their sum */
};

void kart_run_find_laps(struct kart_run *run);
/* Whether a lap of it goes round this track. */
bool kart_run_is_on(const struct kart_run *run, const struct kart_track *track);
/* Copies the track, and times the corners. If its line was moved, the laps are timed anew. */
void kart_run_take_track(struct kart_run *run, const struct kart_track *track);
void kart_run_free(struct kart_run *run);

/* NULL if the lap has none. */
const struct corner_figures *kart_run_corners(const struct kart_run *run,
                                              const struct kart_lap *lap);
/* From the logger's splits, or else from the corners; 0 if there are neither. */
int32_t kart_run_theoretical_ms(const struct kart_run *run);
/* These may be empty. */
const char *kart_run_driver(const struct kart_run *run);
const char *kart_run_kart(const struct kart_run *run);
/* False if anything shows that the two were driven on different tracks. */
bool kart_runs_share_track(const struct kart_run *a, const struct kart_run *b);

#endif
