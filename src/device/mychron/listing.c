#include "src/device/mychron/listing.h"

#include "src/device/mychron/listed_records.h"

enum way {
    PLAINLY,
    AFTER_LIVE_END,
    AFTER_TIME,      /* the whole sequence of AiM's own software */
    AFTER_TIME_ALONE /* for a logger that is silent to the end of live values */
};

static const enum mychron_command ways[][3] = {
    [PLAINLY] = {MYCHRON_LIST},
    [AFTER_LIVE_END] = {MYCHRON_LIVE_END, MYCHRON_LIST},
    [AFTER_TIME] = {MYCHRON_INFO, MYCHRON_LIVE_END, MYCHRON_LIST},
    [AFTER_TIME_ALONE] = {MYCHRON_INFO, MYCHRON_LIST},
};

enum {
    PLAIN_TRIES = 2,
    TRIES_BEFORE_TIME = 3,
    FAILURE_LIMIT = 7,
    READING_LIMIT = 5
};

static void finish(struct mychron *mychron, bool ok)
{
    struct mychron_listing *listing = &mychron->listing;
    listing->is_active = false;
    buffer_free(&listing->earlier);
    if (!ok)
        mychron->listed_connection = 0;
    if (listing->then)
        listing->then(mychron, ok);
}

static void on_joined(void *context, const struct error *problem)
{
    struct mychron *mychron = context;
    if (problem)
        mychron->client.problem = *problem;
    else if (!mychron->erasure)
        mychron_settle_log(mychron);
    finish(mychron, !problem);
}

static void believe(struct mychron *mychron)
{
    struct mychron_client *client = &mychron->client;
    mychron->catalog.awaits_store = mychron->erasure != NULL;
    kart_catalog_take_list(&mychron->catalog, client->logger.identity.serial, client->answer.bytes,
                           client->answer.size, on_joined, mychron);
    buffer_free(&client->answer);
    mychron->listed_connection = client->connections;
}

static void on_answer(void *context, enum mychron_outcome outcome);

static void ask_next(struct mychron *mychron)
{
    struct mychron_listing *listing = &mychron->listing;
    mychron_ask(mychron, ways[listing->way][listing->next_command++], on_answer);
}

static void ask_anew(struct mychron *mychron, enum way way)
{
    mychron->listing.way = way;
    mychron->listing.next_command = 0;
    mychron_client_hang_up(&mychron->client);
    ask_next(mychron);
}

/* The frames' sums are all that guards a list, and one wrong byte can hide a row. */
static void take_rows(struct mychron *mychron)
{
    struct mychron_listing *listing = &mychron->listing;
    const struct buffer *answer = &mychron->client.answer;
    if (listing->readings++ > 0 &&
        mychron_lists_agree(wire_reader(listing->earlier.bytes, listing->earlier.size),
                            wire_reader(answer->bytes, answer->size))) {
        believe(mychron);
    } else if (listing->readings == READING_LIMIT) {
        error_set(&mychron->client.problem, "each reading of the list differs; restart the logger");
        finish(mychron, false);
    } else {
        buffer_clear(&listing->earlier);
        buffer_append(&listing->earlier, answer->bytes, answer->size);
        listing->next_command = listing->way >= AFTER_TIME;
        ask_next(mychron);
    }
}

static void send_time(struct mychron *mychron, bool was_blank)
{
    struct error why;
    if (mychron_may_send_time(mychron->app, &why)) {
        if (!mychron->habits.needs_time)
            app_notice(
                mychron->app, NOTICE_INFO,
                "MyChron: no list came; some loggers want the time first, so it is being sent");
        ask_anew(mychron, AFTER_TIME);
        return;
    }
    error_set(&mychron->client.problem, "%s, and may want the time first, but %s",
              was_blank ? "the logger may be empty" : "the logger gives no list", why.text);
    finish(mychron, false);
}

/* An error or no bytes may be how an empty logger answers, or how a full one turns the request
 * down. It counts only when the last way of asking gives it twice. */
static void take_failure(struct mychron *mychron, bool is_blank)
{
    struct mychron_listing *listing = &mychron->listing;
    const bool has_tried_enough =
        ++listing->failures >= TRIES_BEFORE_TIME || mychron->habits.needs_time;
    const bool is_last_way =
        listing->way >= AFTER_TIME ||
        (listing->expects_nothing && !mychron->habits.needs_time && listing->way == AFTER_LIVE_END);
    listing->blanks += is_blank && (is_last_way || listing->expects_nothing);
    if (is_blank && is_last_way && listing->blanks > 1 && listing->readings == 0) {
        believe(mychron);
    } else if (listing->failures == FAILURE_LIMIT ||
               (listing->way >= AFTER_TIME && !is_blank && listing->readings == 0)) {
        if (is_blank)
            error_set(&mychron->client.problem,
                      "the logger gives its list only now and then; restart it");
        finish(mychron, false);
    } else if (listing->readings > 0 || listing->way >= AFTER_TIME) {
        ask_anew(mychron, listing->way);
    } else if (!has_tried_enough) {
        ask_anew(mychron, listing->failures < PLAIN_TRIES ? listing->way : AFTER_LIVE_END);
    } else {
        send_time(mychron, is_blank);
    }
}

/* The client has dialled again, and the logger has forgotten the commands that went before. */
static void take_lost_connection(struct mychron *mychron)
{
    error_set(&mychron->client.problem, "%s", mychron_outcome_text(MYCHRON_LOST));
    if (++mychron->listing.failures < FAILURE_LIMIT)
        ask_anew(mychron, mychron->listing.way);
    else
        finish(mychron, false);
}

static void take_list(struct mychron *mychron, enum mychron_outcome outcome)
{
    struct mychron_listing *listing = &mychron->listing;
    const struct buffer *answer = &mychron->client.answer;
    const enum mychron_list_shape shape = mychron_list_shape(answer->bytes, answer->size);
    if (!listing->vouching_connection)
        listing->vouching_connection = mychron->client.connections;
    if (outcome == MYCHRON_NOT_THERE || shape == MYCHRON_LIST_BLANK) {
        take_failure(mychron, true);
        return;
    }
    listing->vouching_connection = mychron->client.connections;
    mychron->habits.needs_live_end |= listing->way == AFTER_LIVE_END || listing->way == AFTER_TIME;
    mychron->habits.needs_time |= listing->way >= AFTER_TIME;
    if (shape == MYCHRON_LIST_HEADING && listing->readings == 0)
        believe(mychron);
    else
        take_rows(mychron);
}

static void on_answer(void *context, enum mychron_outcome outcome)
{
    struct mychron *mychron = context;
    struct mychron_listing *listing = &mychron->listing;
    const enum mychron_command command = ways[listing->way][listing->next_command - 1];
    if (listing->next_command == 1 || listing->readings > 0)
        listing->connection = mychron->client.connections;
    if (outcome == MYCHRON_NO_REPLY && command == MYCHRON_LIVE_END && listing->way == AFTER_TIME)
        ask_anew(mychron, AFTER_TIME_ALONE);
    else if (outcome == MYCHRON_NO_REPLY)
        take_failure(mychron, false);
    else if (outcome != MYCHRON_OK && outcome != MYCHRON_NOT_THERE)
        finish(mychron, false);
    else if (listing->connection != mychron->client.connections)
        take_lost_connection(mychron);
    else if (command == MYCHRON_LIST)
        take_list(mychron, outcome);
    else
        ask_next(mychron);
}

void mychron_read_list(struct mychron *mychron, mychron_listed_fn *then)
{
    struct mychron_listing *listing = &mychron->listing;
    listing->then = then;
    if (listing->is_active)
        return;
    buffer_free(&listing->earlier);
    *listing = (struct mychron_listing){
        .is_active = true,
        .then = then,
        .way = mychron->habits.needs_live_end ? AFTER_LIVE_END : PLAINLY,
    };
    ask_next(mychron);
}

void mychron_drop_list(struct mychron *mychron)
{
    const bool is_awaited = mychron->catalog.joined != NULL;
    kart_catalog_forget_list(&mychron->catalog);
    mychron->listed_connection = 0;
    if (is_awaited) {
        error_set(&mychron->client.problem, "another logger has taken the address; try again");
        finish(mychron, false);
    }
}

bool mychron_list_is_current(const struct mychron *mychron)
{
    return mychron_client_is_ready(&mychron->client) &&
           mychron->listed_connection == mychron->client.connections;
}
