#include "cmd/mbencode/format/encoders.h"

#include "common/base/die.h"

#include <string.h>

extern const struct encoder encoder_png, encoder_apng, encoder_ppm, encoder_jpeg, encoder_gif,
    encoder_mp4, encoder_webm;

static const struct encoder *const encoders[] = {
    &encoder_png,  &encoder_apng, &encoder_ppm, &encoder_mp4, &encoder_webm,
#ifdef HAVE_JPEG
    &encoder_jpeg,
#endif
#ifdef HAVE_GIF
    &encoder_gif,
#endif
};

const struct encoder *encoder_find(const char *name)
{
    for (size_t i = 0; i < LENGTH(encoders); i++)
        if (!strcmp(encoders[i]->name, name))
            return encoders[i];
    die("this build has no encoder for %s", name);
}
