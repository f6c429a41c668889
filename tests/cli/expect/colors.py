"""mbcolor against its formulas, on fields made here."""
import colorsys

import numpy as np
from PIL import ImageColor

from streams import array_of, close, field, frames, names, sh

MU = np.linspace(0.05, 99.95, 500)
RED, BLUE = np.array([255, 40, 0]), np.array([0, 80, 255])


def colored(options, data=None):
    with open("two", "w") as palette:
        palette.write("#ff2800\n#0050ff\n")
    return array_of("mbcolor " + options, data or field(mu=MU))


def between(weight):
    return np.outer(1 - weight, RED) + np.outer(weight, BLUE)


def to_linear(level):
    return np.where(level <= 0.04045, level / 12.92, ((level + 0.055) / 1.055) ** 2.4)


def to_srgb(light):
    return np.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055)


def lightness(levels):
    """Oklab's L, from Björn Ottosson's published matrices."""
    cones = to_linear(levels / 255) @ np.array([[0.4122214708, 0.2119034982, 0.0883024619],
                                                [0.5363325363, 0.6806995451, 0.2817188376],
                                                [0.0514459929, 0.1073969566, 0.6299787005]])
    return np.cbrt(cones) @ [0.2104542553, 0.7936177850, -0.0040720468]


def interpolation():
    t = MU / 100
    close(colored("-p two --cycle 100")[0], between((1 - np.cos(np.pi * t)) / 2), 0.75)
    close(colored("-p two --cycle 100 --interpolation linear")[0], between(t), 0.75)
    close(colored("-p two --cycle 100 --interpolation none")[0], between(np.round(t)), 0)
    close(colored("-p two --cycle 100 --interpolation linear --depth 16")[0], between(t) * 257, 2)


def blending():
    t, options = MU / 100, "-p two --cycle 100 --interpolation linear --blend "
    light = np.outer(1 - t, to_linear(RED / 255)) + np.outer(t, to_linear(BLUE / 255))
    close(colored(options + "linear")[0], 255 * to_srgb(light), 2)
    close(lightness(colored(options + "oklab")[0]),
          (1 - t) * lightness(RED) + t * lightness(BLUE), 0.004)


def cycles_back_and_forth():
    passes = MU / 20 + 0.25
    close(colored("-p two --cycle 20 --offset 0.25 --interpolation linear")[0],
          between(1 - abs(passes % 2 - 1)), 0.75)


def steps():
    close(colored("-p two --cycle 100 --step 5 --interpolation linear")[0],
          between(np.floor(MU / 20) / 4), 0.5)


def gray_ramp(data):
    """The place along the palette, in its first pass or folded back from its second."""
    return colored("-p '#000,#fff' --interpolation linear --depth 16", data)[0, :, 0] / 65535


def film_fit_has_no_direction():
    """A film that is played backwards shows the same frames, and so must get the same fit."""
    near, far = "3,4,5,6,8,12,20,60", "40,50,70,90,130,200,350,900"
    plain = field("survey=" + far, mu=np.geomspace(2, 2000, 500))
    inwards, outwards = (gray_ramp(plain.replace(b"P7\n", f"P7\n# surveys {order}\n".encode(), 1))
                         for order in (f"{near} {far}", f"{far} {near}"))
    close(inwards, outwards, 1e-3)
    assert abs(inwards - gray_ramp(plain)).max() > 0.1


def escape():
    count = np.floor(MU)
    close(colored("-m escape -p two --cycle 100 --interpolation linear",
                  field(mu=MU, iter=count))[0], between(count / 100), 0.75)


def binary():
    angle = np.sin(MU * 7)
    data = field(mu=MU, angle=angle)
    upper, lower = colored("-p Ember", data), colored("-p Tide", data)
    close(colored("-m binary -p Ember -P Tide", data),
          np.where(angle[:, None] < 0, lower, upper), 2)
    for name in names("mbcolor --list"):
        up, down = colored(f"-m binary -p {name}", field(mu=[MU, MU], angle=[MU, -MU]))
        assert abs(up - down).max(-1).min() > 20, name


def mask():
    got = colored("-m mask", field(mu=[3, np.inf, 900]))[0]
    assert list(got[:, 3]) == [0, 255, 0] and list(got[1]) == [0, 0, 0, 255]


def gray():
    got = colored("-m gray", field(mu=[*MU, np.inf]))[0]
    close(got[:-1], (255 * MU / MU.max())[:, None], 0.501)
    assert not got[-1].any()


def hue():
    for turn in 0, 200:
        wanted = [colorsys.hsv_to_rgb((1 - s + turn / 360) % 1, 1 - s, s) for s in MU / 100]
        close(colored(f"--hue {turn}", field("limit=100", mu=MU))[0], np.array(wanted) * 255, 0.6)


def hue_turns_a_palette():
    close(colored("-p two --hue 120"), np.roll(colored("-p two"), 1, -1), 1)


def histogram():
    mu = np.random.default_rng(1).permutation(np.geomspace(2, 900, 500))
    rank = (mu.argsort().argsort() + 0.5) / mu.size
    close(colored("-m histogram -p two --interpolation linear", field(mu=mu))[0], between(rank), 1)


def histogram_stays_in_one_pass():
    """Every rank is below 1, however near. A palette with a seam would show one that was not."""
    with open("table", "w") as file:
        file.write("# CYCLIC\n0 255/40/0 1 0/80/255\n")
    for highest in 1024 * (1 - 2.0 ** -np.arange(16, 22)):
        mu = np.append(np.zeros(2 ** 18), highest)
        close(colored("-m histogram -p table", field(mu=mu))[0, -1], BLUE, 1)


def distance():
    far = np.geomspace(1e-3, 1e3, 500)
    close(colored("-m distance -p two --interpolation linear", field(distance=far))[0],
          between(1 / (1 + np.sqrt(far))), 1)


def light():
    """A hill is bright on the side of the light and dark on the other, with any method."""
    row, col = np.mgrid[-20:21, -20:21]
    data = field("limit=100", mu=70 - np.hypot(row, col))
    for method in "smooth -p Mono", "gray", "hue":
        flat = colored(f"-m {method}", data).sum(-1)
        for degrees, (near, far) in {0: ((20, 35), (20, 5)), 90: ((5, 20), (35, 20))}.items():
            lit = colored(f"-m {method} --light {degrees}", data).sum(-1)
            assert lit[near] > flat[near] and lit[far] < flat[far], (method, degrees)


def samples_average_in_linear_light():
    mu = np.random.default_rng(2).uniform(1, 900, (9, 300))
    mu[mu > 800] = np.inf
    each = colored("--depth 16", field(mu=mu)) / 65535
    mean = to_linear(each).reshape(3, 3, 100, 3, 3).mean((1, 3))
    close(colored("", field("limit=1000 samples=3", mu=mu)), 255 * to_srgb(mean), 1.5)
    half = colored("-m mask", field("samples=2", mu=[[1, np.inf], [np.inf, 1]]))
    close(half[0, 0], [0, 0, 0, 127.5], 0.5)


def means_round_to_the_nearest_level():
    noise = np.random.default_rng(4).integers(0, 9, (2, 9920))
    levels = np.repeat(np.arange(248), 40) + noise
    mean = to_linear(levels / 255).reshape(2, -1, 2).mean((0, 2))
    close(colored("-m gray", field("samples=2", mu=levels))[0, :, 1], 255 * to_srgb(mean), 0.502)


def wild_values():
    """NaN is drawn as the set; the rest get some colour, the same each time."""
    wild = [np.nan, np.inf, -np.inf, 1e308, -1e308, 0, -1, 5e-324, 4e9, 1e19]
    mu, other = np.meshgrid(wild, wild)
    for facts in "limit=9", "limit=9 samples=2 survey=5,5,5,5,5,5,5,5":
        data = field(facts, mu=mu, iter=other, angle=other, distance=other, unknown=other)
        for method in names("mbcolor -m list"):
            for more in "", "--light 30 --cycle 0.001 --depth 16":
                options = f"-m {method} {more} --inside 123456"
                assert (colored(options, data) == colored(options, data)).all()
    got = colored("--inside 123456", field(mu=wild))[0]
    assert (got[:2] == [0x12, 0x34, 0x56]).all() and (got[2:] != got[0]).any(-1).all()


def default_is_neither_flat_nor_noise(*view):
    got = array_of(f"mbcompute -w 400 {' '.join(view)} | mbcolor")
    _, counts = np.unique((got // 8) @ [1, 32, 1024], return_counts=True)
    assert len(counts) > 60 and counts.max() < 0.5 * counts.sum()
    assert np.median(abs(np.diff(got, axis=1)).max(-1)) < 12


def palettes_keep_their_word():
    def ramp(name):
        return colored(f"-p {name} --cycle 100")[0]
    for name in "Dusk", "Beacon":
        light = lightness(ramp(name))
        close(light, np.linspace(light[0], light[-1], light.size), 0.01)
    for name in "Tide", "Wheel":
        close(ramp(name)[0], ramp(name)[-1], 2)


def zoom_is_steady():
    """A given mu gets a colour between those of the frames around, and the set stays put."""
    zoom = "mbseq -n 120 -w 64 --to '-x -0.743643887 -y 0.131825904 -r 1e-3' | mbcompute --views -"
    fields = list(frames(sh(zoom)))
    close([np.isinf(got["mu"]).mean() for _, got in fields],
          [np.isinf(got["mu"]).mean() for _, got in frames(sh(zoom + " -i 500000"))], 0.004)
    data = b""
    for i in range(1, len(fields) - 1):
        mu = fields[i][1]["mu"]
        for header, _ in fields[i - 1:i + 2]:
            data += field(f"survey={header['survey']}", mu=mu[np.isfinite(mu)])
    levels = [got for _, got in frames(sh("mbcolor -p Mono", data))]
    assert len(levels) == 3 * 118
    for before, now, after in zip(levels[::3], levels[1::3], levels[2::3]):
        close(abs(now - (before + after) / 2).mean(), 0, 255 * 0.02)


def css_names():
    """Pillow has its own table of them."""
    for name in list(ImageColor.colormap):
        got = colored(f"--inside {name.title()}", field(mu=[np.inf]))[0, 0]
        assert tuple(got) == ImageColor.getrgb(name), name


def published_palettes():
    """The colours are read from the tables of Matplotlib 3.6, at places between our stops."""
    places = [0.01, 0.2, 0.4, 0.6, 0.8, 0.99]
    tables = {
        "Viridis": "450458 414487 2a788e 22a884 7ad151 f7e620",
        "Magma": "010107 3b0f70 8c2981 de4968 fe9f6d fcf8ba",
        "Inferno": "010107 420a68 932667 dd513a fca50a f8fc9b",
        "MplPlasma": "15078a 6a00a8 b12a90 e16462 fca636 f1f426",
        "Twilight": "dfd9e1 6d90c0 541e7d 63194b c0745d e1d8de",
        "Turbo": "341a4e 3e9bfe 46f884 e1dd37 f05b12 830702",
    }
    for name, colors in tables.items():
        close(colored(f"-p {name} --cycle 1", field(mu=places))[0],
              [list(bytes.fromhex(color)) for color in colors.split()], 2)
    close(colored("-p twilight --cycle 1", field(mu=[1.2])),
          colored("-p twilight --cycle 1", field(mu=[0.2])), 0)


def gmt_tables():
    """The levels are those that grdimage of GMT 6.6 draws, but for transparency."""
    def gives(table, levels):
        with open("table", "w") as file:
            file.write(table + "\n")
        close(colored("-p table --cycle 1", field(mu=[0.25, 0.5, 0.75]))[0], levels, 1)

    through_purple = [(191, 0, 64), (128, 0, 128), (64, 0, 191)]
    through_green = [(255, 255, 0), (0, 255, 0), (0, 255, 255)]
    gives("0 #ff0000 4 #0000ff", through_purple)
    gives("0 0-1-1 4 240-1-1", through_purple)
    gives("# COLOR_MODEL = HSV\n0 0 1 1 4 240 1 1", through_purple)
    gives("# COLOR_MODEL = +HSV\n0 0 1 1 4 240 1 1", through_green)
    gives("# COLOR_MODEL = hsv\n0 red 4 0/0/255", through_green)
    gives("# COLOR_MODEL = hsv\n0 350-1-1 4 10-1-1", [(106, 0, 255), (0, 255, 255), (106, 255, 0)])
    gives("0 green 4 gray", [(48, 239, 48), (95, 222, 95), (142, 206, 142)])
    gives("0 maroon 4 purple", [(172, 44, 132), (168, 40, 168), (164, 36, 204)])
    gives("0 gray50 4 gray90", [[152], [178], [204]])
    gives("0 0 4 255\nN 128", [[64], [128], [191]])
    gives("0 red 4 -", [255, 0, 0])
    gives("0 red 1.5 red\n1.5 blue 4 blue", [(255, 0, 0), (0, 0, 255), (0, 0, 255)])
    gives("sea 0/0/255 ;The sea\n\\N red\nice 200", [(0, 0, 255), (255, 0, 0), (200, 200, 200)])
    gives("0 red@100 4 red", [(255, 0, 0, alpha) for alpha in (64, 128, 191)])


def gmt_cycle():
    with open("table", "w") as file:
        file.write("# CYCLIC\n0 255/40/0 1 0/80/255\n")
    close(colored("-p table --cycle 100", field(mu=100 + MU))[0], between(MU / 100), 0.75)


def aseprite_alpha(path):
    t = MU / 100
    close(colored(f"-p {path} --cycle 100 --interpolation linear")[0],
          255 * np.array([1 - t, 0 * t, t, t]).T, 1)


def follow_long_counts():
    """Colours depend on how far a count lies above the survey's, at any size of count."""
    def colors(least, unit):
        ranks = ",".join(f"{least + unit * k:.0f}" for k in (1, 2, 4, 8, 16, 32, 64, 128))
        counts = least + unit * np.geomspace(1, 128, 200).round()
        return array_of("mbcolor", field(f"limit=1000000000000000 survey={ranks}", mu=counts))
    for unit in 1e3, 1e12:
        assert len(np.unique(colors(6e14, unit)[0], axis=0)) > 60
