#include "proto/mevo/catalogue.h"

#include "proto/mevo/layouts.h"

#define FIELD(name, offset, format, count) \
    {                                      \
        name, 1, format, offset, count, 0  \
    }
#define LAYOUT(name, size, ...)                                     \
    static const struct mevo_field name##_fields[] = {__VA_ARGS__}; \
    static const struct mevo_layout name##_layout = MEVO_LAYOUT(name##_fields, size, 0)

LAYOUT(poll, 2, FIELD("detail", 1, MEVO_U8, 1));
LAYOUT(state, 2, FIELD("state", 1, MEVO_U8, 1));
LAYOUT(mode, 3, FIELD("mode", 2, MEVO_U8, 1));
LAYOUT(control, 2, FIELD("arm", 1, MEVO_U8, 1));
LAYOUT(answer, 3, FIELD("node", 1, MEVO_U8, 1), FIELD("request", 2, MEVO_U8, 1));
LAYOUT(param_query, 4, FIELD("parameter", 2, MEVO_U16, 1));
LAYOUT(param_float, 9, FIELD("parameter", 2, MEVO_U16, 1), FIELD("value", 4, MEVO_FLOAT40, 1));
LAYOUT(param_integer, 7, FIELD("parameter", 2, MEVO_U16, 1), FIELD("value", 4, MEVO_I24, 1));
LAYOUT(placement, 7, FIELD("tee_distance_mm", 1, MEVO_U16, 1),
       FIELD("surface_height_mm", 4, MEVO_U8, 1));
LAYOUT(dsp_info, 3, FIELD("dsp_type", 1, MEVO_U8, 1), FIELD("board_revision", 2, MEVO_U8, 1));
LAYOUT(dsp_texts, 76, FIELD("version", 28, MEVO_CHARS, 16), FIELD("serial", 44, MEVO_BYTES, 16),
       FIELD("firmware", 60, MEVO_CHARS, 16));
LAYOUT(node_texts, 75, FIELD("version", 27, MEVO_CHARS, 16),
       FIELD("build_date", 43, MEVO_CHARS, 16), FIELD("build_time", 59, MEVO_CHARS, 16));
LAYOUT(query, 2, FIELD("query", 1, MEVO_U8, 1));
LAYOUT(product, 2, FIELD("query", 1, MEVO_U8, 1), FIELD("text", 2, MEVO_CHARS, 0));
/* The Wi-Fi password follows the name, and is left out on purpose. */
LAYOUT(network, 37, FIELD("address", 2, MEVO_IPV4, 1), FIELD("netmask", 6, MEVO_IPV4, 1),
       FIELD("network_name", 21, MEVO_CHARS, 16));
LAYOUT(config, 69, FIELD("max_speed_mps", 1, MEVO_I16, 1), FIELD("frequency_mhz", 7, MEVO_I16, 1),
       FIELD("antenna_x_mm", 29, MEVO_I16, 1), FIELD("pre_trigger", 57, MEVO_I16, 1),
       FIELD("point_format", 59, MEVO_I16, 1), FIELD("parameters", 1, MEVO_I16, 34));
LAYOUT(avr_config, 17, FIELD("version", 1, MEVO_U8, 1), FIELD("gain_1", 3, MEVO_I16, 1),
       FIELD("gain_2", 7, MEVO_I16, 1));
LAYOUT(cal_query, 4, FIELD("command", 3, MEVO_U8, 1));
LAYOUT(cal_param_query, 3, FIELD("selector", 1, MEVO_U16, 1));
LAYOUT(time, 9, FIELD("unix_time_s", 2, MEVO_U32, 1), FIELD("tail", 6, MEVO_BYTES, 3));
LAYOUT(pi_status, 7, FIELD("state", 1, MEVO_U8, 1), FIELD("width_px", 2, MEVO_I16, 1),
       FIELD("height_px", 4, MEVO_I16, 1));
LAYOUT(image, 67, FIELD("streaming_flags", 1, MEVO_U8, 1), FIELD("fusion_flags", 2, MEVO_U8, 1),
       FIELD("streaming_time", 3, MEVO_CHARS, 32), FIELD("fusion_time", 35, MEVO_CHARS, 32));
LAYOUT(flags, 2, FIELD("flags", 1, MEVO_U8, 1));
LAYOUT(page, 4, FIELD("first", 1, MEVO_U16, 1), FIELD("count", 3, MEVO_U8, 1));
LAYOUT(club_page, 3, FIELD("first", 1, MEVO_U16, 1));

/* Of two entries for one type, the narrower or the longer comes first. */
static const struct mevo_entry entries[] = {
    {MEVO_FLIGHT, 0, MEVO_EXTRA_NONE, "flight_result", &mevo_flight_layout},
    {MEVO_EARLY, 0, MEVO_EXTRA_NONE, "early_result", &mevo_early_layout},
    {MEVO_CLUB, 0, MEVO_EXTRA_NONE, "club_result", &mevo_club_layout},
    {MEVO_SPIN, 0, MEVO_EXTRA_ANTENNAS, "spin_result", &mevo_spin_layout},
    {MEVO_PROFILE, 0, MEVO_EXTRA_SAMPLES, "speed_profile", &mevo_profile_head_layout},
    {MEVO_PROFILE, 0, MEVO_EXTRA_SAMPLES, "speed_profile", NULL},
    {MEVO_TRACKING_STATUS, 0, MEVO_EXTRA_NONE, "tracking_status", &mevo_tracking_layout},
    {MEVO_BALL_POINTS, MEVO_APP, MEVO_EXTRA_NONE, "ball_points_query", &page_layout},
    {MEVO_BALL_POINTS, 0, MEVO_EXTRA_BALL_POINTS, "ball_points", &page_layout},
    {MEVO_CLUB_POINTS, MEVO_APP, MEVO_EXTRA_NONE, "club_points_query", &club_page_layout},
    {MEVO_CLUB_POINTS, 0, MEVO_EXTRA_CLUB_POINTS, "club_points", NULL},
    {MEVO_SHOT_TEXT, 0, MEVO_EXTRA_TEXT, "shot_text", NULL},
    {MEVO_SHOT_ACK, 0, MEVO_EXTRA_NONE, "shot_ack", NULL},
    {MEVO_RESULT_QUERY, 0, MEVO_EXTRA_NONE, "result_query", NULL},
    {MEVO_STATUS, MEVO_APP, MEVO_EXTRA_NONE, "status_poll", &poll_layout},
    {MEVO_STATUS, MEVO_AVR, MEVO_EXTRA_NONE, "avr_status", &mevo_avr_status_layout},
    {MEVO_STATUS, MEVO_DSP, MEVO_EXTRA_NONE, "dsp_status", &mevo_dsp_status_layout},
    {MEVO_STATUS, MEVO_DSP, MEVO_EXTRA_BYTES, "dsp_status", &state_layout},
    {MEVO_STATUS, MEVO_PI, MEVO_EXTRA_BYTES, "pi_status", &pi_status_layout},
    {MEVO_MODE_SET, 0, MEVO_EXTRA_NONE, "mode_set", &mode_layout},
    {MEVO_CONTROL, 0, MEVO_EXTRA_NONE, "control", &control_layout},
    {MEVO_MODE_RESET, 0, MEVO_EXTRA_NONE, "mode_reset", &mode_layout},
    {MEVO_PARAM_QUERY, 0, MEVO_EXTRA_NONE, "parameter_query", &param_query_layout},
    {MEVO_PARAM, 0, MEVO_EXTRA_NONE, "parameter", &param_float_layout},
    {MEVO_PARAM, 0, MEVO_EXTRA_NONE, "parameter", &param_integer_layout},
    {MEVO_RADAR_CAL, 0, MEVO_EXTRA_NONE, "radar_calibration", &placement_layout},
    {MEVO_ACK, 0, MEVO_EXTRA_NONE, "ack", &answer_layout},
    {MEVO_REFUSAL, 0, MEVO_EXTRA_NONE, "refusal", &answer_layout},
    {MEVO_DSP_QUERY, 0, MEVO_EXTRA_NONE, "dsp_query", NULL},
    {MEVO_DSP_INFO, 0, MEVO_EXTRA_NONE, "dsp_info", &dsp_info_layout},
    {MEVO_INFO_QUERY, 0, MEVO_EXTRA_NONE, "device_info_query", NULL},
    {MEVO_INFO, 0, MEVO_EXTRA_NONE, "device_info", &dsp_texts_layout},
    {MEVO_INFO, 0, MEVO_EXTRA_NONE, "device_info", &node_texts_layout},
    {MEVO_PRODUCT, MEVO_APP, MEVO_EXTRA_NONE, "product_query", &query_layout},
    {MEVO_PRODUCT, 0, MEVO_EXTRA_NONE, "product_info", &product_layout},
    {MEVO_NETWORK, MEVO_APP, MEVO_EXTRA_NONE, "network_query", &query_layout},
    {MEVO_NETWORK, 0, MEVO_EXTRA_NONE, "network_config", &network_layout},
    {MEVO_CONFIG_QUERY, 0, MEVO_EXTRA_NONE, "config_query", NULL},
    {MEVO_CONFIG, 0, MEVO_EXTRA_NONE, "config", &config_layout},
    {MEVO_AVR_CONFIG_QUERY, 0, MEVO_EXTRA_NONE, "avr_config_query", NULL},
    {MEVO_AVR_CONFIG, 0, MEVO_EXTRA_BYTES, "avr_config", &avr_config_layout},
    {MEVO_CAL_PARAM_QUERY, 0, MEVO_EXTRA_NONE, "calibration_parameters_query",
     &cal_param_query_layout},
    {MEVO_CAL_PARAM, 0, MEVO_EXTRA_BYTES, "calibration_parameters", NULL},
    {MEVO_CAL_DATA_QUERY, 0, MEVO_EXTRA_NONE, "calibration_data_query", &cal_query_layout},
    {MEVO_CAL_DATA, 0, MEVO_EXTRA_PARAMETERS, "calibration_data", NULL},
    {MEVO_TIME_SYNC, 0, MEVO_EXTRA_NONE, "time_sync", &time_layout},
    {MEVO_CAMERA_STATE, 0, MEVO_EXTRA_NONE, "camera_state", &state_layout},
    {MEVO_CAMERA_CONFIG, 0, MEVO_EXTRA_NONE, "camera_config", &mevo_camera_layout},
    {MEVO_CAMERA_QUERY, 0, MEVO_EXTRA_NONE, "camera_config_query", NULL},
    {MEVO_CAMERA_IMAGE, 0, MEVO_EXTRA_NONE, "camera_image", &image_layout},
    {MEVO_CAMERA_IMAGE, 0, MEVO_EXTRA_NONE, "camera_image", &flags_layout},
    {MEVO_LICENCE, 0, MEVO_EXTRA_BYTES, "licence", NULL},
    {MEVO_LICENCE_REPLY, 0, MEVO_EXTRA_BYTES, "licence_reply", NULL},
    {MEVO_WIFI_SCAN, MEVO_APP, MEVO_EXTRA_NONE, "wifi_scan_query", &page_layout},
    {MEVO_WIFI_SCAN, 0, MEVO_EXTRA_TEXT, "wifi_scan", NULL},
    {MEVO_TEXT, 0, MEVO_EXTRA_TEXT, "text", NULL},
    {MEVO_DEBUG, 0, MEVO_EXTRA_TEXT, "debug", NULL},
};

const struct mevo_entry *mevo_look_up(const struct mevo_frame *frame)
{
    const struct mevo_entry *found = NULL;
    for (size_t i = 0; i < sizeof entries / sizeof entries[0]; i++) {
        const struct mevo_entry *entry = &entries[i];
        if (entry->type != frame->type || (entry->source && entry->source != frame->source))
            continue;
        found = entry;
        if (!entry->layout || entry->layout->size <= frame->size)
            break;
    }
    return found;
}

struct mevo_frame mevo_without_secrets(const struct mevo_frame *frame,
                                       uint8_t copy[static MEVO_PAYLOAD_MAX])
{
    if (frame->type != MEVO_NETWORK || frame->size <= network_layout.size)
        return *frame;
    struct wire_writer writer = wire_writer(copy, MEVO_PAYLOAD_MAX);
    wire_put(&writer, frame->payload, network_layout.size);
    while (writer.size < frame->size && !writer.overrun)
        wire_put_u8(&writer, 0);
    return (struct mevo_frame){frame->dest, frame->source, frame->type, copy, writer.size};
}

bool mevo_next_parameter(struct wire_reader *dump, struct mevo_parameter *parameter)
{
    enum {
        TAG_INTEGER = 0x0100,
        TAG_FLOAT = 0x0200
    };
    struct wire_reader entry = *dump;
    uint16_t tag = wire_u16be(&entry);
    parameter->id = wire_u16be(&entry);
    parameter->value = mevo_number(&entry, tag == TAG_FLOAT ? MEVO_FLOAT40 : MEVO_I24);
    if ((tag != TAG_INTEGER && tag != TAG_FLOAT) || entry.overrun)
        return false;
    *dump = entry;
    return true;
}
