#include "proto/scx/packet.h"

enum {
    NO_CONTROLLER = 0xAA,
    EMPTY_PLACE = 0xFF,
    CROSSED = 0xE7,
    THROUGH_PIT_LANE = 0xF0,
    NO_LAP_LIMIT = 0xFFF,
    /* The unit keeps bit 0 of a lap packet's bytes clear, and gathers those bits in one byte. */
    LOW_BIT_OF_CROSSING = 0x01,
    LOW_BIT_OF_CROSSING_HIGH = 0x02,
    LOW_BIT_OF_TICKS_HIGH = 0x08,
};

uint8_t scx_crc(const uint8_t *bytes, size_t size)
{
    uint8_t crc = 0xFF;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = (uint8_t)(crc << 1 ^ (crc & 0x80 ? 0x31 : 0));
    }
    return crc;
}

static struct scx_ratio read_ratio(struct wire_reader *data)
{
    uint8_t numerator = wire_u8(data);
    return (struct scx_ratio){numerator, wire_u8(data)};
}

static uint16_t read_lap_limit(struct wire_reader *data)
{
    unsigned laps = 0;
    for (int digit = 0; digit < 3; digit++)
        laps = laps << 4 | (wire_u8(data) & 0x0FU);
    return laps == NO_LAP_LIMIT ? 0 : (uint16_t)laps;
}

static bool read_standings(struct wire_reader *data, struct scx_standings *standings)
{
    unsigned seen = 0;
    for (int place = 0; place < SCX_CARS; place++) {
        uint8_t byte = wire_u8(data);
        uint8_t car = byte & 0x07;
        if (byte == EMPTY_PLACE)
            continue;
        if (car >= SCX_CARS || seen & 1U << car)
            return false;
        seen |= 1U << car;
        standings->cars[standings->count] = car;
        standings->laps_behind[standings->count++] =
            byte & 0x80 ? byte >> 3 & 0x0F : SCX_FAR_BEHIND;
    }
    return true;
}

/* Bit 2 of the gathered bits may be one more tick. No source confirms it, so it is left out. */
static bool read_lap(struct wire_reader *data, struct scx_lap *lap)
{
    lap->car = wire_u8(data);
    lap->crossing = wire_u16be(data);
    uint8_t low_bits = wire_u8(data);
    lap->ticks = wire_u16be(data);
    lap->crossing |=
        (low_bits & LOW_BIT_OF_CROSSING) | (low_bits & LOW_BIT_OF_CROSSING_HIGH ? 0x100 : 0);
    lap->ticks |= low_bits & LOW_BIT_OF_TICKS_HIGH ? 0x100 : 0;
    return lap->car < SCX_CARS;
}

static void read_fuel(struct wire_reader *data, struct scx_packet *packet)
{
    for (int car = 0; car < SCX_CARS; car += 2) {
        uint8_t pair = wire_u8(data);
        packet->fuel.levels[car] = pair >> 4;
        packet->fuel.levels[car + 1] = pair & 0x0F;
    }
    packet->fuel.consumption = read_ratio(data);
}

static void read_line(struct wire_reader *data, struct scx_packet *packet)
{
    for (int car = 0; car < SCX_CARS; car++) {
        uint8_t byte = wire_u8(data);
        packet->line.crossed[car] = byte == CROSSED;
        packet->line.pit_lane |= byte == THROUGH_PIT_LANE;
    }
}

static void read_controllers(struct wire_reader *data, struct scx_controller *controllers)
{
    for (int car = 0; car < SCX_CARS; car++) {
        uint8_t byte = wire_u8(data);
        if (byte != NO_CONTROLLER)
            controllers[car] = (struct scx_controller){.connected = true,
                                                       .lights = !(byte & 0x20),
                                                       .braking = !(byte & 0x10),
                                                       .throttle = byte & 0x0F};
    }
}

static bool read_packet(struct wire_reader data, struct scx_packet *packet)
{
    memset(packet, 0, sizeof *packet);
    wire_skip(&data, 1);
    packet->type = (enum scx_type)wire_u8(&data);
    switch (packet->type) {
    case SCX_RESET:
        wire_skip(&data, 1);
        /* fall through */
    case SCX_BUS_FREE:
        packet->ratio = read_ratio(&data);
        return true;
    case SCX_PROGRAM_CAR:
        packet->programmed_car = wire_u8(&data) & 0x07;
        return packet->programmed_car < SCX_CARS;
    case SCX_STANDINGS:
        return read_standings(&data, &packet->standings);
    case SCX_LAP:
        return read_lap(&data, &packet->lap);
    case SCX_RACE_SETUP:
        packet->setup.counts_down = wire_u8(&data) != 0;
        packet->setup.laps = read_lap_limit(&data);
        return true;
    case SCX_QUALIFYING:
        packet->setup.laps = read_lap_limit(&data);
        packet->setup.cars = wire_u8(&data);
        return true;
    case SCX_FUEL:
        read_fuel(&data, packet);
        return true;
    case SCX_BRAKE: {
        packet->brake.car = wire_u8(&data);
        uint8_t quarters = wire_u8(&data);
        packet->brake.percent = (uint8_t)(25 * quarters);
        return packet->brake.car < SCX_CARS && quarters <= 4;
    }
    case SCX_DISPLAY:
        packet->display = wire_u8(&data);
        return true;
    case SCX_FINISH_LINE:
        read_line(&data, packet);
        return true;
    case SCX_CONTROLLERS:
        read_controllers(&data, packet->controllers);
        return true;
    case SCX_END:
    case SCX_START:
        return true;
    }
    return false;
}

bool scx_parse(struct scx_parser *parser, struct wire_reader *input, struct scx_packet *packet)
{
    uint8_t *window = parser->window;
    while (input->left > 0) {
        uint8_t byte = wire_u8(input);
        if (parser->size > 0 || byte == SCX_SYNC)
            window[parser->size++] = byte;
        if (parser->size < SCX_PACKET_SIZE)
            continue;
        if (scx_crc(window, SCX_PACKET_SIZE - 1) == byte &&
            read_packet(wire_reader(window, SCX_PACKET_SIZE), packet)) {
            parser->size = 0;
            return true;
        }
        /* A real packet may begin inside the bad one. */
        parser->rejected++;
        const uint8_t *sync = memchr(window + 1, SCX_SYNC, SCX_PACKET_SIZE - 1);
        parser->size = sync ? (size_t)(window + SCX_PACKET_SIZE - sync) : 0;
        if (sync)
            memmove(window, sync, parser->size);
    }
    return false;
}

void scx_encode(uint8_t out[static SCX_PACKET_SIZE], enum scx_type type,
                const uint8_t data[static 6])
{
    struct wire_writer writer = wire_writer(out, SCX_PACKET_SIZE);
    wire_put_u8(&writer, SCX_SYNC);
    wire_put_u8(&writer, (uint8_t)type);
    wire_put(&writer, data, 6);
    wire_put_u8(&writer, scx_crc(out, writer.size));
}

void scx_encode_lap(uint8_t out[static SCX_PACKET_SIZE], struct scx_lap lap)
{
    uint8_t data[6];
    struct wire_writer writer = wire_writer(data, sizeof data);
    wire_put_u8(&writer, lap.car);
    wire_put_be(&writer, lap.crossing & 0xFFFEU, 2);
    wire_put_u8(&writer, (lap.crossing & LOW_BIT_OF_CROSSING) |
                             (lap.ticks & 0x100 ? LOW_BIT_OF_TICKS_HIGH : 0));
    wire_put_be(&writer, lap.ticks & 0xFEFEU, 2);
    scx_encode(out, SCX_LAP, data);
}
