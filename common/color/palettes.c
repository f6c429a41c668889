#include "common/color/palettes.h"

#include "common/base/macros.h"

#include <strings.h>
#include <sys/stat.h>

#define COLORS(...) \
    .count = LENGTH(((uint32_t[]){__VA_ARGS__})), .rgb = (const uint32_t[]) \
    { \
        __VA_ARGS__ \
    }
#define AT(...) \
    .positions = (const double[]) \
    { \
        __VA_ARGS__ \
    }

const struct named_palette named_palettes[] = {
    /* The colours of these seven are from gobrot: copyright (c) 2016 Endre Simo, MIT licence. */
    {.name = "AfternoonBlue",
     .character = "pale teal to navy",
     COLORS(0x93d2ca, 0x6c98b8, 0x386885, 0x174f72, 0x082a4f),
     AT(0, 0.2, 0.5, 0.8, 1)},
    {.name = "SummerBeach",
     .character = "sand, orange and sea",
     COLORS(0xfff094, 0xffb72d, 0xff8d00, 0x2d69ae, 0x1e2c60),
     AT(0, 0.3, 0.6, 0.8, 1)},
    {.name = "Biochimist",
     .character = "greens",
     COLORS(0x519925, 0x50a61c, 0x4bb80b, 0x4dcd00, 0x53df00),
     .pace = EASED},
    {.name = "Fiesta",
     .character = "blue, lime and red",
     COLORS(0x0367a6, 0x04adbf, 0x93a603, 0xe5ce1b, 0xc83f2a),
     .pace = EASED},
    {.name = "Hippi",
     .character = "dark to light through all hues",
     COLORS(0x00040f, 0x032628, 0x073e1e, 0x185508, 0x5f6e0f, 0x845019, 0x9b3022, 0xb4922f,
            0x94ca3d, 0x4fd551, 0x66ffb3, 0x82c9e5, 0x9da3eb, 0xd7b5f3, 0xfdd6f6, 0xfff0f2),
     .pace = EASED},
    {.name = "Vivid",
     .character = "green, crimson and amber",
     COLORS(0x023b2b, 0x363448, 0x048b64, 0x816a6e, 0x8d5e67, 0x985260, 0xa44659, 0xd3173d,
            0xe10834, 0xde1730, 0xdc262d, 0xd9362a, 0xd74527, 0xd55524, 0xd26421, 0xd0741e,
            0xce831b, 0xcb9218, 0xc9a215, 0x110312, 0x330835, 0xf5caf7),
     .pace = EASED},
    {.name = "Plan9",
     .character = "256 jumping colours",
     COLORS(
         0x000000, 0x000044, 0x000088, 0x0000cc, 0x004400, 0x004444, 0x004488, 0x0044cc, 0x008800,
         0x008844, 0x008888, 0x0088cc, 0x00cc00, 0x00cc44, 0x00cc88, 0x00cccc, 0x00dddd, 0x111111,
         0x000055, 0x000099, 0x0000dd, 0x005500, 0x005555, 0x004c99, 0x0049dd, 0x009900, 0x00994c,
         0x009999, 0x0093dd, 0x00dd00, 0x00dd49, 0x00dd93, 0x00ee9e, 0x00eeee, 0x222222, 0x000066,
         0x0000aa, 0x0000ee, 0x006600, 0x006666, 0x0055aa, 0x004fee, 0x00aa00, 0x00aa55, 0x00aaaa,
         0x009eee, 0x00ee00, 0x00ee4f, 0x00ff55, 0x00ffaa, 0x00ffff, 0x333333, 0x000077, 0x0000bb,
         0x0000ff, 0x007700, 0x007777, 0x005dbb, 0x0055ff, 0x00bb00, 0x00bb5d, 0x00bbbb, 0x00aaff,
         0x00ff00, 0x440044, 0x440088, 0x4400cc, 0x444400, 0x444444, 0x444488, 0x4444cc, 0x448800,
         0x448844, 0x448888, 0x4488cc, 0x44cc00, 0x44cc44, 0x44cc88, 0x44cccc, 0x440000, 0x550000,
         0x550055, 0x4c0099, 0x4900dd, 0x555500, 0x555555, 0x4c4c99, 0x4949dd, 0x4c9900, 0x4c994c,
         0x4c9999, 0x4993dd, 0x49dd00, 0x49dd49, 0x49dd93, 0x49dddd, 0x4feeee, 0x660000, 0x660066,
         0x5500aa, 0x4f00ee, 0x666600, 0x666666, 0x5555aa, 0x4f4fee, 0x55aa00, 0x55aa55, 0x55aaaa,
         0x4f9eee, 0x4fee00, 0x4fee4f, 0x4fee9e, 0x55ffaa, 0x55ffff, 0x770000, 0x770077, 0x5d00bb,
         0x5500ff, 0x777700, 0x777777, 0x5d5dbb, 0x5555ff, 0x5dbb00, 0x5dbb5d, 0x5dbbbb, 0x55aaff,
         0x55ff00, 0x55ff55, 0x880088, 0x8800cc, 0x884400, 0x884444, 0x884488, 0x8844cc, 0x888800,
         0x888844, 0x888888, 0x8888cc, 0x88cc00, 0x88cc44, 0x88cc88, 0x88cccc, 0x880000, 0x880044,
         0x99004c, 0x990099, 0x9300dd, 0x994c00, 0x994c4c, 0x994c99, 0x9349dd, 0x999900, 0x99994c,
         0x999999, 0x9393dd, 0x93dd00, 0x93dd49, 0x93dd93, 0x93dddd, 0x990000, 0xaa0000, 0xaa0055,
         0xaa00aa, 0x9e00ee, 0xaa5500, 0xaa5555, 0xaa55aa, 0x9e4fee, 0xaaaa00, 0xaaaa55, 0xaaaaaa,
         0x9e9eee, 0x9eee00, 0x9eee4f, 0x9eee9e, 0x9eeeee, 0xaaffff, 0xbb0000, 0xbb005d, 0xbb00bb,
         0xaa00ff, 0xbb5d00, 0xbb5d5d, 0xbb5dbb, 0xaa55ff, 0xbbbb00, 0xbbbb5d, 0xbbbbbb, 0xaaaaff,
         0xaaff00, 0xaaff55, 0xaaffaa, 0xcc00cc, 0xcc4400, 0xcc4444, 0xcc4488, 0xcc44cc, 0xcc8800,
         0xcc8844, 0xcc8888, 0xcc88cc, 0xcccc00, 0xcccc44, 0xcccc88, 0xcccccc, 0xcc0000, 0xcc0044,
         0xcc0088, 0xdd0093, 0xdd00dd, 0xdd4900, 0xdd4949, 0xdd4993, 0xdd49dd, 0xdd9300, 0xdd9349,
         0xdd9393, 0xdd93dd, 0xdddd00, 0xdddd49, 0xdddd93, 0xdddddd, 0xdd0000, 0xdd0049, 0xee004f,
         0xee009e, 0xee00ee, 0xee4f00, 0xee4f4f, 0xee4f9e, 0xee4fee, 0xee9e00, 0xee9e4f, 0xee9e9e,
         0xee9eee, 0xeeee00, 0xeeee4f, 0xeeee9e, 0xeeeeee, 0xee0000, 0xff0000, 0xff0055, 0xff00aa,
         0xff00ff, 0xff5500, 0xff5555, 0xff55aa, 0xff55ff, 0xffaa00, 0xffaa55, 0xffaaaa, 0xffaaff,
         0xffff00, 0xffff55, 0xffffaa, 0xffffff),
     .pace = EASED},

    {.name = "Ember",
     .character = "black through red to white heat",
     COLORS(0x050208, 0x2c0a2a, 0x7a1430, 0xcc3a1c, 0xf5861c, 0xfdd05c, 0xfffbe8),
     .pace = STEADY},
    {.name = "Glacier",
     .character = "night blue to ice",
     COLORS(0x030616, 0x0b2350, 0x15559a, 0x2f9ac8, 0x8fdce6, 0xf4fdff),
     .pace = STEADY},
    {.name = "Tide",
     .character = "cyclic: blue, foam and gold",
     COLORS(0x06102e, 0x14488c, 0x4aa8d8, 0xeef6f0, 0xf7bc3c, 0xb4501a, 0x3a1226, 0x06102e),
     .pace = EASED},
    {.name = "Wheel",
     .character = "cyclic: all hues, equally light",
     COLORS(0xed8b8b, 0xe79363, 0xd2a249, 0xafb151, 0x81bd74, 0x4bc39f, 0x24c1c9, 0x4ab8e8,
            0x7eabf6, 0xaa9df1, 0xcc91da, 0xe38ab5, 0xed8b8b),
     .pace = STEADY},
    /* In these two, lightness in Oklab rises by equal steps. Beacon has only blues and yellows. */
    {.name = "Dusk",
     .character = "perceptually even",
     COLORS(0x05061d, 0x160f3a, 0x301754, 0x4e1f68, 0x702773, 0x923377, 0xb24474, 0xcd5b6e,
            0xe1776b, 0xed9771, 0xf3b785, 0xf6d6a5, 0xfcf2cd),
     .pace = STEADY},
    {.name = "Beacon",
     .character = "safe for colour-blind eyes",
     COLORS(0x020b26, 0x022053, 0x073b7a, 0x265b8d, 0x647788, 0xa29168, 0xd0ad48, 0xebd15a,
            0xf9f4c6),
     .pace = STEADY},
    {.name = "Mono", .character = "black to white", COLORS(0x000000, 0xffffff), .pace = STEADY},

    /* The palettes of the looks. Most of a view falls in the first third, so none starts black. */
    {.name = "Canyon",
     .character = "sage, sand and terracotta",
     COLORS(0x3a7880, 0x84b8ac, 0xf0e4c0, 0xf0ac58, 0xd05c30, 0x8c3044, 0x50488c, 0xc8c0e0),
     .pace = EASED},
    {.name = "Royal",
     .character = "blue, ivory, gold and crimson",
     COLORS(0x101450, 0x2840a8, 0x8898e8, 0xfff0e0, 0xffb848, 0xd04858, 0x602878, 0x3058b0),
     .pace = EASED},
    {.name = "Wash",
     .character = "indigo, teal, ochre and vermilion",
     COLORS(0xa0b8c8, 0x4878a8, 0x50a098, 0xf0c050, 0xf05020, 0xa01830, 0x304880),
     .pace = EASED},
    {.name = "Plasma",
     .character = "electric blue, magenta and amber",
     COLORS(0x0c0840, 0x2810b0, 0x1858ff, 0x10c0ff, 0x9040ff, 0xff3090, 0xffb050, 0xfff8e0),
     .pace = EASED},
    {.name = "Gilt",
     .character = "steel, gold and copper",
     COLORS(0x203044, 0x566a84, 0xd09040, 0xffe490, 0xe09028, 0xa03818, 0xe8ecf0, 0x6088b8),
     .pace = EASED},
    {.name = "Cathedral",
     .character = "cobalt, amber and ruby",
     COLORS(0x2040c0, 0x2088e0, 0x40d0b8, 0xffe880, 0xffa020, 0xe82838, 0x9838b8, 0x3058d8),
     .pace = EASED},
    {.name = "Flame",
     .character = "maroon, orange, yellow and violet",
     COLORS(0x280408, 0x801010, 0xe03c0c, 0xff8414, 0xffcc58, 0xf86018, 0xa81838, 0x482068),
     .pace = EASED},
    {.name = "Lagoon",
     .character = "deep water, foam and coral",
     COLORS(0x08386c, 0x0c78a8, 0x38c8c8, 0xe0fff0, 0xffd888, 0xf87048, 0x983868),
     .pace = EASED},
    {.name = "Velvet",
     .character = "dark green, gold and wine",
     COLORS(0x062820, 0x085040, 0xe0a830, 0xffe488, 0xe08818, 0xa01020, 0x301860, 0x40a0ff),
     .pace = EASED},
    {.name = "Gem",
     .character = "amber, ruby, sapphire and emerald",
     COLORS(0xff9820, 0xf02848, 0xc030c0, 0x5840f0, 0x2088ff, 0x20e0d8, 0x30d070),
     .pace = EASED},
    {.name = "Delft",
     .character = "white, cobalt and gold",
     COLORS(0xd0dcf4, 0xf8f8fc, 0xa0c0f4, 0x3060d0, 0xb0ccfc, 0xfff8e8, 0xf0b028, 0xc03818),
     .pace = EASED},
    {.name = "Nacre",
     .character = "cyclic: mother of pearl",
     COLORS(0x484068, 0x90a0d0, 0xa8f0e0, 0xfff8d8, 0xffb8c8, 0xb890e0, 0x484068),
     .pace = EASED},
    {.name = "Chart",
     .character = "even, and safe for colour-blind eyes",
     COLORS(0xfef9e6, 0xf1d99a, 0xa1c6c8, 0x60adce, 0x3a8dc8, 0x276cba, 0x214e9e, 0x1d337a,
            0x161e4f),
     .pace = STEADY},

    /* Each of these six is a fit to a published table, and stays within 2 levels in 255 of it.
     * mbpalette(5) has the full credits.
     * - Viridis, Magma, Inferno and MplPlasma: Nathaniel J. Smith, Stefan van der Walt and Eric
     *   Firing, CC0.
     * - Twilight: Bastian Bechtold. Copyright (c) 2012- Matplotlib Development Team; All Rights
     *   Reserved. Matplotlib's licence.
     * - Turbo: Anton Mikhailov. Copyright 2019 Google LLC, Apache License 2.0. */
    {.name = "Viridis",
     .character = "even: purple, teal and yellow",
     COLORS(0x440154, 0x471164, 0x481f71, 0x472d7b, 0x443a83, 0x404688, 0x3b528b, 0x355d8d,
            0x31688e, 0x2c728e, 0x287c8e, 0x24868e, 0x21908d, 0x1e9a8a, 0x20a486, 0x27ae80,
            0x35b779, 0x47c06f, 0x5cc963, 0x75d054, 0x8fd744, 0xabdc32, 0xc7e01f, 0xe3e417,
            0xfde725),
     .pace = STEADY,
     .yields_to_file = true},
    {.name = "Magma",
     .character = "even: black, purple, coral and cream",
     COLORS(0x000004, 0x090721, 0x1c1246, 0x360f6c, 0x50117d, 0x691c80, 0x822682, 0x9c2e7f,
            0xb6377a, 0xd04070, 0xe65063, 0xf5695b, 0xfc8760, 0xfea570, 0xfec387, 0xfde0a1,
            0xfcfdbf),
     .pace = STEADY,
     .yields_to_file = true},
    {.name = "Inferno",
     .character = "even: black, purple, orange and yellow",
     COLORS(0x000004, 0x050417, 0x110a31, 0x210c4a, 0x33095f, 0x450a6a, 0x57106d, 0x68166f,
            0x781c6d, 0x89226a, 0x9a2865, 0xab2f5e, 0xbb3755, 0xca404a, 0xd84b3f, 0xe45932,
            0xed6925, 0xf57a18, 0xf98d08, 0xfca007, 0xfcb519, 0xf9ca32, 0xf5df51, 0xf0f17b,
            0xfcffa4),
     .pace = STEADY,
     .yields_to_file = true},
    {.name = "MplPlasma",
     .character = "Matplotlib's plasma: blue, pink and yellow",
     COLORS(0x0d0887, 0x1f068e, 0x2b0594, 0x370499, 0x42049d, 0x4c02a1, 0x5601a4, 0x6101a6,
            0x6a00a8, 0x7401a8, 0x7e03a8, 0x8707a6, 0x900ea3, 0x9915a0, 0xa11c9b, 0xa92396,
            0xb12a90, 0xb8318a, 0xbf3984, 0xc5407e, 0xcb4778, 0xd14e72, 0xd6556d, 0xdc5d67,
            0xe16462, 0xe66c5c, 0xea7357, 0xee7b51, 0xf2834c, 0xf58c46, 0xf89441, 0xfa9d3b,
            0xfca636, 0xfdb031, 0xfeb92c, 0xfdc328, 0xfcce25, 0xfad825, 0xf7e324, 0xf4ee29,
            0xf0f921),
     .pace = STEADY,
     .yields_to_file = true},
    {.name = "Twilight",
     .character = "cyclic: white, blue, black and red",
     COLORS(0xe2d9e2, 0xd2d6db, 0xb2c6ce, 0x93b5c6, 0x7ba1c2, 0x6a8cbf, 0x6176ba, 0x5f5db3,
            0x5e44a6, 0x5a2a90, 0x4e176f, 0x3c104b, 0x2f1336, 0x3e113c, 0x581648, 0x741d4f,
            0x8e2b50, 0xa23f4f, 0xb25652, 0xbe6f5a, 0xc6896c, 0xcca387, 0xd3bbab, 0xddd1cf,
            0xe2d9e2),
     .pace = STEADY,
     .yields_to_file = true},
    {.name = "Turbo",
     .character = "a smooth rainbow, dark at both ends",
     COLORS(0x30123b, 0x3c3185, 0x444fbc, 0x466be4, 0x4786fc, 0x3ca1fe, 0x29bbed, 0x19d3d1,
            0x19e5b7, 0x30f299, 0x56fb75, 0x81ff53, 0xa3fd3b, 0xbff433, 0xd8e536, 0xeed03a,
            0xfaba39, 0xffa02f, 0xfc8022, 0xf36014, 0xe5460a, 0xd23005, 0xba1e02, 0x9d1001,
            0x7a0403),
     .pace = STEADY,
     .yields_to_file = true},
    {0},
};

/* What other programs call the palettes that we have under another name. */
static const struct {
    const char *word, *name;
} synonyms[] = {{"rainbow", "Wheel"}, {"grayscale", "Mono"}, {"greyscale", "Mono"}};

static const struct named_palette *listed_as(const char *name)
{
    for (const struct named_palette *named = named_palettes; named->name; named++)
        if (!strcasecmp(named->name, name))
            return named;
    return NULL;
}

/* A folder does not count: one named after a palette is likely to hold pictures made with it. */
static bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

const struct named_palette *named_palette_find(const char *name)
{
    for (size_t i = 0; i < LENGTH(synonyms); i++)
        if (!strcasecmp(synonyms[i].word, name))
            return is_file(name) ? NULL : listed_as(synonyms[i].name);
    const struct named_palette *named = listed_as(name);
    return named && named->yields_to_file && is_file(name) ? NULL : named;
}

struct hint named_palette_hint(const char *typed)
{
    struct nearest nearest = {.typed = typed};
    for (const struct named_palette *named = named_palettes; named->name; named++)
        nearest_offer(&nearest, named->name);
    for (size_t i = 0; i < LENGTH(synonyms); i++)
        nearest_offer(&nearest, synonyms[i].word);
    return nearest_hint(&nearest);
}
