/* pitwall race: scores one race and prints the result. */
#include "src/cli/command.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/race_settings.h"
#include "src/device/scx.h"
#include "src/device/trackmate.h"
#include "src/race/standings.h"

#include <inttypes.h>

/* Once every known car has finished, one that has not been seen yet gets this long to turn up. */
#define SETTLING_US (2 * US_PER_S)

struct scoring {
    struct timing *timing;
    struct alarm settling;
    bool settled;
};

static void on_settled(void *context)
{
    ((struct scoring *)context)->settled = true;
}

static bool is_done(void *context)
{
    struct scoring *scoring = context;
    const struct race *race = scoring->timing->stored.race;
    if (!race || !race_is_over(race) || device_is_replay(scoring->timing->device))
        alarm_cancel(&scoring->settling);
    else if (!alarm_is_set(&scoring->settling))
        alarm_set(&scoring->settling, SETTLING_US);
    return scoring->settled || (race && race->ending != ENDING_NONE);
}

static int64_t known_total_us(const struct car *car)
{
    return car->start_was_missed ? NO_TIME : car_total_us(car);
}

static json_t *time_json(int64_t time_us)
{
    return time_us == NO_TIME ? json_null() : json_integer(us_to_ms(time_us));
}

static json_t *standing_json(const struct timing *timing, const struct standing *standing)
{
    const struct car *car = standing->car;
    json_t *json = json_object();
    json_put(json, "position", standing->position ? json_integer(standing->position) : json_null());
    json_put(json, "id", json_text(car->id));
    json_put(json, "laps", json_integer(car->laps));
    json_put(json, "total_ms", time_json(known_total_us(car)));
    json_put(json, "best_ms", time_json(car->best_us));
    json_put(json, "best_lap", car->best_lap ? json_integer(car->best_lap) : json_null());
    json_put(json, "total_estimated", json_boolean(car->total_is_estimate));
    json_put(json, "finished", json_boolean(car->finished));
    json_put(json, "driver", json_text(timing_name(timing, car->id)));
    if (timing->stored.race->rules.ranking == RANK_CONSECUTIVE)
        json_put(json, "consecutive_ms", time_json(car->window_us));
    return json;
}

static void print_standing(const struct timing *timing, const struct standing *standing)
{
    const struct car *car = standing->car;
    const char *name = timing_name(timing, car->id);
    char position[16] = "-";
    char total[TIME_TEXT_SIZE] = "-";
    char best[TIME_TEXT_SIZE] = "-";
    char gap[GAP_TEXT_SIZE];
    if (standing->position)
        text_format(position, sizeof position, "%d", standing->position);
    if (known_total_us(car) != NO_TIME)
        format_duration(total, known_total_us(car), 3);
    if (car->best_us != NO_TIME)
        format_duration(best, car->best_us, 3);
    printf("%3s %9s %5d %12s%c %9s %10s  %s\n", position, car->id, car->laps, total,
           car->total_is_estimate ? '~' : ' ', best, gap_format(gap, standing->gap),
           name ? name : "");
}

static void print_result(const struct timing *timing, bool as_json)
{
    const struct race *race = timing->stored.race;
    struct standing *standings = race ? standings_of(race) : NULL;
    size_t count = race ? race->car_count : 0;
    if (as_json) {
        json_t *list = json_array();
        for (size_t i = 0; i < count; i++)
            json_push(list, standing_json(timing, &standings[i]));
        json_write_line(stdout, json_pack("{so sI}", "standings", list, "rejected_messages",
                                          (json_int_t)timing->device->rejected));
    } else {
        printf("%3s %9s %5s %12s  %9s %10s  %s\n", "Pos", "Car", "Laps", "Total", "Best", "Gap",
               "Driver");
        for (size_t i = 0; i < count; i++)
            print_standing(timing, &standings[i]);
    }
    free(standings);
}

/* A flag wins over a link that the config file remembers. */
static const struct driver *chosen_driver(const struct settings *settings)
{
    enum setting_source scx = settings_source(settings, scx_driver.name);
    enum setting_source trackmate = settings_source(settings, trackmate_driver.name);
    if (scx == trackmate)
        return NULL;
    return scx > trackmate ? &scx_driver : &trackmate_driver;
}

static enum exit_status run(const struct invocation *invocation)
{
    struct hub *hub = invocation->hub;
    const struct driver *driver = chosen_driver(hub->settings);
    if (!driver)
        return command_fail(STATUS_USAGE, "race needs either --scx LINK or --trackmate LINK");
    struct device *device = hub_device(hub, driver);
    struct error error;
    if (!device_connect(device, settings_text(hub->settings, driver->name), &error))
        return command_fail(STATUS_USAGE, "--%s: %s", driver->name, error.text);

    struct timing *timing = timing_of(device);
    struct scoring scoring = {.timing = timing};
    alarm_init(&scoring.settling, hub->loop, on_settled, &scoring);
    enum exit_status status = command_follow(device, is_done, &scoring);
    alarm_cancel(&scoring.settling);
    if (timing_is_running(timing))
        timing_mark(timing, ENTRY_END);
    if (status == STATUS_OK || timing_has_race(timing))
        print_result(timing, invocation->json);
    if (device->rejected > 0)
        hub_notice(hub, NOTICE_INFO, "skipped %" PRIu64 " damaged message%s", device->rejected,
                   plural(device->rejected));
    return timing_save(timing) ? status : STATUS_FAILED;
}

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &race_settings);
    settings_add_group(settings, &link_settings);
    settings_add_group(settings, &wait_settings);
}

const struct command race_command = {
    .name = "race",
    .usage = "(--scx | --trackmate) LINK [RULES]",
    .summary = "Score a race, to its finish or the end of the input",
    .needs_store = true,
    .add_settings = add_settings,
    .run = run,
};
