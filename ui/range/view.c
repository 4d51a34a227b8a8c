#include "ui/range/view.h"

const struct golf_shot *range_view_selected(const struct range_view *view)
{
    if (view->listed_count == 0)
        return NULL;
    return &range_shots(view->range)->items[view->listed[view->list.cursor]];
}
