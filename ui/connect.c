#include "ui/connect.h"

#include "src/base/files.h"
#include "src/link/serial.h"
#include "src/live/remember.h"

#include <string.h>

/* In the list, this separates a port's path from its description. */
#define BEFORE_DESCRIPTION "  ("
#define REPLAY_PREFIX "file:"

static bool accept_link(void *context, const struct dialog *dialog, struct error *error)
{
    struct device *device = context;
    char link[FIELD_SIZE];
    text_copy(link, sizeof link, dialog->fields[0].value);
    char *description = strstr(link, BEFORE_DESCRIPTION);
    if (description)
        *description = '\0';
    if (!*text_trim(link))
        return fail_with(error, "Choose a port or type an address.");
    if (strncmp(link, REPLAY_PREFIX, strlen(REPLAY_PREFIX)) == 0) {
        char *path = path_from_dialog(link + strlen(REPLAY_PREFIX), PATH_FILE, error);
        const bool is_file = path != NULL;
        free(path);
        if (!is_file)
            return false;
    }
    /* A remembered replay would play again at every start. */
    return device_connect(device, link, error) &&
           (device_is_replay(device) ||
            app_remember(device->app, device->driver->name, link, error));
}

static void list_ports(struct field *field)
{
    size_t count;
    struct serial_port *ports = serial_list(&count);
    for (size_t i = 0; i < count; i++) {
        char choice[FIELD_SIZE];
        /* The by-id name survives replugging in another order. */
        if (*ports[i].stable_path)
            text_copy(choice, sizeof choice, ports[i].stable_path);
        else
            text_format(choice, sizeof choice, "%s" BEFORE_DESCRIPTION "%s)", ports[i].path,
                        ports[i].description);
        field_add_choice(field, choice);
    }
    free(ports);
}

void connect_open_dialog(struct shell *shell, struct device *device)
{
    const struct driver *driver = device->driver;
    char title[64];
    struct dialog *dialog =
        dialog_new(text_format(title, sizeof title, "Connect %s", driver->title), driver->advice,
                   accept_link, device);
    struct field *field =
        dialog_add_text(dialog, "Link", settings_text(device->app->settings, driver->name));
    field->listed = true;
    field->path_prefix = REPLAY_PREFIX;
    field->hint = "Type HOST[:PORT] or file:PATH.";
    if (driver->default_baud) {
        list_ports(field);
        field->hint = field->choice_count > 0
                          ? "Choose a port, or type /dev/PORT[@BAUD], HOST:PORT, file:PATH."
                          : "No ports found. Type /dev/PORT[@BAUD], HOST:PORT or file:PATH.";
    }
    shell_open_dialog(shell, dialog);
}

enum parting {
    KEEP_LINK,
    FORGET_LINK
};

static bool accept_parting(void *context, const struct dialog *dialog, struct error *error)
{
    struct device *device = context;
    device_disconnect(device);
    return field_choice(&dialog->fields[0]) == KEEP_LINK ||
           app_remember(device->app, device->driver->name, NULL, error);
}

void disconnect_open_dialog(struct shell *shell, struct device *device)
{
    static const char *const choices[] = {[KEEP_LINK] = "Disconnect for now",
                                          [FORGET_LINK] = "Disconnect, and forget its link",
                                          NULL};
    char title[64];
    text_format(title, sizeof title, "Disconnect %s", device->driver->title);
    if (device->link)
        shell_open_dialog(shell, dialog_menu(title, choices, accept_parting, device));
    else
        app_notice(device->app, NOTICE_INFO, "%s is not connected.", device->driver->title);
}
