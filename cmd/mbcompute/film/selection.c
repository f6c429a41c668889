#include "cmd/mbcompute/film/selection.h"

#include "common/base/macros.h"
#include "common/view/between.h"

#include <string.h>

void selection_add(struct selection *selection, const struct view *view)
{
    if (!selection->seen || view_octaves(&selection->narrowest, view) > 0)
        view_replace(&selection->narrowest, view);
    selection->zooms |= selection->seen && strcmp(view->span, selection->last.span) != 0;
    selection->automatic |= !view->limit;
    selection->largest_limit = MAX(selection->largest_limit, view->limit);
    view_replace(&selection->last, view);
    if (selection->seen++ % (UINT64_C(1) << selection->halvings))
        return;
    selection->view[selection->count++] = view_copy(view);
    if (selection->count < MAX_SURVEYS)
        return;
    selection->count /= 2;
    selection->halvings++;
    for (size_t i = 0; i < selection->count; i++) {
        view_free(&selection->view[2 * i + 1]);
        selection->view[i] = selection->view[2 * i];
    }
}

void selection_free(struct selection *selection)
{
    while (selection->count)
        view_free(&selection->view[--selection->count]);
    view_free(&selection->last);
    view_free(&selection->narrowest);
}
