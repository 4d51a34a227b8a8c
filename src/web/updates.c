#include "src/web/updates.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/base/json.h"
#include "src/link/alarm.h"
#include "src/web/room.h"

/* Looking for changes, and not being told of them, lets the console draw first. */
#define LOOK_US (20 * US_PER_MS)
#define COMPARE_US US_PER_S /* for what the version misses, such as a name */
/* Shows a page that it is connected, and us that it has gone. */
#define HEARTBEAT_US (4 * US_PER_S)
/* A process that never sleeps waits longer for a core when a crossing comes. */
#define WAKE_PAUSE_US US_PER_MS

enum {
    TURNS_A_ROUND = 40
};

struct message {
    struct buffer text;
    size_t users;
    uint64_t number;
};

struct page_stream {
    struct updates *updates;
    struct request *request;
    struct message *message; /* being sent; or NULL */
    size_t sent;
    uint64_t last_number;
};

struct updates {
    struct hub *hub;
    struct message *latest;
    uint64_t version;
    int64_t compared_us, published_us;
    struct page_stream **pages;
    size_t count, capacity;
    size_t next_woken, left_to_wake;
    struct alarm look, wake;
};

static void release(struct message *message)
{
    if (message && --message->users == 0) {
        buffer_free(&message->text);
        free(message);
    }
}

/* A few at each turn of the loop, so that no crossing waits for all of them. A new message does not
 * send the round back to its start, or the last pages might never get a turn. */
static void wake_some(void *context)
{
    struct updates *updates = context;
    if (updates->left_to_wake > updates->count)
        updates->left_to_wake = updates->count;
    for (size_t i = 0; i <= updates->count / TURNS_A_ROUND && updates->left_to_wake > 0;
         i++, updates->left_to_wake--) {
        updates->next_woken %= updates->count;
        request_wake(updates->pages[updates->next_woken++]->request);
    }
    if (updates->left_to_wake > 0)
        alarm_set(&updates->wake, WAKE_PAUSE_US);
}

static void publish_if_new(struct updates *updates)
{
    const int64_t now_us = monotonic_us();
    const uint64_t version = room_version(updates->hub);
    const struct message *latest = updates->latest;
    if (latest && version == updates->version && now_us - updates->compared_us < COMPARE_US)
        return;
    struct message message = {.users = 1, .number = latest ? latest->number + 1 : 1};
    updates->version = version;
    updates->compared_us = now_us;
    buffer_printf(&message.text, "retry: 1000\ndata: ");
    json_append_line(&message.text, room_update_json(updates->hub));
    buffer_printf(&message.text, "\n");
    if (latest && now_us - updates->published_us < HEARTBEAT_US &&
        latest->text.size == message.text.size &&
        memcmp(latest->text.bytes, message.text.bytes, message.text.size) == 0) {
        buffer_free(&message.text);
        return;
    }
    release(updates->latest);
    updates->latest = xduplicate(&message, 1, sizeof message);
    updates->published_us = now_us;
    updates->left_to_wake = updates->count;
    alarm_set(&updates->wake, 0);
}

static void look(void *context)
{
    struct updates *updates = context;
    if (updates->count == 0)
        return;
    publish_if_new(updates);
    alarm_set(&updates->look, LOOK_US);
}

static size_t read_page(void *context, char *out, size_t size)
{
    struct page_stream *page = context;
    struct message *latest = page->updates->latest;
    if (!page->message && page->last_number == latest->number)
        return 0;
    if (!page->message) {
        page->message = latest;
        page->last_number = latest->number;
        page->sent = 0;
        latest->users++;
    }
    const struct buffer *text = &page->message->text;
    const size_t count = text->size - page->sent < size ? text->size - page->sent : size;
    memcpy(out, text->bytes + page->sent, count);
    page->sent += count;
    if (page->sent == text->size) {
        release(page->message);
        page->message = NULL;
    }
    return count;
}

static void on_page_gone(void *context)
{
    struct page_stream *page = context;
    struct updates *updates = page->updates;
    size_t at = 0;
    while (updates->pages[at] != page)
        at++;
    updates->next_woken -= at < updates->next_woken;
    for (updates->count--; at < updates->count; at++)
        updates->pages[at] = updates->pages[at + 1];
    release(page->message);
    free(page);
}

void updates_subscribe(struct updates *updates, struct request *request)
{
    struct page_stream *page = xcalloc(1, sizeof *page);
    *page = (struct page_stream){.updates = updates, .request = request};
    updates->pages =
        xgrow(updates->pages, &updates->capacity, updates->count + 1, sizeof(struct page_stream *));
    updates->pages[updates->count++] = page;
    look(updates);
    request_answer_stream(request, "text/event-stream",
                          &(struct stream_source){read_page, on_page_gone, page});
}

struct updates *updates_open(struct hub *hub)
{
    struct updates *updates = xcalloc(1, sizeof *updates);
    updates->hub = hub;
    alarm_init(&updates->look, hub->app.loop, look, updates);
    alarm_init(&updates->wake, hub->app.loop, wake_some, updates);
    return updates;
}

void updates_close(struct updates *updates)
{
    alarm_cancel(&updates->look);
    alarm_cancel(&updates->wake);
    release(updates->latest);
    free(updates->pages);
    free(updates);
}
