#include "src/device/scx/pits.h"

/* A crossing is signalled again ten times a second, for a little over a second. */
#define REPEAT_US US_PER_S

static void log_pit(struct timing *timing, enum entry_kind kind, size_t car, bool is_estimated)
{
    timing_add(timing, &(struct entry){.kind = kind,
                                       .at_us = timing_elapsed_us(timing),
                                       .car = {(char)('1' + car)},
                                       .estimated = is_estimated});
}

void scx_pits_follow(struct scx_pits *pits, const struct scx_unit *unit,
                     const struct scx_packet *packet, struct timing *timing)
{
    if (!timing_is_running(timing) || timing->stored.race->started_count == 0)
        return;
    for (size_t car = 0; car < SCX_CARS; car++) {
        struct scx_pit *pit = &pits->cars[car];
        const bool is_signalled =
            packet->type == SCX_FINISH_LINE && packet->line.pit_lane && packet->line.crossed[car];
        const bool enters = is_signalled && (pit->signalled_us == 0 ||
                                             unit->heard_us - pit->signalled_us > REPEAT_US);
        if (pit->is_open && (enters || !unit->cars[car].in_pit)) {
            pit->is_open = false;
            log_pit(timing, ENTRY_PIT_OUT, car,
                    packet->type != SCX_CONTROLLERS || unit->outage_until_us > pit->entered_us);
        }
        if (is_signalled)
            pit->signalled_us = unit->heard_us;
        if (!enters)
            continue;
        pit->is_open = true;
        pit->entered_us = unit->heard_us;
        log_pit(timing, ENTRY_PIT_IN, car, false);
    }
}
