/* Header messages: which part of the decoder takes each, and the ones that describe the outing.
 * They repeat, and the last one wins. */
#include "proto/xrk/decoder.h"

#include <stdio.h>
#include <time.h>

enum {
    TRACK_NAME_SIZE = 32,
    AT_START_LINE = 36,
    AT_MODEL = 6,
    ODOMETER_SIZE = 64,
    ODOMETER_NAME_SIZE = 16
};

static void take_configuration(struct xrk_decoder *decoder, struct wire_reader payload)
{
    struct xrk_header nested;
    while (xrk_header_find(&payload, SIZE_MAX, &nested, &decoder->search_budget)) {
        if (strcmp(nested.tag, "CHS") == 0)
            xrk_take_definition(decoder, nested.payload);
        else if (strcmp(nested.tag, "GRP") == 0)
            xrk_take_group(decoder, nested.payload);
    }
}

static void take_track(struct xrk_decoder *decoder, struct wire_reader payload)
{
    struct wire_reader line = wire_at(payload, AT_START_LINE);
    decoder->recording->line_latitude_deg = wire_signed(wire_u32le(&line), 32) / 1e7;
    decoder->recording->line_longitude_deg = wire_signed(wire_u32le(&line), 32) / 1e7;
    if (payload.left > TRACK_NAME_SIZE)
        payload = wire_slice(&payload, TRACK_NAME_SIZE);
    xrk_text_read(decoder->recording->texts[XRK_TRACK], XRK_TEXT_SIZE, payload);
}

static void take_date(struct xrk_decoder *decoder, struct wire_reader payload)
{
    memcpy(decoder->earlier_date, decoder->date, sizeof decoder->date);
    xrk_text_read(decoder->date, sizeof decoder->date, payload);
}

/* A logger that runs past midnight UTC writes the date and time again, and then in UTC. */
static void take_time(struct xrk_decoder *decoder, struct wire_reader payload)
{
    static const char midnight[] = "00:00:";
    char time[sizeof decoder->time] = "";
    xrk_text_read(time, sizeof time, payload);
    if (!*decoder->time || strncmp(time, midnight, strlen(midnight)) != 0)
        memcpy(decoder->time, time, sizeof time);
    else if (*decoder->earlier_date)
        memcpy(decoder->date, decoder->earlier_date, sizeof decoder->date);
}

static bool read_identity(struct xrk_identity *identity, struct wire_reader payload)
{
    struct wire_reader numbers = wire_at(payload, AT_MODEL);
    const uint16_t model = wire_u16le(&numbers);
    const uint32_t product = wire_u32le(&numbers);
    const uint32_t serial = wire_u32le(&numbers);
    if (numbers.overrun || wire_be(&payload, 3) != ('i' << 16 | 'd' << 8 | 'n'))
        return false;
    *identity = (struct xrk_identity){.product = product, .serial = serial, .model = model};
    return true;
}

static void take_logger(struct xrk_decoder *decoder, struct wire_reader payload)
{
    read_identity(&decoder->recording->logger, payload);
}

static void take_module(struct xrk_decoder *decoder, struct wire_reader payload)
{
    struct xrk_recording *recording = decoder->recording;
    struct xrk_identity module;
    if (!read_identity(&module, payload) || recording->module_count == XRK_MODULE_LIMIT)
        return;
    for (size_t i = 0; i < recording->module_count; i++)
        if (recording->modules[i].serial == module.serial &&
            recording->modules[i].product == module.product)
            return;
    recording->modules[recording->module_count++] = module;
}

/* Its maker and model, as texts of their own. */
static void take_ecu(struct xrk_decoder *decoder, struct wire_reader payload)
{
    char *name = decoder->recording->texts[XRK_ECU];
    struct xrk_header nested;
    size_t length = 0;
    while (length + 2 < XRK_TEXT_SIZE &&
           xrk_header_find(&payload, SIZE_MAX, &nested, &decoder->search_budget)) {
        if (length > 0)
            name[length++] = ' ';
        xrk_text_read(name + length, XRK_TEXT_SIZE - length, nested.payload);
        length = strlen(name);
    }
}

static void take_odometers(struct xrk_decoder *decoder, struct wire_reader payload)
{
    struct xrk_recording *recording = decoder->recording;
    recording->odometer_count = 0;
    while (payload.left >= ODOMETER_SIZE && recording->odometer_count < XRK_ODOMETER_LIMIT) {
        struct wire_reader record = wire_slice(&payload, ODOMETER_SIZE);
        struct xrk_odometer *odometer = &recording->odometers[recording->odometer_count];
        xrk_text_read(odometer->name, sizeof odometer->name,
                      wire_slice(&record, ODOMETER_NAME_SIZE));
        odometer->time_s = wire_u32le(&record);
        odometer->distance_m = wire_u32le(&record);
        recording->odometer_count += *odometer->name != '\0';
    }
}

static void take_heartbeat(struct xrk_decoder *decoder, struct wire_reader payload)
{
    const int32_t time_ms = wire_signed(wire_u32le(&payload), 32);
    if (!payload.overrun)
        xrk_clock_tick(&decoder->clock, time_ms);
}

void xrk_take_header(struct xrk_decoder *decoder, const struct xrk_header *header)
{
    /* CHS and GRP come by themselves when the CNF around them is damaged. */
    static const struct {
        const char *tag;
        void (*take)(struct xrk_decoder *decoder, struct wire_reader payload);
        enum xrk_text text; /* if nothing takes it */
    } kinds[] = {
        {"GPS", .take = xrk_take_fixes},
        {"GPS1", .take = xrk_take_fixes},
        {"TRK", .take = take_track},
        {"GNFI", .take = take_heartbeat},
        {"LAP", .take = xrk_take_lap},
        {"CNF", .take = take_configuration},
        {"CHS", .take = xrk_take_definition},
        {"GRP", .take = xrk_take_group},
        {"TMD", .take = take_date},
        {"TMT", .take = take_time},
        {"SRC", .take = take_logger},
        {"iSLV", .take = take_module},
        {"ENF", .take = take_ecu},
        {"ODO", .take = take_odometers},
        {"RCR", .text = XRK_DRIVER},
        {"VEH", .text = XRK_VEHICLE},
        {"CMP", .text = XRK_CHAMPIONSHIP},
        {"VTY", .text = XRK_RUN_TYPE},
        {"NTE", .text = XRK_COMMENT},
        {"NDV", .text = XRK_DEVICE},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (strcmp(header->tag, kinds[i].tag) != 0)
            continue;
        if (kinds[i].take)
            kinds[i].take(decoder, header->payload);
        else
            xrk_text_read(decoder->recording->texts[kinds[i].text], XRK_TEXT_SIZE, header->payload);
        return;
    }
}

void xrk_finish_metadata(struct xrk_decoder *decoder)
{
    char *start = decoder->recording->start;
    struct tm moment = {0};
    if (!strptime(decoder->date, "%m/%d/%Y", &moment) || moment.tm_year < 0 ||
        (*decoder->time && !strptime(decoder->time, "%H:%M:%S", &moment)) ||
        strftime(start, XRK_START_SIZE, "%Y-%m-%dT%H:%M:%S", &moment) == 0)
        start[0] = '\0';
}
