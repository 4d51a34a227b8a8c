#include "src/export/csv.h"

#include "src/base/text.h"

#include <math.h>
#include <string.h>

static bool looks_like_formula(const char *text)
{
    double number;
    const char first = text[strspn(text, " \t\r\n")];
    return first != '\0' && strchr("=+-@", first) && !text_to_number(text, &number);
}

/* libcsv's writer quotes every cell, which makes some importers read the numbers as text. */
void csv_cell(struct csv_writer *csv, const char *text)
{
    const char *quote = strpbrk(text, ",\"\r\n") ? "\"" : "";
    buffer_printf(csv->out, "%s%s", csv->in_row ? "," : "", quote);
    for (const char *at = text; *at; at++) {
        /* Where the list separator is a semicolon or a tab, a cell starts after each of those. */
        if ((at == text || at[-1] == ';' || at[-1] == '\t') && looks_like_formula(at))
            buffer_append(csv->out, "'", 1);
        if (*at == '"')
            buffer_append(csv->out, at, 1);
        buffer_append(csv->out, at, 1);
    }
    buffer_printf(csv->out, "%s", quote);
    csv->in_row = true;
}

void csv_number(struct csv_writer *csv, int digits, double value)
{
    char text[32] = ",";
    if (!isnan(value))
        text_format(text + 1, sizeof text - 1, "%.*g", digits, value);
    const char *cell = csv->in_row ? text : text + 1;
    buffer_append(csv->out, cell, strlen(cell));
    csv->in_row = true;
}

void csv_end_row(struct csv_writer *csv)
{
    buffer_printf(csv->out, "\r\n");
    csv->in_row = false;
}
