#include "src/sim/mychron_answers.h"

#include "proto/mychron/frame.h"
#include "proto/mychron/live.h"
#include "src/base/clock.h"
#include "src/base/text.h"

enum {
    ANSWER_SIZE = 2048,
    SLOT_SIZE = 4,
    DECODER_FLOAT32 = 6,

    UNIT_AT = 12,
    DECODER_AT = 20,
    NAME_AT = 32,
    PLACE_AT = 68,
    SIZE_AT = 72
};

static const struct {
    const char *name;
    uint8_t unit_code;
    double mean, swing, period_s;
} channels[] = {
    {"RPM", 15, 4200, 1700, 3},
    {"Exhaust Temp", 17, 310, 35, 7},
    {"Water Temp", 17, 46, 2, 40},
    {"Internal Battery", 0x95, 3890, 5, 11},
    {"External Voltage", 0x95, INFINITY, 0, 1}, /* not plugged in */
};

static void put_text(struct wire_writer *writer, const char *tag, const char *text)
{
    mychron_put_record(writer, tag, text, strlen(text));
}

void mychron_write_info(struct buffer *out, const struct mychron_answer *logger,
                        const struct tm *clock)
{
    uint8_t bytes[ANSWER_SIZE], identity_bytes[MYCHRON_IDENTITY_SIZE];
    struct wire_writer writer = wire_writer(bytes, sizeof bytes);
    struct wire_writer identity = wire_writer(identity_bytes, sizeof identity_bytes);
    char text[256];
    mychron_put_identity(&identity, &logger->identity);
    mychron_put_record(&writer, "iMST", identity.bytes, identity.size);
    put_text(&writer, "iHW ", "WiFi=ESP32|Reg=eu|Var=2T|");
    put_text(&writer, "iUSR",
             text_format(text, sizeof text, "device=%s|\r\npilota=Driver 1|\r\nveicolo=|\r\n",
                         logger->name));
    put_text(&writer, "iPTH", "recorded=1:/mem,1:/mem.N|\r\n");
    put_text(&writer, "iLCK", "lck_fw=0|\r\nlck_cfg=0|\r\nlck_mem=0|\r\nlck_trk=0|\r\n");
    strftime(text, sizeof text, "lt_y=%Y|lt_mo=%m|lt_d=%d|lt_h=%H|lt_m=%M|lt_s=%S|", clock);
    put_text(&writer, "iLTS", text);
    put_text(&writer, "iPRL", "wf_pwd," MYCHRON_SIM_PASSWORD ",\r\n");
    buffer_append(out, writer.bytes, writer.size);
}

void mychron_write_live_table(struct buffer *out)
{
    uint8_t bytes[ANSWER_SIZE];
    struct wire_writer writer = wire_writer(bytes, sizeof bytes);
    wire_put(&writer, "hhh\1\0\0\0\0", MYCHRON_LIVE_HEAD_SIZE);
    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        uint8_t definition[XRK_DEFINITION_SIZE] = {
            (uint8_t)i, [UNIT_AT] = channels[i].unit_code, [DECODER_AT] = DECODER_FLOAT32,
            [PLACE_AT] = (uint8_t)(i * SLOT_SIZE), [SIZE_AT] = SLOT_SIZE};
        memcpy(definition + NAME_AT, channels[i].name, strlen(channels[i].name));
        mychron_put_record(&writer, "M\0\0", definition, sizeof definition);
    }
    buffer_append(out, writer.bytes, writer.size);
}

void mychron_write_snapshot(struct buffer *out, int64_t now_us)
{
    uint8_t bytes[ANSWER_SIZE];
    struct wire_writer writer = wire_writer(bytes, sizeof bytes);
    wire_put(&writer, "kkk\1\0\0\0\0", MYCHRON_LIVE_HEAD_SIZE);
    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        const double phase = 2 * M_PI * us_to_seconds(now_us) / channels[i].period_s;
        const float value = (float)(channels[i].mean + channels[i].swing * sin(phase));
        uint32_t bits;
        memcpy(&bits, &value, sizeof bits);
        wire_put_le(&writer, bits, SLOT_SIZE);
    }
    buffer_append(out, writer.bytes, writer.size);
}
