#include "src/export/html.h"

static const char style[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:#1b1f24;background:#fff;max-width:58em;"
    "margin:2em auto;padding:0 1em}"
    "h1,h2,h3{margin:1.4em 0 .1em}h3{font-size:1em}p{margin:0 0 .8em;color:#57606a}"
    "div{overflow-x:auto}table{border-collapse:collapse;width:100%;"
    "font-variant-numeric:tabular-nums}"
    "th,td{padding:.3em .6em;text-align:left}"
    "th{border-bottom:2px solid}tr:nth-child(odd) "
    "td{background:#f3f5f7}.n{text-align:right;white-space:nowrap}"
    "svg{width:100%;font-size:12px}polyline{fill:none;stroke-width:2;stroke-linejoin:round}"
    "g:hover polyline{stroke-width:5}line{stroke:#e3e6ea}section{break-inside:avoid}";

void html_put_text(struct buffer *out, const char *text)
{
    for (; *text; text++)
        if (*text == '<' || *text == '>' || *text == '&' || *text == '"' || *text == '\'')
            buffer_printf(out, "&#%d;", *text);
        else
            buffer_append(out, text, 1);
}

void html_put_element(struct buffer *out, const char *name, const char *text)
{
    buffer_printf(out, "<%s>", name);
    html_put_text(out, text);
    buffer_printf(out, "</%s>\n", name);
}

void html_put_table(struct buffer *out, struct text_table table)
{
    buffer_printf(out, "<div><table>\n");
    for (size_t i = 0; i < table.count; i++) {
        const size_t column = i % table.columns;
        const char *cell = i < table.columns ? "th" : "td";
        buffer_printf(out, "%s<%s%s>", column == 0 ? "<tr>" : "", cell,
                      text_table_has_figures(&table, column) ? " class=\"n\"" : "");
        html_put_text(out, table.cells[i]);
        buffer_printf(out, "</%s>%s", cell, column + 1 == table.columns ? "</tr>\n" : "");
    }
    buffer_printf(out, "</table></div>\n");
    text_table_free(&table);
}

void html_begin(struct buffer *out, const char *title)
{
    buffer_printf(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                       "<meta name=\"viewport\" content=\"width=device-width\">\n");
    html_put_element(out, "title", title);
    buffer_printf(out, "<style>%s</style>\n</head>\n<body>\n", style);
}

void html_end(struct buffer *out)
{
    buffer_printf(out, "</body>\n</html>\n");
}
