/* Writes a page that needs no script, font or network, and in which all text stays text. */
#ifndef EXPORT_HTML_H
#define EXPORT_HTML_H

#include "src/export/text_table.h"

void html_begin(struct buffer *out, const char *title);
void html_end(struct buffer *out);

void html_put_text(struct buffer *out, const char *text);
void html_put_element(struct buffer *out, const char *name, const char *text);

/* Frees the table. */
void html_put_table(struct buffer *out, struct text_table table);

#endif
