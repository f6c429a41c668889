#include "cmd/mbimport/format/fractint_settings.h"

#include "cmd/mbimport/location/keys.h"
#include "common/text/source.h"

#include <string.h>

/* The other keys of Fractint and Iterated Dynamics. None of them moves the view of a type that we
 * draw: they are for other types, colours, three dimensions, sound, files and hardware. */
#define OTHER_KEYS \
    "reset release float bfdigits mathtolerance periodicity perturbation* aspectdrift ismand " \
    "formula* function ifs* lfile lname julibrot* miim orbit* screencoords rseed iterincr " \
    "colors map recordcolors maxcolorres cycle* inside outside fillcolor logmap logmode ranges " \
    "decomp distest olddemmcolors biomorph finattract proximity nobof true* dither " \
    "3dmode ambient background brief bright coarse converge crop filltype fullcolor haze " \
    "interocular latitude light* longitude monitorwidth perspective preview radius randomize " \
    "ray rds* rotation roughness scalexyz showbox smoothing sphere stereo* targa_overlay " \
    "transparent usegrayscale waterline xyadjust xyshift " \
    "sound attack attenuate decay hertz polyphony scalemap srelease sustain volume wavetype " \
    "autokey* batch curdir debug* exit* fastrestore filename gif87a librarydirs make* " \
    "maxhistory maxlinelength minstack noninterlaced orgfrmdir overwrite parmfile save* tempdir " \
    "tweaklzw warn workdir adapter afi askvideo biospalette colorps comport epsf fpu halftone " \
    "linefeed pixelzoom plotstyle print* ramvideo rleps showdot showorbit text* tplus translate " \
    "vesadetect video viewwindows virtual"

/* NULL if the view does not depend on the key. */
static char **place_of(struct fractint_settings *settings, const char *key)
{
    const struct {
        const char *key;
        char **place;
    } places[] = {{"type", &settings->type},           {"corners", &settings->corners},
                  {"params", &settings->params},       {"center-mag", &settings->center_mag},
                  {"maxiter", &settings->maxiter},     {"invert", &settings->invert},
                  {"initorbit", &settings->initorbit}, {"passes", &settings->passes},
                  {"3d", &settings->three_d},          {"symmetry", &settings->symmetry},
                  {"bailout", &settings->bailout},     {"bailoutest", &settings->bailoutest},
                  {"potential", &settings->potential}};
    for (size_t i = 0; i < LENGTH(places); i++)
        if (!strcasecmp(key, places[i].key))
            return places[i].place;
    return NULL;
}

static void note_setting(struct fractint_settings *settings, const char *key, char *value,
                         struct location *location)
{
    char **place = place_of(settings, key);
    if (place)
        *place = value;
    else if (!is_among(key, OTHER_KEYS))
        warn_of_unknown(location, key);
    /* The last of these two holds. */
    if (is_among(key, "corners"))
        settings->center_mag = NULL;
}

bool fractint_settings_read(struct fractint_settings *settings, char *words,
                            struct location *location, struct fault *fault)
{
    *settings = (struct fractint_settings){0};
    const char *last_key = "";
    for (char *word; (word = next_word(&words));) {
        char *equals = strchr(word, '=');
        if (*word == '@') {
            settings->included = word;
        } else if (equals && equals != word) {
            *equals = '\0';
            note_setting(settings, word, equals + 1, location);
            last_key = word;
        } else if (is_among(word, "reset")) {
            last_key = word;
        } else if (place_of(settings, last_key) && is_piece_of_number(word)) {
            return FAIL(fault,
                        "'%.40s' after %s has no key; if a value is broken across lines, "
                        "end the first line with \\",
                        word, last_key);
        } else {
            warn_of_stray(location, word);
        }
    }
    return true;
}
