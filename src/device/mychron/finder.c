#include "src/device/mychron/finder.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/address.h"
#include "src/link/udp.h"

#define TIMEOUT_US (2 * US_PER_S)
#define REPEAT_US (500 * US_PER_MS)

void mychron_finder_stop(struct mychron_finder *finder)
{
    if (finder->udp)
        alarm_cancel(&finder->timeout);
    udp_close(finder->udp);
    finder->udp = NULL;
}

static void on_time_up(void *context)
{
    struct mychron_finder *finder = context;
    mychron_finder_stop(finder);
    if (finder->finished)
        finder->finished(finder->context);
}

/* The source of the answer counts, not the address written in it. */
static void on_heard(void *context, const char *from, const uint8_t *bytes, size_t size)
{
    struct mychron_finder *finder = context;
    struct mychron_found found;
    if (finder->count == MYCHRON_FOUND_LIMIT ||
        !mychron_read_answer(wire_reader(bytes, size), &found.answer))
        return;
    for (size_t i = 0; i < finder->count; i++)
        if (strcmp(finder->found[i].address, from) == 0 &&
            finder->found[i].answer.identity.serial == found.answer.identity.serial)
            return;
    text_copy(found.address, sizeof found.address, from);
    text_copy(found.link, sizeof found.link, from);
    /* One that is not on the usual port is simulated or forwarded, with one number for both. */
    if (finder->port != MYCHRON_UDP_PORT)
        text_append(found.link, sizeof found.link, ":%u", finder->port);
    finder->found[finder->count++] = found;
}

bool mychron_finder_start(struct mychron_finder *finder, struct app *app, const char *where,
                          struct error *error)
{
    struct address address = {0};
    mychron_finder_stop(finder);
    if (where && !address_parse(&address, where, error))
        return false;
    finder->count = 0;
    finder->port =
        address.port ? address.port : (uint16_t)settings_integer(app->settings, "mychron-udp-port");
    if (finder->port == 0)
        finder->port = MYCHRON_UDP_PORT;
    const struct udp_question question = {
        .host = where ? address.place : NULL,
        .port = finder->port,
        .bytes = MYCHRON_PROBE,
        .size = sizeof MYCHRON_PROBE - 1,
        .period_us = REPEAT_US,
        .port_to_port = true,
        .heard = on_heard,
        .context = finder,
    };
    finder->udp = udp_ask(app->loop, &question, error);
    if (!finder->udp)
        return false;
    alarm_init(&finder->timeout, app->loop, on_time_up, finder);
    alarm_set(&finder->timeout, TIMEOUT_US);
    return true;
}

char *mychron_title(char out[static MYCHRON_TITLE_SIZE], const struct mychron_answer *logger)
{
    char name[MYCHRON_TITLE_SIZE];
    text_copy(out, MYCHRON_TITLE_SIZE, mychron_model(&logger->identity));
    if (logger->identity.serial)
        text_append(out, MYCHRON_TITLE_SIZE, " %u", logger->identity.serial);
    if (*text_clean(name, sizeof name, logger->name, sizeof logger->name))
        text_append(out, MYCHRON_TITLE_SIZE, " %s", name);
    return out;
}
