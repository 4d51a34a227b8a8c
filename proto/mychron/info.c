#include "proto/mychron/info.h"

#include "proto/xrk/header.h"

#include <ctype.h>
#include <stdlib.h>

static const struct {
    const char *name;
    const char *key; /* in the record iUSR */
} facts[MYCHRON_FACT_COUNT] = {
    [MYCHRON_FACT_NAME] = {"name", "device="},
    [MYCHRON_FACT_DRIVER] = {"driver", "pilota="},
    [MYCHRON_FACT_VEHICLE] = {"vehicle", "veicolo="},
    [MYCHRON_FACT_CHAMPIONSHIP] = {"championship", "campionato="},
    [MYCHRON_FACT_HARDWARE] = {"hardware", NULL},
};

static void copy_until(char out[static MYCHRON_FIELD_SIZE], struct wire_reader text,
                       const char *ends)
{
    size_t length = 0;
    for (uint8_t byte; length + 1 < MYCHRON_FIELD_SIZE && !strchr(ends, byte = wire_u8(&text));)
        out[length++] = (char)byte;
    out[length] = '\0';
}

/* Items are "key=value|", at times inside a wrapper whose form is not known. */
static void read_item(char out[static MYCHRON_FIELD_SIZE], struct wire_reader text, const char *key)
{
    out[0] = '\0';
    for (uint8_t before = 0; text.left > 0; before = wire_u8(&text)) {
        struct wire_reader ahead = text;
        const uint8_t *start = wire_take(&ahead, strlen(key));
        if (start && !isalpha(before) && before != '_' && memcmp(start, key, strlen(key)) == 0) {
            copy_until(out, ahead, "|\r\n");
            return;
        }
    }
}

static int read_number(struct wire_reader text, const char *key)
{
    char value[MYCHRON_FIELD_SIZE];
    read_item(value, text, key);
    return (uint16_t)strtoul(value, NULL, 10);
}

static void read_clock(char out[static MYCHRON_TIME_SIZE], struct wire_reader text)
{
    const struct tm time = {
        .tm_year = read_number(text, "lt_y=") - 1900,
        .tm_mon = read_number(text, "lt_mo=") - 1,
        .tm_mday = read_number(text, "lt_d="),
        .tm_hour = read_number(text, "lt_h="),
        .tm_min = read_number(text, "lt_m="),
        .tm_sec = read_number(text, "lt_s="),
    };
    mychron_format_time(out, &time);
}

bool mychron_read_info(struct mychron_info *info, const uint8_t *bytes, size_t size)
{
    struct wire_reader records = wire_reader(bytes, size);
    struct xrk_header record;
    size_t timeout = size;
    bool found = false;
    *info = (struct mychron_info){0};
    for (; xrk_header_find(&records, size, &record, &timeout); found = true) {
        if (strcmp(record.tag, "iMST") == 0) {
            mychron_read_identity(record.payload, &info->identity);
        } else if (strcmp(record.tag, "iHW") == 0) {
            copy_until(info->facts[MYCHRON_FACT_HARDWARE], record.payload, "\r\n");
        } else if (strcmp(record.tag, "iLTS") == 0) {
            read_clock(info->clock, record.payload);
        } else if (strcmp(record.tag, "iLCK") == 0) {
            info->memory_is_locked = read_number(record.payload, "lck_mem=") != 0;
        } else if (strcmp(record.tag, "iUSR") == 0) {
            for (size_t i = 0; i < MYCHRON_FACT_HARDWARE; i++)
                read_item(info->facts[i], record.payload, facts[i].key);
        }
    }
    return found;
}

const char *mychron_fact_name(enum mychron_fact fact)
{
    return facts[fact].name;
}
