#include "src/device/trackmate/start.h"

#include "proto/trackmate/line.h"
#include "src/live/race/settings.h"

static enum start_command chosen_command(const struct decoder_starter *starter)
{
    return (enum start_command)settings_choice(starter->device->app->settings, "decoder-init");
}

static void send_text(const struct decoder_starter *starter, const char *text)
{
    device_send(starter->device, text, strlen(text));
}

static void on_woken(void *starter)
{
    send_text(starter, FRANKLIN_INIT);
}

void decoder_starter_init(struct decoder_starter *starter, struct device *device)
{
    starter->device = device;
    alarm_init(&starter->waking, device->app->loop, on_woken, starter);
}

void decoder_starter_stop(struct decoder_starter *starter)
{
    alarm_cancel(&starter->waking);
}

bool decoder_start(struct decoder_starter *starter)
{
    static const char *const commands[] = {[START_COMMAND_TRACKMATE] = TRACKMATE_INIT,
                                           [START_COMMAND_FRANKLIN] = FRANKLIN_WAKE,
                                           [START_COMMAND_ILAP] = ILAP_INIT};
    const enum start_command command = chosen_command(starter);
    if (command != START_COMMAND_NONE)
        send_text(starter, commands[command]);
    if (command == START_COMMAND_FRANKLIN)
        alarm_set(&starter->waking, FRANKLIN_WAIT_US);
    return command != START_COMMAND_NONE;
}

bool decoder_wants_rts_off(const struct decoder_starter *starter)
{
    return chosen_command(starter) == START_COMMAND_ILAP;
}
