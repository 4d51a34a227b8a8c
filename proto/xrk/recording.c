#include "proto/xrk/recording.h"

#include <stdlib.h>

void xrk_recording_free(struct xrk_recording *recording)
{
    for (size_t i = 0; i < recording->channel_count; i++)
        xrk_channel_free(&recording->channels[i]);
    free(recording->channels);
    free(recording->laps);
    free(recording->is_poor_fix);
    free(recording->pool.bytes);
    *recording = (struct xrk_recording){0};
}
