#include "src/golf/club.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "src/base/alloc.h"
#include "src/base/text.h"

enum {
    LEAST_LOFT_DEG = 38,
    MOST_LOFT_DEG = 75,
    HIGHEST_NUMBER = 15,
    TYPED_SIZE = 256
};

static const struct named_club {
    const char *code, *name;
    const char *spellings; /* without spaces */
    struct golf_club club;
} named_clubs[] = {
    {"DR", "Driver", "dr d driver drv", {.kind = CLUB_DRIVER}},
    {"PW", "Pitching Wedge", "pw p pitchingwedge pwedge", {CLUB_WEDGE, 450, 'P', ""}},
    {"AW", "Approach Wedge", "aw uw approachwedge awedge utilitywedge", {CLUB_WEDGE, 500, 'A', ""}},
    {"GW", "Gap Wedge", "gw gapwedge gwedge", {CLUB_WEDGE, 520, 'G', ""}},
    {"SW", "Sand Wedge", "sw sandwedge swedge", {CLUB_WEDGE, 560, 'S', ""}},
    {"LW", "Lob Wedge", "lw lobwedge lwedge", {CLUB_WEDGE, 600, 'L', ""}},
    {"PT", "Putter", "pt putter", {.kind = CLUB_PUTTER}},
    {"Other", "Other", "other", {.kind = CLUB_OTHER}},
};

static const struct {
    const char *name, *spellings;
} numbered_kinds[] = {
    [CLUB_WOOD] = {"Wood", "w wood wd fw"},
    [CLUB_HYBRID] = {"Hybrid", "h hybrid hy rescue"},
    [CLUB_IRON] = {"Iron", "i iron"},
};

/* Parts a name into its letters and its one figure, which is NAN if there is none. */
static bool split_name(const char *text, size_t length, char letters[static TYPED_SIZE],
                       double *figure)
{
    char digits[TYPED_SIZE] = "";
    size_t letter_count = 0, digit_count = 0;
    for (size_t i = 0; i < length; i++) {
        const bool is_digit = isdigit((unsigned char)text[i]) || text[i] == '.';
        if (is_digit && digit_count > 0 && !isdigit((unsigned char)text[i - 1]) &&
            text[i - 1] != '.')
            return false;
        if (is_digit)
            digits[digit_count++] = text[i];
        else if (text[i] != ' ' && text[i] != '-' && text[i] != '_')
            letters[letter_count++] = text[i];
    }
    letters[letter_count] = '\0';
    *figure = NAN;
    return digit_count == 0 || text_to_number(digits, figure);
}

static bool read_name(struct golf_club *club, const char *text, size_t length)
{
    char letters[TYPED_SIZE];
    double figure;
    if (!split_name(text, length, letters, &figure))
        return false;
    for (size_t i = 0; isnan(figure) && *letters && i < COUNT_OF(named_clubs); i++)
        if (text_lists(named_clubs[i].spellings, letters)) {
            *club = named_clubs[i].club;
            return true;
        }
    if (figure >= LEAST_LOFT_DEG && figure <= MOST_LOFT_DEG) {
        *club = (struct golf_club){.kind = CLUB_WEDGE, .number = (int)lround(figure * 10)};
        return !*letters ||
               text_lists("w wedge ° º deg degree °wedge wedge° degwedge degreewedge", letters);
    }
    if (!(figure >= 1 && figure <= HIGHEST_NUMBER) || figure != floor(figure) || !*letters)
        return false;
    for (enum club_kind kind = CLUB_WOOD; kind <= CLUB_IRON; kind++)
        if (text_lists(numbered_kinds[kind].spellings, letters)) {
            *club = kind == CLUB_WOOD && figure == 1
                        ? named_clubs[0].club
                        : (struct golf_club){.kind = kind, .number = (int)figure};
            return true;
        }
    return false;
}

/* The most words at the start of the text that name a club; 0 if none do. */
static size_t read_leading_name(struct golf_club *club, const char *text)
{
    for (size_t length = strlen(text); length > 0; length--)
        if ((!text[length] || text[length] == ' ') && read_name(club, text, length))
            return length;
    return 0;
}

static char *tidy(char out[static TYPED_SIZE], const char *text)
{
    return text_trim(text_clean(out, TYPED_SIZE, text, strlen(text)));
}

bool golf_club_parse(struct golf_club *club, const char *text, struct error *error)
{
    char copy[TYPED_SIZE];
    struct golf_club found;
    char *words = tidy(copy, text);
    const size_t length = read_leading_name(&found, words);
    if (length == 0)
        return fail_with(error, "\"%s\" is not a club, such as DR, 3W, 4H, 7i, PW, 56 or PT", text);
    /* With a dash before it, a label could be read back as the end of a run of clubs. */
    char *label = text_trim(words + length);
    while (*label == '-')
        label = text_trim(label + 1);
    if (strlen(label) >= sizeof found.label)
        return fail_with(error, "a club's label has at most %d bytes", CLUB_LABEL_SIZE - 1);
    text_copy(found.label, sizeof found.label, label);
    *club = found;
    return true;
}

struct golf_club golf_club_guess(const char *text)
{
    char copy[TYPED_SIZE], label[TYPED_SIZE];
    const char *words = tidy(copy, text);
    struct golf_club club;
    size_t start = 0, length = 0;
    while (words[start] && (length = read_leading_name(&club, words + start)) == 0) {
        start += strcspn(words + start, " ");
        start += strspn(words + start, " ");
    }
    if (length == 0)
        club = (struct golf_club){.kind = CLUB_OTHER};
    const char *rest = words + start + length;
    text_format(label, sizeof label, "%.*s%s", (int)start, words, rest + strspn(rest, " "));
    text_trim(text_copy(club.label, sizeof club.label, text_trim(label)));
    return club;
}

static char *write_club(char out[static CLUB_TEXT_SIZE], const struct golf_club *club, bool in_full)
{
    const struct named_club *named = NULL;
    for (size_t i = 0; i < COUNT_OF(named_clubs); i++)
        if (named_clubs[i].club.kind == club->kind && named_clubs[i].club.letter == club->letter)
            named = &named_clubs[i];
    if (named)
        text_copy(out, CLUB_TEXT_SIZE, in_full ? named->name : named->code);
    else if (club->kind == CLUB_WEDGE)
        text_format(out, CLUB_TEXT_SIZE, "%g%s", club->number / 10.0, in_full ? " Wedge" : "");
    else if (in_full)
        text_format(out, CLUB_TEXT_SIZE, "%d %s", club->number, numbered_kinds[club->kind].name);
    else
        text_format(out, CLUB_TEXT_SIZE, "%c%d", numbered_kinds[club->kind].name[0], club->number);
    return *club->label ? text_append(out, CLUB_TEXT_SIZE, " %s", club->label) : out;
}

char *golf_club_code(char out[static CLUB_TEXT_SIZE], const struct golf_club *club)
{
    return write_club(out, club, false);
}

char *golf_club_name(char out[static CLUB_TEXT_SIZE], const struct golf_club *club)
{
    return write_club(out, club, true);
}

/* Of a full swing: 0.75 for the label "3/4", and 1 for one that is no fraction. */
static double swing_share(const char *label)
{
    const bool is_fraction =
        isdigit((unsigned char)label[0]) && label[1] == '/' && label[2] > '0' && label[2] <= '9';
    return is_fraction ? (double)(label[0] - '0') / (label[2] - '0') : 1;
}

int golf_club_compare(const struct golf_club *a, const struct golf_club *b)
{
    if (a->kind != b->kind)
        return (int)a->kind - (int)b->kind;
    if (a->number != b->number)
        return a->number - b->number;
    if (a->letter != b->letter)
        return b->letter - a->letter;
    const double longer_by = swing_share(a->label) - swing_share(b->label);
    return longer_by == 0 ? strcasecmp(a->label, b->label) : longer_by > 0 ? -1 : 1;
}

bool golf_same_club(const struct golf_club *a, const struct golf_club *b)
{
    return golf_club_compare(a, b) == 0;
}

struct golf_club golf_club_unlabelled(struct golf_club club)
{
    club.label[0] = '\0';
    return club;
}
