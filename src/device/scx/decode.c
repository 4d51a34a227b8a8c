#include "src/device/scx/decode.h"

#include "src/base/clock.h"

static json_t *ratio_json(struct scx_ratio ratio)
{
    return json_pack("[ii]", ratio.numerator, ratio.denominator);
}

static json_t *count_or_null(int64_t count)
{
    return count > 0 ? json_integer(count) : json_null();
}

static json_t *places_json(const struct scx_standings *standings)
{
    json_t *places = json_array();
    for (size_t i = 0; i < standings->count; i++) {
        int behind = standings->laps_behind[i];
        json_push(places, json_pack("{si so}", "car", standings->cars[i] + 1, "laps_behind",
                                    behind < SCX_FAR_BEHIND ? json_integer(behind) : json_null()));
    }
    return places;
}

static json_t *cars_json(const struct scx_packet *packet)
{
    json_t *cars = json_array();
    for (int car = 0; car < SCX_CARS; car++) {
        const struct scx_controller *controller = &packet->controllers[car];
        if (packet->type == SCX_FUEL)
            json_push(cars, json_integer(packet->fuel.levels[car]));
        else if (packet->type == SCX_FINISH_LINE && packet->line.crossed[car])
            json_push(cars, json_integer(car + 1));
        else if (packet->type == SCX_CONTROLLERS && controller->connected)
            json_push(cars,
                      json_pack("{si si sb sb}", "car", car + 1, "throttle", controller->throttle,
                                "brake", controller->braking, "lights", controller->lights));
    }
    return cars;
}

json_t *scx_packet_json(const struct scx_packet *packet)
{
    switch (packet->type) {
    case SCX_BUS_FREE:
    case SCX_RESET:
        return json_pack("{ss so}", "type", packet->type == SCX_RESET ? "reset" : "bus_free",
                         "ratio", ratio_json(packet->ratio));
    case SCX_PROGRAM_CAR:
        return json_pack("{ss si}", "type", "program_car", "car", packet->programmed_car + 1);
    case SCX_STANDINGS:
        return json_pack("{ss so}", "type", "standings", "places", places_json(&packet->standings));
    case SCX_LAP:
        return json_pack("{ss si si si so}", "type", "lap", "car", packet->lap.car + 1, "crossing",
                         packet->lap.crossing, "ticks", packet->lap.ticks, "lap_ms",
                         count_or_null(us_to_ms((int64_t)packet->lap.ticks * SCX_TICK_US)));
    case SCX_RACE_SETUP:
        return json_pack("{ss so sb}", "type", "race_setup", "laps",
                         count_or_null(packet->setup.laps), "counts_down",
                         packet->setup.counts_down);
    case SCX_QUALIFYING:
        return json_pack("{ss so si}", "type", "qualifying", "laps",
                         count_or_null(packet->setup.laps), "cars", packet->setup.cars);
    case SCX_FUEL:
        return json_pack("{ss so so}", "type", "fuel", "levels", cars_json(packet), "consumption",
                         ratio_json(packet->fuel.consumption));
    case SCX_BRAKE:
        return json_pack("{ss si si}", "type", "brake", "car", packet->brake.car + 1, "percent",
                         packet->brake.percent);
    case SCX_DISPLAY:
        return json_pack("{ss si}", "type", "display", "mode", packet->display);
    case SCX_FINISH_LINE:
        return json_pack("{ss so sb}", "type", "finish_line", "cars", cars_json(packet), "pit_lane",
                         packet->line.pit_lane);
    case SCX_CONTROLLERS:
        return json_pack("{ss so}", "type", "controllers", "cars", cars_json(packet));
    case SCX_START:
    case SCX_END:
        break;
    }
    return json_pack("{ss}", "type", packet->type == SCX_START ? "start" : "end");
}

size_t scx_decode(void *state, const uint8_t *bytes, size_t size, FILE *out)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct scx_packet packet;
    size_t count = 0;
    for (; scx_parse(state, &input, &packet); count++)
        json_write_line(out, scx_packet_json(&packet));
    return count;
}
