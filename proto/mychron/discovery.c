#include "proto/mychron/discovery.h"

#include "proto/xrk/model.h"

enum {
    ANSWER_VERSION = 2,
    STATE_AT = 0x0E,
    NAME_AT = 0x14,
    IDENTITY_AT = 0x54,
    STATE_IDLE = 6,
    STATE_HAS_CLIENT = 1,

    IDENTITY_MARK = 0x69646E, /* "idn" */
    IDENTITY_LENGTH = 56,
    PRODUCT_AT = 8,
    FIRMWARE_AT = 20
};

static void pad_to(struct wire_writer *writer, size_t size)
{
    while (writer->size < size && !writer->overrun)
        wire_put_u8(writer, 0);
}

void mychron_read_identity(struct wire_reader record, struct mychron_identity *identity)
{
    struct wire_reader numbers = wire_at(record, PRODUCT_AT);
    struct wire_reader firmware = wire_at(record, FIRMWARE_AT);
    *identity = (struct mychron_identity){0};
    if (wire_be(&record, 3) != IDENTITY_MARK)
        return;
    identity->product = wire_u32le(&numbers);
    identity->serial = wire_u32le(&numbers);
    for (size_t i = 0; i < sizeof identity->firmware; i++)
        identity->firmware[i] = wire_u8(&firmware);
}

void mychron_put_identity(struct wire_writer *writer, const struct mychron_identity *identity)
{
    size_t start = writer->size;
    wire_put_be(writer, IDENTITY_MARK, 3);
    wire_put_u8(writer, 1);
    wire_put_le(writer, IDENTITY_LENGTH, 2);
    pad_to(writer, start + PRODUCT_AT);
    wire_put_le(writer, identity->product, 4);
    wire_put_le(writer, identity->serial, 4);
    pad_to(writer, start + FIRMWARE_AT);
    wire_put(writer, identity->firmware, sizeof identity->firmware);
    pad_to(writer, start + MYCHRON_IDENTITY_SIZE);
}

bool mychron_read_answer(struct wire_reader datagram, struct mychron_answer *answer)
{
    struct wire_reader state = wire_at(datagram, STATE_AT);
    struct wire_reader name = wire_at(datagram, NAME_AT);
    *answer = (struct mychron_answer){.has_client = wire_u8(&state) & STATE_HAS_CLIENT};
    for (size_t i = 0; i + 1 < sizeof answer->name; i++)
        answer->name[i] = (char)wire_u8(&name);
    mychron_read_identity(wire_at(datagram, IDENTITY_AT), &answer->identity);

    const uint8_t *start = wire_take(&datagram, strlen(MYCHRON_PROBE));
    return !start || memcmp(start, MYCHRON_PROBE, strlen(MYCHRON_PROBE)) != 0;
}

void mychron_put_answer(struct wire_writer *writer, const struct mychron_answer *answer)
{
    wire_put_le(writer, MYCHRON_ANSWER_SIZE, 4);
    wire_put_le(writer, ANSWER_VERSION, 4);
    pad_to(writer, STATE_AT);
    wire_put_u8(writer, STATE_IDLE | (answer->has_client ? STATE_HAS_CLIENT : 0));
    pad_to(writer, NAME_AT);
    wire_put(writer, answer->name, strlen(answer->name));
    pad_to(writer, IDENTITY_AT);
    mychron_put_identity(writer, &answer->identity);
    pad_to(writer, MYCHRON_ANSWER_SIZE);
}

const char *mychron_model(const struct mychron_identity *identity)
{
    const char *name = aim_model_name(0, identity->product);
    return name ? name : "AiM logger";
}
