#include "src/sim/mychron_answers.h"

#include "proto/mychron/live.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/sim/xrk_writer.h"

enum {
    DETAIL_VERSION = 'a',
    LIVE_TABLE_VERSION = 4,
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
    {"RPM", XRK_UNIT_RPM, 4200, 1700, 3},
    {"Exhaust Temp", XRK_UNIT_CELSIUS, 310, 35, 7},
    {"Water Temp", XRK_UNIT_CELSIUS, 46, 2, 40},
    {"Internal Battery", XRK_UNIT_VOLTS, 3890, 5, 11},
    {"External Voltage", XRK_UNIT_VOLTS, INFINITY, 0, 1}, /* not plugged in */
};

static void write_detail(struct buffer *out, const char *tag, const char *text)
{
    xrk_write_versioned(out, tag, DETAIL_VERSION, text, strlen(text) + 1);
}

void mychron_write_info(struct buffer *out, const struct mychron_answer *logger,
                        const struct tm *clock)
{
    uint8_t identity_bytes[MYCHRON_IDENTITY_SIZE];
    struct wire_writer identity = wire_writer(identity_bytes, sizeof identity_bytes);
    char text[256];
    mychron_put_identity(&identity, &logger->identity);
    xrk_write_versioned(out, "iMST", DETAIL_VERSION, identity.bytes, identity.size);
    write_detail(out, "iHW ", "WiFi=ESP32|Reg=eu|Var=2T|");
    write_detail(out, "iUSR",
                 text_format(text, sizeof text, "device=%s|\r\npilota=Driver 1|\r\nveicolo=|\r\n",
                             logger->name));
    write_detail(out, "iPTH", "recorded=1:/mem,1:/mem.N|\r\n");
    write_detail(out, "iLCK", "lck_fw=0|\r\nlck_cfg=0|\r\nlck_mem=0|\r\nlck_trk=0|\r\n");
    strftime(text, sizeof text, "lt_y=%Y|lt_mo=%m|lt_d=%d|lt_h=%H|lt_m=%M|lt_s=%S|", clock);
    write_detail(out, "iLTS", text);
    write_detail(out, "iPRL", "wf_pwd," MYCHRON_SIM_PASSWORD ",\r\n");
}

void mychron_write_live_table(struct buffer *out)
{
    buffer_append(out, "hhh\1\0\0\0\0", MYCHRON_LIVE_HEAD_SIZE);
    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        uint8_t definition[XRK_DEFINITION_SIZE] = {
            (uint8_t)i, [UNIT_AT] = channels[i].unit_code, [DECODER_AT] = DECODER_FLOAT32,
            [PLACE_AT] = (uint8_t)(i * SLOT_SIZE), [SIZE_AT] = SLOT_SIZE};
        memcpy(definition + NAME_AT, channels[i].name, strlen(channels[i].name));
        xrk_write_versioned(out, "M\0\0", LIVE_TABLE_VERSION, definition, sizeof definition);
    }
}

void mychron_write_snapshot(struct buffer *out, int64_t now_us)
{
    buffer_append(out, "kkk\1\0\0\0\0", MYCHRON_LIVE_HEAD_SIZE);
    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        const double phase = 2 * M_PI * us_to_seconds(now_us) / channels[i].period_s;
        const float value = (float)(channels[i].mean + channels[i].swing * sin(phase));
        uint32_t bits;
        memcpy(&bits, &value, sizeof bits);
        xrk_write_le(out, bits, SLOT_SIZE);
    }
}
