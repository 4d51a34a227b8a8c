#include "src/base/nearest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum {
    LONGEST_WORD = 32,
    SHORTEST_PART = 3,
    PART_DISTANCE = 3 /* a part of a word comes after a slip of two letters */
};

static size_t smaller(size_t one, size_t other)
{
    return one < other ? one : other;
}

static bool is_same(char one, char other)
{
    return tolower((unsigned char)one) == tolower((unsigned char)other);
}

/* Letters added, left out, changed or swapped. */
static size_t slips_between(const char *one, const char *other)
{
    const size_t rows = strlen(one), columns = strlen(other);
    size_t slips[LONGEST_WORD + 1][LONGEST_WORD + 1] = {0};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t least = i + j;
            if (i > 0 && j > 0)
                least = smaller(smaller(slips[i - 1][j], slips[i][j - 1]) + 1,
                                slips[i - 1][j - 1] + !is_same(one[i - 1], other[j - 1]));
            if (i > 1 && j > 1 && is_same(one[i - 1], other[j - 2]) &&
                is_same(one[i - 2], other[j - 1]))
                least = smaller(least, slips[i - 2][j - 2] + 1);
            slips[i][j] = least;
        }
    }
    return slips[rows][columns];
}

void nearest_offer(struct nearest *nearest, const char *word)
{
    const size_t length = strlen(nearest->typed);
    if (!*word || length > LONGEST_WORD || strlen(word) > LONGEST_WORD)
        return;
    size_t distance = slips_between(nearest->typed, word);
    if (distance > (length > 4 ? 2U : 1U)) {
        if (length < SHORTEST_PART || !strcasestr(word, nearest->typed))
            return;
        distance = PART_DISTANCE;
    }
    if (!nearest->word || distance < nearest->distance) {
        nearest->word = word;
        nearest->distance = distance;
    }
}
