#include "src/base/json.h"

#include "src/base/text.h"

#include <math.h>
#include <string.h>

void json_put(json_t *object, const char *key, json_t *value)
{
    allocated(json_object_set_new(object, key, value) == 0 ? object : NULL);
}

void json_push(json_t *array, json_t *value)
{
    allocated(json_array_append_new(array, value) == 0 ? array : NULL);
}

json_t *json_text(const char *text)
{
    if (!text)
        return json_null();
    size_t length = strlen(text);
    size_t size = 3 * length + 1;
    char *clean = xcalloc(size, 1);
    json_t *value = allocated(json_string(text_clean(clean, size, text, length)));
    free(clean);
    return value;
}

json_t *json_figure(double value, int decimals)
{
    double scale = pow(10, decimals);
    double rounded = round(value * scale) / scale;
    if (!isfinite(rounded))
        return json_null();
    if (decimals == 0 && fabs(rounded) < 1e15)
        return allocated(json_integer((json_int_t)rounded));
    return allocated(json_real(rounded == 0 ? 0 : rounded));
}

json_t *json_hex(const uint8_t *bytes, size_t size)
{
    char *digits = xcalloc(2 * size + 1, 1);
    json_t *value = allocated(json_string(text_hex(digits, bytes, size)));
    free(digits);
    return value;
}

/* Releases the value; the text is for free(). */
static char *dump(json_t *value)
{
    char *text = allocated(json_dumps(allocated(value), JSON_ENCODE_ANY | JSON_REAL_PRECISION(15)));
    json_decref(value);
    return text;
}

void json_write_line(FILE *stream, json_t *value)
{
    char *text = dump(value);
    fprintf(stream, "%s\n", text);
    free(text);
}

void json_append_line(struct buffer *out, json_t *value)
{
    char *text = dump(value);
    buffer_printf(out, "%s\n", text);
    free(text);
}
