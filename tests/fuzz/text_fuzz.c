/* Other people's text, on its way to a parser, the screen, a path and a spreadsheet. */
#include "tests/fuzz/fuzz.h"

#include "src/base/encoding.h"
#include "src/base/json.h"
#include "src/base/text.h"
#include "src/export/csv.h"

#include <csv.h>

static void check_decoding(const uint8_t *bytes, size_t size)
{
    struct buffer decoded = {0};
    struct error error;
    if (decode_text(&decoded, bytes, size, &error)) {
        const char *text = buffer_text(&decoded);
        require(strlen(text) == decoded.size && is_utf8(text));
        require(!strchr(text, '\r') && !strstr(text, "\xEF\xBB\xBF"));
    }
    buffer_free(&decoded);
}

static void check_cleaning(const uint8_t *bytes, size_t size, size_t room)
{
    char *clean = xcalloc(room, 1);
    char *again = xcalloc(room, 1);
    require(is_printable(text_clean(clean, room, bytes, size)));
    require(strcmp(text_clean(again, room, clean, strlen(clean)), clean) == 0);
    require(is_utf8(text_copy(again, room / 2, clean)));
    require(is_utf8(text_format(again, room / 2, "%s", clean)));
    require(text_width(clean) <= (int)strlen(clean));
    free(again);
    free(clean);
}

static void check_file_name(const char *text, size_t room)
{
    char *name = xcalloc(room, 1);
    require(is_printable(text_file_name(name, room, text)));
    require(*name && *name != '.' && *name != '-');
    require(!strpbrk(name, "/\\") && !strstr(name, ".."));
    free(name);
}

static void check_cell(void *cell, size_t size, void *cell_count)
{
    double number;
    ++*(size_t *)cell_count;
    require(size == 0 || !strchr("=+-@", *(const char *)cell) || text_to_number(cell, &number));
}

static void check_csv(const char *text)
{
    struct buffer row = {0};
    struct csv_writer writer = {.out = &row};
    csv_cell(&writer, "first");
    csv_cell(&writer, text);
    csv_end_row(&writer);

    struct csv_parser parser;
    size_t cell_count = 0;
    require(csv_init(&parser, CSV_STRICT | CSV_APPEND_NULL) == 0);
    require(csv_parse(&parser, row.bytes, row.size, check_cell, NULL, &cell_count) == row.size);
    require(cell_count == 2);
    csv_free(&parser);
    buffer_free(&row);
}

static void check_trimming(char *text)
{
    size_t length = strlen(text_trim(text));
    require(length == 0 || (text[0] != ' ' && text[length - 1] != ' '));
    require(strlen(text_trim(text)) == length);

    int64_t integer;
    double number;
    if (text_to_integer(text, &integer))
        require(text_to_number(text, &number) && number == (double)integer);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    /* Small enough that most texts are cut, and at every place within a character. */
    size_t room = 8 + size % 61;
    char *text = fuzz_string(bytes, size);
    check_decoding(bytes, size);
    check_cleaning(bytes, size, room);
    check_file_name(text, room);
    check_csv(text);
    json_decref(json_text(text));
    check_trimming(text);
    free(text);
    return 0;
}
