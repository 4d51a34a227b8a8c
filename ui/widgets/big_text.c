#include "ui/widgets/big_text.h"

#include "src/base/text.h"

#include <ctype.h>
#include <string.h>

enum {
    FONT_ROWS = 5
};

static const struct glyph {
    char character;
    const char *rows[FONT_ROWS];
} font[] = {
    {' ', {" ", " ", " ", " ", " "}},
    {'\'', {"#", "#", " ", " ", " "}},
    {'+', {"   ", " # ", "###", " # ", "   "}},
    {'-', {"   ", "   ", "###", "   ", "   "}},
    {'.', {" ", " ", " ", " ", "#"}},
    {'/', {"  #", "  #", " # ", "#  ", "#  "}},
    {'0', {"###", "# #", "# #", "# #", "###"}},
    {'1', {" # ", "## ", " # ", " # ", "###"}},
    {'2', {"###", "  #", "###", "#  ", "###"}},
    {'3', {"###", "  #", "###", "  #", "###"}},
    {'4', {"# #", "# #", "###", "  #", "  #"}},
    {'5', {"###", "#  ", "###", "  #", "###"}},
    {'6', {"###", "#  ", "###", "# #", "###"}},
    {'7', {"###", "  #", "  #", "  #", "  #"}},
    {'8', {"###", "# #", "###", "# #", "###"}},
    {'9', {"###", "# #", "###", "  #", "###"}},
    {':', {" ", "#", " ", "#", " "}},
    {'?', {"## ", "  #", " # ", "   ", " # "}},
    {'A', {" # ", "# #", "###", "# #", "# #"}},
    {'B', {"## ", "# #", "## ", "# #", "## "}},
    {'C', {" ##", "#  ", "#  ", "#  ", " ##"}},
    {'D', {"## ", "# #", "# #", "# #", "## "}},
    {'E', {"###", "#  ", "## ", "#  ", "###"}},
    {'F', {"###", "#  ", "## ", "#  ", "#  "}},
    {'G', {" ###", "#   ", "# ##", "#  #", " ###"}},
    {'H', {"# #", "# #", "###", "# #", "# #"}},
    {'I', {"###", " # ", " # ", " # ", "###"}},
    {'J', {"  #", "  #", "  #", "# #", " # "}},
    {'K', {"# #", "# #", "## ", "# #", "# #"}},
    {'L', {"#  ", "#  ", "#  ", "#  ", "###"}},
    {'M', {"#   #", "## ##", "# # #", "#   #", "#   #"}},
    {'N', {"#  #", "## #", "# ##", "#  #", "#  #"}},
    {'O', {" # ", "# #", "# #", "# #", " # "}},
    {'P', {"## ", "# #", "## ", "#  ", "#  "}},
    {'Q', {" ## ", "#  #", "#  #", "# # ", " # #"}},
    {'R', {"## ", "# #", "## ", "# #", "# #"}},
    {'S', {" ##", "#  ", " # ", "  #", "## "}},
    {'T', {"###", " # ", " # ", " # ", " # "}},
    {'U', {"# #", "# #", "# #", "# #", "###"}},
    {'V', {"# #", "# #", "# #", "# #", " # "}},
    {'W', {"#   #", "#   #", "# # #", "# # #", " # # "}},
    {'X', {"# #", "# #", " # ", "# #", "# #"}},
    {'Y', {"# #", "# #", " # ", " # ", " # "}},
    {'Z', {"###", "  #", " # ", "#  ", "###"}},
};

/* A character that the font lacks is a space. */
static const struct glyph *glyph_of(char character)
{
    for (size_t i = 0; i < COUNT_OF(font); i++)
        if (font[i].character == character)
            return &font[i];
    return &font[0];
}

char *big_text_fold(char *out, size_t size, const char *text)
{
    /* The plain capitals of U+00C0 to U+017F. */
    static const char plain[] = "AAAAAAACEEEEIIIIDNOOOOOXOUUUUYPSAAAAAAACEEEEIIIIDNOOOOO/OUUUUYPY"
                                "AAAAAACCCCCCCCDDDDEEEEEEEEEEGGGGGGGGHHHHIIIIIIIIIIIIJJKKKLLLLLLL"
                                "LLLNNNNNNNNNOOOOOOOORRRRRRSSSSSSSSTTTTTTUUUUUUUUUUUUWWYYYZZZZZZS";
    size_t length = 0;
    while (*text && length + 1 < size) {
        const uint32_t character = text_next(&text, NULL);
        if (character < 0x80)
            out[length++] = (char)toupper((int)character);
        else
            out[length++] =
                (char)(character - 0xC0 < sizeof plain - 1 ? plain[character - 0xC0] : '?');
    }
    out[length] = '\0';
    return out;
}

int big_text_columns(const char *text, int scale)
{
    int pixels = 0;
    for (const char *at = text; *at; at++)
        pixels += (int)strlen(glyph_of(*at)->rows[0]) + (at != text);
    return pixels * scale;
}

/* A cell is about twice as high as it is wide, so its halves make square pixels. */
int big_text_rows(int scale)
{
    return (FONT_ROWS * scale + 1) / 2;
}

int big_text_fit(const char *text, int rows, int columns)
{
    int scale = 0;
    while (big_text_rows(scale + 1) <= rows && big_text_columns(text, scale + 1) <= columns)
        scale++;
    return scale;
}

static bool lit(const struct glyph *glyph, int y, int x)
{
    return y < FONT_ROWS && glyph->rows[y][x] == '#';
}

char *big_text_row(char *out, size_t size, const char *text, int scale, int row, bool unicode)
{
    static const char *const halves[2][4] = {{" ", "\"", "o", "#"}, {" ", "▀", "▄", "█"}};
    size_t used = 0;
    for (const char *at = text; *at; at++) {
        const struct glyph *glyph = glyph_of(*at);
        const int width = (int)strlen(glyph->rows[0]) + (at[1] != '\0');
        for (int column = 0; column < width * scale; column++) {
            const int upper = lit(glyph, 2 * row / scale, column / scale);
            const int lower = lit(glyph, (2 * row + 1) / scale, column / scale);
            used += strlen(text_copy(out + used, size - used, halves[unicode][upper + 2 * lower]));
        }
    }
    out[used] = '\0';
    return out;
}
