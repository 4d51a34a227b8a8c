#include "proto/mevo/collector.h"

#define TRIGGER_WAIT_US MEVO_MS(30000)  /* for anything to come of a trigger */
#define PROCESSED_WAIT_US MEVO_MS(2500) /* from the flight result */
#define IDLE_WAIT_US MEVO_MS(5000)      /* for a flight result that trails PROCESSED */
#define STRAGGLER_WAIT_US MEVO_MS(500)  /* for the lesser results */

void mevo_collector_init(struct mevo_collector *collector, void (*begin)(void *context),
                         void (*publish)(void *context, const struct mevo_shot *shot),
                         void *context)
{
    *collector = (struct mevo_collector){
        .begin = begin, .publish = publish, .context = context, .deadline_us = MEVO_NEVER};
}

static bool has(const struct mevo_gathering *gathering, enum mevo_part part)
{
    return gathering->parts[part].size > 0;
}

static bool has_ball(const struct mevo_gathering *gathering)
{
    return has(gathering, MEVO_PART_EARLY) || has(gathering, MEVO_PART_FLIGHT);
}

static bool is_whole(const struct mevo_gathering *gathering)
{
    for (enum mevo_part part = MEVO_PART_FLIGHT; part < MEVO_PARTS; part++)
        if (!has(gathering, part))
            return false;
    return true;
}

void mevo_collector_close(struct mevo_collector *collector)
{
    bool happened = collector->open.triggered || has_ball(&collector->open);
    if (happened)
        collector->last = collector->open;
    collector->open = (struct mevo_gathering){0};
    collector->deadline_us = MEVO_NEVER;
    if (!happened)
        return;

    struct mevo_shot shot;
    uint8_t raw[MEVO_RAW_MAX];
    struct wire_writer writer = wire_writer(raw, sizeof raw);
    for (size_t i = 0; i < MEVO_PARTS; i++)
        wire_put(&writer, collector->last.parts[i].wire, collector->last.parts[i].size);
    mevo_shot_from_raw(&shot, raw, writer.size);
    collector->last_was_read = shot.read != MEVO_READ_NONE;
    collector->publish(collector->context, &shot);
}

static void close_by(struct mevo_collector *collector, int64_t deadline_us)
{
    if (deadline_us < collector->deadline_us)
        collector->deadline_us = deadline_us;
}

static void begin_if_new(const struct mevo_collector *collector)
{
    if (collector->begin && !collector->open.triggered && !has_ball(&collector->open))
        collector->begin(collector->context);
}

static enum mevo_part part_of(uint8_t type)
{
    static const uint8_t types[MEVO_PARTS] = {MEVO_EARLY, MEVO_FLIGHT, MEVO_CLUB, MEVO_PROFILE,
                                              MEVO_SPIN};
    enum mevo_part part = MEVO_PART_EARLY;
    while (part < MEVO_PARTS && types[part] != type)
        part++;
    return part;
}

/* Whether a result that no trigger announced belongs to the shot that was published last. */
static bool is_old(const struct mevo_collector *collector, enum mevo_part part,
                   const struct mevo_kept *kept)
{
    const struct mevo_kept *old = &collector->last.parts[part];
    if (old->size == kept->size && memcmp(old->wire, kept->wire, kept->size) == 0)
        return true;
    if (part > MEVO_PART_FLIGHT || !collector->last_was_read)
        return false;
    for (enum mevo_part ball = MEVO_PART_EARLY; ball <= MEVO_PART_FLIGHT; ball++)
        if (has(&collector->last, ball) && collector->last.parts[ball].counter == kept->counter)
            return true;
    return false;
}

static bool take_result(struct mevo_collector *collector, const struct mevo_frame *frame,
                        const struct mevo_message *message, int64_t now_us)
{
    enum mevo_part part = part_of(frame->type);
    if (part == MEVO_PARTS)
        return false;
    struct mevo_kept kept = {0};
    struct wire_writer writer = wire_writer(kept.wire, sizeof kept.wire);
    mevo_put_frame(&writer, frame);
    kept.size = writer.size;
    if (part == MEVO_PART_EARLY)
        kept.counter = (int32_t)message->early.counter;
    else if (part == MEVO_PART_FLIGHT)
        kept.counter = (int32_t)message->flight.counter;

    struct mevo_gathering *open = &collector->open;
    if (writer.overrun || (!open->triggered && is_old(collector, part, &kept)))
        return false;
    /* The next shot has begun, and every text between the two was lost. */
    if (has(open, part) && open->parts[part].counter != kept.counter)
        mevo_collector_close(collector);
    if (part <= MEVO_PART_FLIGHT)
        begin_if_new(collector);
    open->parts[part] = kept;
    close_by(collector, now_us + TRIGGER_WAIT_US);
    if (part == MEVO_PART_FLIGHT)
        close_by(collector, now_us + (open->processed ? STRAGGLER_WAIT_US : PROCESSED_WAIT_US));
    return part <= MEVO_PART_FLIGHT;
}

static void take_cue(struct mevo_collector *collector, enum mevo_cue cue, int64_t now_us)
{
    struct mevo_gathering *open = &collector->open;
    if (cue == MEVO_CUE_TRIGGER) {
        if (open->triggered || open->processed)
            mevo_collector_close(collector);
        begin_if_new(collector);
        open->triggered = true;
        close_by(collector, now_us + TRIGGER_WAIT_US);
    } else if (cue == MEVO_CUE_ARMED) {
        mevo_collector_close(collector);
    } else if ((cue == MEVO_CUE_PROCESSED || cue == MEVO_CUE_IDLE) &&
               collector->deadline_us != MEVO_NEVER) {
        bool nearly_over = cue == MEVO_CUE_IDLE || has(open, MEVO_PART_FLIGHT);
        open->processed = true;
        close_by(collector, now_us + (nearly_over ? STRAGGLER_WAIT_US : IDLE_WAIT_US));
    }
}

bool mevo_collect(struct mevo_collector *collector, const struct mevo_frame *frame,
                  const struct mevo_message *message, int64_t now_us)
{
    take_cue(collector, message->cue, now_us);
    bool fresh = take_result(collector, frame, message, now_us);
    if (collector->open.processed && is_whole(&collector->open))
        mevo_collector_close(collector);
    return fresh;
}
