/* Digits and capitals drawn large, to be read from across a room. */
#ifndef UI_WIDGETS_BIG_TEXT_H
#define UI_WIDGETS_BIG_TEXT_H

#include <stdbool.h>
#include <stddef.h>

/* Any text as the font can show it: in capitals, without accents. Returns `out`. */
char *big_text_fold(char *out, size_t size, const char *text);

/* At scale 1 a digit is three cells wide and three high. */
int big_text_columns(const char *text, int scale);
int big_text_rows(int scale);

/* The largest scale at which the text fits; 0 if none does. */
int big_text_fit(const char *text, int rows, int columns);

/* One row of the enlarged text, in half blocks or in ASCII. Returns `out`. */
char *big_text_row(char *out, size_t size, const char *text, int scale, int row, bool unicode);

#endif
