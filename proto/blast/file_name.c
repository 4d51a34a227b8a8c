#include "proto/blast/file_name.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define NAMES_EPOCH_S INT64_C(473385600) /* 1985 */

enum {
    STEM_LENGTH = 8,
    RADIX = 36
};

/* Four digits end the stem, and two begin the extension. */
static int64_t time_in(const char *name)
{
    static const size_t places[] = {4, 5, 6, 7, 9, 10};
    int64_t time_s = 0;
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        const int digit = toupper((unsigned char)name[places[i]]);
        if (!isalnum(digit))
            return BLAST_NO_TIME;
        time_s = RADIX * time_s + (isdigit(digit) ? digit - '0' : digit - 'A' + 10);
    }
    return NAMES_EPOCH_S + time_s;
}

void event_take_file_name(struct blast_event *event, const char *name)
{
    const int letter = toupper((unsigned char)*name);
    if (letter < 'B' || letter > 'Z' || strspn(name + 1, "0123456789") < 3 ||
        strlen(name) < sizeof "M529LIY6.N00" - 1 || name[STEM_LENGTH] != '.' ||
        name[STEM_LENGTH + 3] != '0' || time_in(name) == BLAST_NO_TIME)
        return;
    if (!*event->serial) {
        const int number =
            (letter - 'B') * 1000 + (name[1] - '0') * 100 + (name[2] - '0') * 10 + name[3] - '0';
        snprintf(event->serial, sizeof event->serial, "BE%d", number);
        blast_remark(event->assumed, "The serial number is from the file's name.");
    }
    if (event->time_s == BLAST_NO_TIME) {
        event->time_s = time_in(name);
        blast_remark(event->assumed, "The time is from the file's name.");
    }
}
