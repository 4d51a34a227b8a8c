#include "src/doctor/checks.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/json.h"
#include "src/base/text.h"

void checks_add(struct checks *checks, const char *name, enum check_result result,
                const char *format, ...)
{
    char detail[CHECK_DETAIL_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(detail, sizeof detail, format, arguments);
    va_end(arguments);
    /* As printf writes a figure that was not measured. */
    for (char *at = detail; (at = strstr(at, " nan ")); at++) {
        at[2] = '/';
        at[3] = 'a';
    }
    checks->items =
        xgrow(checks->items, &checks->capacity, checks->count + 1, sizeof *checks->items);
    struct check *check = &checks->items[checks->count++];
    *check = (struct check){.name = name, .result = result};
    text_clean(check->detail, sizeof check->detail, detail, strlen(detail));
}

void checks_free(struct checks *checks)
{
    free(checks->items);
    *checks = (struct checks){0};
}

size_t checks_count(const struct checks *checks, enum check_result result)
{
    size_t count = 0;
    for (size_t i = 0; i < checks->count; i++)
        count += checks->items[i].result == result;
    return count;
}

char *checks_summary(char *out, size_t size, const struct checks *checks)
{
    const size_t differing = checks_count(checks, CHECK_DIFFERS);
    return text_format(out, size, "%zu held, %zu differ%s, %zu untested",
                       checks_count(checks, CHECK_HELD), differing, differing == 1 ? "s" : "",
                       checks_count(checks, CHECK_UNTESTED));
}

json_t *checks_json(const struct checks *checks)
{
    json_t *list = allocated(json_array());
    for (const struct check *check = checks->items; check < checks->items + checks->count; check++)
        json_push(list,
                  json_pack("{ssssso}", "name", check->name, "result",
                            check_result_name(check->result), "detail", json_text(check->detail)));
    return allocated(json_pack("{so}", "checks", list));
}

const char *check_result_name(enum check_result result)
{
    static const char *const names[CHECK_RESULTS] = {"held", "differs", "untested"};
    return names[result];
}

void shown_bytes_add(struct shown_bytes *shown, const uint8_t *bytes, size_t size)
{
    const size_t held = strlen(shown->hex) / 2, room = SHOWN_BYTES_LIMIT - held;
    text_hex(shown->hex + 2 * held, bytes, size < room ? size : room);
}
