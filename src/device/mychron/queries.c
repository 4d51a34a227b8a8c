#include "src/device/mychron/queries.h"

#include "src/base/clock.h"
#include "src/base/text.h"

#include <string.h>

#define POLL_US (250 * US_PER_MS)

enum {
    STALE_SNAPSHOTS_MAX = 8
};

static void stop_query(struct mychron *mychron, bool at_once)
{
    (void)at_once;
    mychron_abandon(mychron);
    mychron_end(mychron, false, "Cancelled");
}

static bool has_failed(struct mychron *mychron, enum mychron_outcome outcome, const char *subject)
{
    if (outcome != MYCHRON_OK)
        mychron_end(mychron, false, "Cannot %s: %s", subject, mychron->client.problem.text);
    return outcome != MYCHRON_OK;
}

static void on_info(void *context, enum mychron_outcome outcome)
{
    struct mychron *mychron = context;
    struct mychron_results *results = &mychron->results;
    struct buffer *answer = &mychron->client.answer;
    if (has_failed(mychron, outcome, "read the MyChron's details"))
        return;
    results->has_info = mychron_read_info(&results->info, answer->bytes, answer->size);
    buffer_free(answer);
    mychron_end(mychron, results->has_info, "%s",
                results->has_info ? "" : "The MyChron's details make no sense; try again");
}

void mychron_describe_info(struct buffer *out, const struct mychron_info *info)
{
    const uint8_t *firmware = info->identity.firmware;
    buffer_printf(out, "%-13s %s\n", "model", mychron_model(&info->identity));
    if (info->identity.serial)
        buffer_printf(out, "%-13s %u\n%-13s %02u.%02u.%02u\n", "serial", info->identity.serial,
                      "firmware", firmware[0], firmware[1], firmware[2]);
    for (int fact = 0; fact < MYCHRON_FACT_COUNT; fact++) {
        char text[MYCHRON_FIELD_SIZE];
        if (*text_clean(text, sizeof text, info->facts[fact], sizeof info->facts[fact]))
            buffer_printf(out, "%-13s %s\n", mychron_fact_name(fact), text);
    }
    if (*info->clock)
        buffer_printf(out, "%-13s %s\n", "clock", info->clock);
    buffer_printf(out, "%-13s %s\n", "memory", info->memory_is_locked ? "locked" : "not locked");
}

bool mychron_ask_info(struct device *device, struct error *error)
{
    if (!mychron_may_send_time(device->app, error) ||
        !mychron_begin(device->state, MYCHRON_ASKING_INFO, stop_query, error))
        return false;
    ((struct mychron *)device->state)->results.has_info = false;
    mychron_ask(device->state, MYCHRON_INFO, on_info);
    return true;
}

static void on_clock_set(void *mychron, enum mychron_outcome outcome)
{
    char now[TIME_TEXT_SIZE];
    if (!has_failed(mychron, outcome, "set the MyChron's clock"))
        mychron_end(mychron, true, "Sent the MyChron the time: %s",
                    format_date(now, DATE_FOR_PEOPLE, wall_clock_us()));
}

bool mychron_set_clock(struct device *device, struct error *error)
{
    if (!mychron_may_send_time(device->app, error) ||
        !mychron_begin(device->state, MYCHRON_SETTING_CLOCK, stop_query, error))
        return false;
    mychron_ask(device->state, MYCHRON_SET_CLOCK, on_clock_set);
    return true;
}

/* Nothing is lost if the logger has not heard. */
static void on_live_ended(void *mychron, enum mychron_outcome outcome)
{
    (void)outcome;
    mychron_end(mychron, true, "%s", "");
}

static void stop_watching_now(struct mychron *mychron, bool at_once)
{
    (void)at_once;
    mychron_abandon(mychron);
    on_live_ended(mychron, MYCHRON_OK);
}

static bool is_leaving(const struct mychron *mychron)
{
    return mychron->stop_task == stop_watching_now;
}

static void stop_watching(struct mychron *mychron, bool at_once)
{
    mychron->stop_task = stop_watching_now;
    if (at_once || mychron->client.session.stage < MYCHRON_READY)
        stop_watching_now(mychron, at_once);
    else if (alarm_is_set(&mychron->timer))
        alarm_set(&mychron->timer, 0);
}

/* Only the asking matters, and the next snapshot shows whether it helped. */
static void on_schema(void *context, enum mychron_outcome outcome)
{
    (void)outcome;
    alarm_set(&((struct mychron *)context)->timer, 0);
}

static void on_snapshot(void *context, enum mychron_outcome outcome)
{
    struct mychron *mychron = context;
    const struct buffer *answer = &mychron->client.answer;
    if (has_failed(mychron, outcome, "read live values"))
        return;
    if (!mychron_read_snapshot(&mychron->results.live, answer->bytes, answer->size) &&
        !is_leaving(mychron)) {
        if (mychron->stale_snapshots++ == 0)
            mychron_ask(mychron, MYCHRON_LIVE_SCHEMA, on_schema);
        else if (mychron->stale_snapshots < STALE_SNAPSHOTS_MAX)
            alarm_set(&mychron->timer, POLL_US);
        else
            mychron_end(mychron, false, "The MyChron sends no live values; restart it");
        return;
    }
    mychron->stale_snapshots = mychron->stale_snapshots > 0;
    mychron->results.snapshots++;
    mychron->app->changed |= TOPIC_KARTS;
    alarm_set(&mychron->timer, is_leaving(mychron) ? 0 : POLL_US);
}

static void poll_values(void *context)
{
    struct mychron *mychron = context;
    if (is_leaving(mychron))
        mychron_ask(mychron, MYCHRON_LIVE_END, on_live_ended);
    else
        mychron_ask(mychron, MYCHRON_LIVE_VALUES, on_snapshot);
}

static void on_live_table(void *context, enum mychron_outcome outcome)
{
    struct mychron *mychron = context;
    struct mychron_live *live = &mychron->results.live;
    if (has_failed(mychron, outcome, "read live values"))
        return;
    mychron_read_live_table(live, mychron->client.answer.bytes, mychron->client.answer.size);
    for (size_t i = 0; i < live->count; i++) {
        char name[XRK_NAME_SIZE];
        memcpy(name, live->channels[i].name, sizeof name);
        text_clean(live->channels[i].name, sizeof name, name, sizeof name);
    }
    if (live->count > 0)
        poll_values(mychron);
    else
        mychron_end(mychron, false, "The MyChron names no live channels; try again");
}

bool mychron_watch(struct device *device, struct error *error)
{
    struct mychron *mychron = device->state;
    if (!mychron_begin(mychron, MYCHRON_WATCHING, stop_watching, error))
        return false;
    mychron->results.live.count = mychron->results.snapshots = mychron->stale_snapshots = 0;
    alarm_init(&mychron->timer, device->app->loop, poll_values, mychron);
    mychron_ask(mychron, MYCHRON_LIVE_TABLE, on_live_table);
    return true;
}
