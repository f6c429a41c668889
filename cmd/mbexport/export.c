#include "cmd/mbexport/export.h"

#include "common/math/precise.h"
#include "common/view/exchange.h"

#include <math.h>

/* More than mbimport keeps of the span that it works out, so that the span comes back whole. */
enum { ZOOM_DIGITS = EXPORTED_SPAN_DIGITS + 4 };

char *zoom_text(const struct view *view)
{
    mpfr_t zoom;
    precise_init(zoom, view->span, precise_bits(ZOOM_DIGITS));
    mpfr_mul_ui(zoom, zoom, view->height, MPFR_RNDN);
    mpfr_d_div(zoom, UNZOOMED_HEIGHT * view->width, zoom, MPFR_RNDN);
    char *text = precise_text(zoom, ZOOM_DIGITS);
    mpfr_clear(zoom);
    return text;
}

double stretch_octaves(const struct view *view)
{
    return view_is_stretched(view) ? log2(view->stretch) : 0;
}
