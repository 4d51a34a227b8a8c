#include "proto/blast/event_file.h"

#include "proto/blast/layout.h"

#define MAGIC "pitwall event 1\n"
#define MAGIC_OF_ANY_VERSION "pitwall event "
#define BLASTWARE_PREFIX "\x10\x00\x01\x80\x00\x00Instantel\x00\x07\x2c"

enum {
    TAG_SIZE = 4,
    LENGTH_SIZE = 4,
    KEY_SIZE = 4
};

/* The sections that hold a reply, in the order of the file. The image must come last. */
static const struct section {
    const char *tag;
    size_t member;
    bool is_optional; /* left out if it is empty */
} sections[] = {
    {"IDNT", offsetof(struct event_facts, identity), false},
    {"SETP", offsetof(struct event_facts, setup), false},
    {"HEAD", offsetof(struct event_facts, header), false},
    {"SUMM", offsetof(struct event_facts, summary), false},
    {"NAME", offsetof(struct event_facts, name), true},
    {"TEXT", offsetof(struct event_facts, text), true},
    {"IMAG", offsetof(struct event_facts, image), false},
};

enum {
    SECTIONS = sizeof sections / sizeof sections[0]
};

static struct event_bytes body_of(const struct event_facts *facts, const struct section *section)
{
    struct event_bytes body;
    memcpy(&body, (const char *)facts + section->member, sizeof body);
    return body;
}

static bool is_written(const struct event_facts *facts, const struct section *section)
{
    return !section->is_optional || body_of(facts, section).size > 0;
}

size_t event_file_head_size(const struct event_facts *facts)
{
    size_t size = sizeof MAGIC - 1 + TAG_SIZE + LENGTH_SIZE + KEY_SIZE + strlen(facts->serial);
    for (size_t i = 0; i < SECTIONS; i++)
        if (is_written(facts, &sections[i]))
            size += TAG_SIZE + LENGTH_SIZE + body_of(facts, &sections[i]).size;
    return size - facts->image.size;
}

static void open_section(struct wire_writer *writer, const char *tag, size_t size)
{
    wire_put(writer, tag, TAG_SIZE);
    wire_put_be(writer, size, LENGTH_SIZE);
}

void event_file_write_head(struct wire_writer *writer, const struct event_facts *facts)
{
    wire_put(writer, MAGIC, sizeof MAGIC - 1);
    open_section(writer, "UNIT", KEY_SIZE + strlen(facts->serial));
    wire_put_be(writer, facts->key, KEY_SIZE);
    wire_put(writer, facts->serial, strlen(facts->serial));
    for (size_t i = 0; i < SECTIONS; i++) {
        const struct event_bytes body = body_of(facts, &sections[i]);
        if (!is_written(facts, &sections[i]))
            continue;
        open_section(writer, sections[i].tag, body.size);
        if (i + 1 < SECTIONS)
            wire_put(writer, body.bytes, body.size);
    }
}

static bool opens_with(struct wire_reader reader, const char *mark, size_t size)
{
    const uint8_t *bytes = wire_take(&reader, size);
    return bytes && memcmp(bytes, mark, size) == 0;
}

#define OPENS_WITH(reader, mark) opens_with(reader, mark, sizeof(mark) - 1)

static bool is_image(struct wire_reader reader)
{
    return OPENS_WITH(reader, IMAGE_OPENING);
}

bool event_file_recognise(const uint8_t *bytes, size_t size)
{
    const struct wire_reader file = wire_reader(bytes, size);
    return OPENS_WITH(file, MAGIC_OF_ANY_VERSION) || OPENS_WITH(file, BLASTWARE_PREFIX) ||
           is_image(file);
}

static void take_unit(struct event_facts *facts, struct wire_reader body)
{
    facts->key = wire_u32be(&body);
    for (size_t i = 0; i < sizeof facts->serial - 1; i++)
        facts->serial[i] = (char)wire_u8(&body);
}

/* A section of a kind that is not known is passed over. */
static const char *read_sections(struct event_facts *facts, struct wire_reader file)
{
    while (!facts->image.bytes) {
        const uint8_t *tag = wire_take(&file, TAG_SIZE);
        const struct wire_reader body = wire_slice(&file, wire_u32be(&file));
        if (!tag || file.overrun)
            return "the event file is cut short; download or copy it again";
        if (memcmp(tag, "UNIT", TAG_SIZE) == 0)
            take_unit(facts, body);
        for (size_t i = 0; i < SECTIONS; i++)
            if (memcmp(tag, sections[i].tag, TAG_SIZE) == 0)
                memcpy((char *)facts + sections[i].member,
                       &(struct event_bytes){body.next, body.left}, sizeof(struct event_bytes));
    }
    return file.left > 0 ? "the event file goes on past its image; download or copy it again"
                         : NULL;
}

const char *event_file_read(struct event_facts *facts, const uint8_t *bytes, size_t size)
{
    struct wire_reader file = wire_reader(bytes, size);
    *facts = (struct event_facts){0};
    if (OPENS_WITH(file, MAGIC))
        return read_sections(facts, wire_at(file, sizeof MAGIC - 1));
    if (OPENS_WITH(file, MAGIC_OF_ANY_VERSION))
        return "the event file is damaged or from a newer pitwall; copy it again, or upgrade";
    if (OPENS_WITH(file, BLASTWARE_PREFIX))
        wire_skip(&file, sizeof BLASTWARE_PREFIX - 1);
    if (!is_image(file))
        return "no event is in this file; Blastware's monitor logs and setups cannot be read";
    facts->image = (struct event_bytes){file.next, file.left};
    struct wire_reader start = wire_at(file, IMAGE_KEY_AT);
    facts->key = wire_u32be(&start);
    return NULL;
}
