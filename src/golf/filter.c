#include "src/golf/filter.h"

#include <string.h>

#include "src/base/alloc.h"
#include "src/base/text.h"

static bool is_alike(const struct golf_shot *a, const struct golf_shot *b)
{
    return a->mode == b->mode && a->is_imported == b->is_imported &&
           golf_same_club(&a->club, &b->club) && strcmp(a->player, b->player) == 0;
}

bool shot_filter_passes(struct shot_filter *filter, const struct golf_shot *shot)
{
    if (!*filter->words)
        return true;
    if (!filter->like || !is_alike(filter->like, shot))
        *filter = (struct shot_filter){.words = filter->words, .like = shot};
    const char *shape = golf_shape(shot);
    for (size_t i = 0; i < filter->count; i++)
        if (filter->answers[i].shape == shape)
            return filter->answers[i].passes;

    char name[CLUB_TEXT_SIZE], code[CLUB_TEXT_SIZE], words[GOLF_PLAYER_SIZE + 3 * CLUB_TEXT_SIZE];
    text_format(words, sizeof words, "%s %s %s %s", shot->player, golf_club_name(name, &shot->club),
                golf_club_code(code, &shot->club), shape);
    /* These count only as whole words, or a player called Ted would match every imported shot. */
    if (text_lists(filter->words, golf_mode_names[shot->mode]))
        text_append(words, sizeof words, " %s", golf_mode_names[shot->mode]);
    if (shot->is_imported && text_lists(filter->words, "imported"))
        text_append(words, sizeof words, " imported");
    const bool passes = text_matches(words, filter->words);
    if (filter->count < COUNT_OF(filter->answers)) {
        filter->answers[filter->count].shape = shape;
        filter->answers[filter->count++].passes = passes;
    }
    return passes;
}
