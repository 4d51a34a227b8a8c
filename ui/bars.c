#include "ui/bars.h"

#include "src/base/clock.h"
#include "src/live/saver.h"

#include <string.h>

/* On a narrower screen only the current pane has its title. */
enum {
    ALL_TITLES_WIDTH = 64
};

void bars_draw_tabs(struct area line, struct hub *hub, const struct pane *const *panes,
                    const struct pane *current, int64_t wall_us)
{
    draw_fill(line, STYLE_BAR);
    const char *banner = saver_banner(&hub->app);
    int column =
        banner ? draw_format(line, 0, 0, STYLE_BANNER_BAD, " %s ", banner)
               : draw_text(line, 0, 1, STYLE_BAR, hub->app.is_demo ? "pitwall demo " : "pitwall ");
    for (size_t i = 0; panes[i]; i++) {
        char badge[32] = "";
        char tab[64];
        if (panes[i]->badge)
            panes[i]->badge(hub, badge, sizeof badge);
        text_format(tab, sizeof tab, *badge ? "%c %s (%s)" : "%c %s%s", panes[i]->key,
                    panes[i]->title, badge);
        if (panes[i] != current && line.width < ALL_TITLES_WIDTH)
            text_format(tab, sizeof tab, "%c", panes[i]->key);
        column = draw_format(line, 0, column, panes[i] == current ? STYLE_SELECTED : STYLE_BAR,
                             panes[i] == current ? "[%s]" : " %s ", tab);
    }
    char time[TIME_TEXT_SIZE];
    area_take_left(&line, column);
    if (text_width(format_date(time, "%H:%M:%S ", wall_us)) <= line.width)
        draw_right(line, 0, STYLE_BAR, time);
}

/* From the most to the least that the status line can say. */
enum detail {
    WITH_LINKS,
    WITH_NEWS,
    WITH_OWN_NEWS, /* only of the pane's own devices, and of busy ones */
    OWN_AND_TROUBLED
};

static bool is_own(const struct pane *pane, const struct driver *driver)
{
    for (const char *const *name = pane->drivers; name && *name; name++)
        if (strcmp(*name, driver->name) == 0)
            return true;
    return false;
}

static void describe_devices(const struct hub *hub, const struct pane *current, enum detail detail,
                             char *out, size_t size)
{
    out[0] = '\0';
    for (size_t i = 0; i < DEVICE_LIMIT; i++) {
        const struct device *device = hub->devices[i];
        if (!device || !device->link)
            continue;
        const bool tells_news = detail <= WITH_NEWS || is_own(current, device->driver) ||
                                (device->task && device->task->progress.is_active);
        struct error trouble;
        if (detail == OWN_AND_TROUBLED && !tells_news && !device_trouble(device, &trouble))
            continue;
        char address[ADDRESS_SIZE];
        text_append(out, size, "%s%s ", *out ? " | " : "", device->driver->title);
        if (detail == WITH_LINKS)
            text_append(out, size, "%s  ",
                        address_format(address, &link_status(device->link)->address));
        text_append(out, size, "%s", device_state_name(device));
        if (tells_news && device->task && device->task->kind != TASK_IDLE)
            task_describe(device->task, out, size);
        else if (tells_news && device->driver->describe)
            device->driver->describe(device->state, out, size);
    }
}

void bars_draw_status(struct area line, const struct hub *hub, const struct pane *current)
{
    char text[1024];
    enum detail detail = WITH_LINKS;
    do
        describe_devices(hub, current, detail, text, sizeof text);
    while (text_width(text) >= line.width && ++detail <= OWN_AND_TROUBLED);
    draw_fill(line, STYLE_BAR);
    draw_text(line, 0, 1, STYLE_BAR, *text || detail > WITH_LINKS ? text : "No device connected");
}
