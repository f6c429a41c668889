"""mbcolor's layers against what mbcolor(1) says of them, on fields made here."""
import numpy as np

from colors import lightness, to_linear
from streams import array_of, close, field, names, sh

WIDTH = 1000  # so that a sample is a thousandth of the width
PLAIN = {"mu": 50, "angle": 1, "distance": 500, "normal": 0, "stripe": 0.5, "trap": 0.4,
         "period": 0, "multiplier": 0}
GRAY = to_linear(np.array(0x80 / 255))
RAMP = np.linspace(0, 1, WIDTH)
NEAR_TO_FAR = np.geomspace(1e-3, 1e3, WIDTH)


def row(facts="limit=1000", **channels):
    values = {**PLAIN, **channels}
    return field(facts, **dict(zip(values, np.broadcast_arrays(*values.values(), RAMP))))


def light_of(options, **channels):
    """Linear light along a row, which is mid gray under the layers."""
    command = f"mbcolor -p '#808080,#808080' --depth 16 {options}"
    return to_linear(array_of(command, row(**channels))[0] / 65535)


def green_of(options, **channels):
    return light_of(options, **channels)[:, 1]


def looks():
    return names("mbcolor --look list")


def filaments():
    away = 2 * NEAR_TO_FAR / 3
    cover = 0.8 * (1 - away / np.hypot(1, away))
    got = light_of("--filaments 0.8 --filament-width 3 --filament-color red", distance=NEAR_TO_FAR)
    close(got, GRAY * (1 - cover[:, None]) + np.outer(cover, [1, 0, 0]), 2e-4)


def glow():
    got = light_of("--glow 1 --glow-width 0.1 --ground blue", distance=NEAR_TO_FAR ** 3)
    close(got[0], GRAY, 0.002)
    close(got[-1], [0, 0, 1], 0.002)
    assert (np.diff(got[:, 1]) <= 0).all()
    close(green_of("--glow 1 --glow-width 2", distance=NEAR_TO_FAR * 2),
          green_of("--glow 1 --glow-width 1", distance=NEAR_TO_FAR), 1e-4)
    clear = array_of("mbcolor --glow 1 --ground transparent", row(distance=NEAR_TO_FAR ** 3))[0]
    assert (clear[0, 3], clear[-1, 3]) == (255, 0)


def textures_follow_their_channels():
    for option, channel in ("--stripes", "stripe"), ("--traps", "trap"):
        weak, strong = (green_of(f"{option} {s}", **{channel: RAMP}) for s in (0.2, 1))
        assert (np.diff(strong) >= 0).all() and strong[0] < weak[0] < GRAY < weak[-1] < strong[-1]


def textures_fade_near_the_set():
    """There they are finer than the samples, and would be noise."""
    noise = np.random.default_rng(3).uniform(0, 1, WIDTH)
    for option in "--stripes", "--traps", "--ripples", "--cells", "--contours":
        near, far = (green_of(f"{option} 1", distance=distance, mu=50 + noise, stripe=noise,
                              trap=noise, angle=6 * noise - 3).std() for distance in (0.02, 20))
        assert near < 0.002 and far > 0.02, (option, near, far)


def narrow_panes_fade_sooner():
    angle = np.random.default_rng(5).uniform(-3, 3, WIDTH)
    usual, narrow = (green_of("--cells 1", facts=f"bailout={size}", distance=6, angle=angle).std()
                     for size in (256, 1e30))
    assert narrow < usual / 10


def contours_do_not_break_up():
    """In a small picture a slanting line has about as much ink in every row."""
    down, across = np.mgrid[:30, :100]
    mu = 50 + (across + down / 7) / 50
    got = array_of("mbcolor -p '#fff,#fff' --contours 1 --depth 16",
                   field(mu=mu, distance=np.full(mu.shape, 50 / np.log(2))))
    ink = (1 - to_linear(got[:, 5:55, 1] / 65535)).sum(1)
    assert ink.min() > 0.6 * ink.max() > 0


def rings_repeat_at_any_depth():
    """They go by the fraction of mu, which a float would lose."""
    for option in "--ripples", "--cells", "--contours":
        low, high = (green_of(f"{option} 1", mu=count + RAMP, distance=20) for count in (9, 3e9))
        assert np.ptp(low) > 0.1, option
        close(low, high, 0.002)


def cells_have_lead_where_the_angle_changes_sign():
    middle_of_ring = 50.5 - np.log2(np.log(256))
    got = green_of("--cells 1", mu=middle_of_ring, angle=np.pi * (2 * RAMP - 1), distance=30)
    assert got[[0, 500, -1]].max() < 0.01 and got[[250, 750]].min() > GRAY


def tint_moves_along_the_palette():
    options = "mbcolor -p '#f00,#00f' --cycle 100 --stripes 0.01 --tint "
    still, moved, back = (array_of(options + tint, row(stripe=RAMP))[0, [0, -1], 2]
                          for tint in ("0", "0.3", "-0.3"))
    assert moved[0] + 40 < still[0] < back[0] - 40 and back[1] + 40 < still[1] < moved[1] - 40


def light_falls_from_where_it_is_told():
    degrees = 360 * RAMP - 180
    for option in "--relief 1", "--shine 1":
        for told, wanted in ("", 135), ("--light 0", 0), ("--light 290", -70):
            got = green_of(f"{option} {told}", normal=np.radians(degrees), distance=100)
            close(degrees[got == got.max()].mean(), wanted, 1)
            assert got.max() > 1.5 * got.min()


def a_bump_turns_with_the_ridge():
    """The side of a pane is a fixed slope on the ridge. Turned once round, it goes by the lamp
    at a steady tilt, so its light is an even function of the angle from its brightest."""
    turn = 2 * np.pi * np.arange(WIDTH) / WIDTH
    got = green_of("--cells 1 --relief 1", mu=50.5 - np.log2(np.log(256)), angle=2.9,
                   normal=turn - np.pi, distance=100)
    harmonics = np.fft.rfft(got)[1:5]
    aligned = harmonics * np.exp(-1j * np.angle(harmonics[0]) * np.arange(1, 5))
    assert got.max() > 1.5 * got.min()
    close(aligned.imag / abs(harmonics[0]), 0, 0.005)


def ripples_are_lit_on_the_side_of_the_lamp():
    """Crests are the pale parts. The lamp is outwards, where mu is less, so it lights the side of
    a wave that rises with mu."""
    height, lit = (green_of("--ripples 0.3 " + more, mu=50 + RAMP)
                   for more in ("", "--relief 1 --light 0"))
    assert np.corrcoef(np.gradient(height), lit / height)[0, 1] > 0.9


def metal_keeps_its_colour():
    got = array_of("mbcolor -p '#800000,#800000' --metal 1", row(normal=6.28 * RAMP, distance=20))
    assert np.ptp(got[0, :, 0]) > 100 and not got[0, :, 1:].any()


def inside_by_multiplier():
    options = "--inside-method multiplier --inside-palette '#000,#fff' --interpolation linear"
    inside = {"mu": np.inf, "period": 3, "multiplier": RAMP}
    close(green_of(options, **inside), to_linear(1 - RAMP), 0.001)
    close(green_of(options + " --inside green --inside-strength 0.25", **inside)
          - 0.75 * green_of("--inside green", **inside), 0.25 * to_linear(1 - RAMP), 0.001)
    close(green_of(options, period=3, multiplier=RAMP), GRAY, 1e-4)


def inside_by_period():
    command = "mbcolor --inside-method period -p Gem --inside 123456"
    centres = array_of(command, row(mu=np.inf, period=np.arange(WIDTH)))[0]
    rims = array_of(command, row(mu=np.inf, period=np.arange(WIDTH), multiplier=1))[0]
    close([centres[0], *rims], [0x12, 0x34, 0x56], 0)
    for a, b in (1, 2), (2, 3), (1, 3), (2, 4), (3, 6), (4, 5):
        assert abs(centres[a] - centres[b]).max() > 30, (a, b)


def density_and_reverse():
    data = row("limit=1000 survey=10,20,30,40,50,60,70,80", mu=10 + 70 * RAMP)
    once, thrice, back = (
        array_of(f"mbcolor -p '#000,#fff' --interpolation linear --depth 16 {more}", data)
        / 65535 for more in ("", "--density 3", "--reverse"))
    close(thrice, 1 - abs(3 * once % 2 - 1), 1e-3)
    close(back, 1 - once, 1e-3)


def slow_gradients_show_no_steps():
    """Over three levels, the mean of a few pixels is the true level, where rounding is 0.5 off."""
    mu = np.tile(50 + 1.2 * RAMP, (8, 1))
    command = "mbcolor -p '#000,#fff' --interpolation linear --cycle 100 --filaments 0.001"
    error = array_of(command, row(mu=mu))[..., 0] - 2.55 * mu
    close(error.reshape(8, -1, 8).mean((0, 2)), 0, 0.1)


def flat_colours_stay_flat():
    """A colour that a level gives exactly is not dithered."""
    levels = np.tile(np.arange(256), (200, 1))
    close(array_of("mbcolor -m gray --inside-method period", field(
        mu=levels, period=0 * levels, multiplier=0 * levels))[..., 1], levels, 0)


def looks_show_no_bands():
    """A line far from the set crosses several counts, and a step there would stand out."""
    data = sh("mbcompute -x 1.1 -y 0.35 -r 1 -w 6000 -h 1 --channels all")
    assert len(np.unique(array_of("cat", data)["iter"])) > 2
    for look in looks():
        got = array_of(f"mbcolor --look {look} --depth 16 --cells 0 --contours 0", data)
        close(np.diff(got[0], 2, axis=0) / 257, 0, 1)


def wild_channels():
    """Whatever a channel holds, the set keeps its colour and the rest get the same each time."""
    wild = [np.nan, np.inf, -np.inf, 1e308, -1e308, 0, -1, 5e-324, 4e9, 1e19]
    mu, other = np.meshgrid(wild, wild)
    data = field("limit=9", **{**dict.fromkeys(PLAIN, other), "mu": mu})
    for look in looks():
        command = f"mbcolor --look {look} --inside 123456"
        assert sh(command, data) == sh(command, data), look
        close(array_of(command + " --inside-method flat", data)[:, :2], [0x12, 0x34, 0x56], 0)


def looks_are_vivid_and_unlike(*view):
    data = sh(f"mbcompute {' '.join(view)} -w 160 -s 2 --channels all")
    pictures = {look: array_of(f"mbcolor --look {look}", data) for look in looks()}
    assert len(pictures) >= 8
    for look, got in pictures.items():
        dark, light = np.percentile(lightness(got), [2, 98])
        assert light - dark > 0.3, (look, dark, light)
        for other in pictures.keys() - {look}:
            assert abs(got - pictures[other]).mean() > 10, (look, other)


def atlas_is_safe_for_the_colour_blind():
    """Its light falls steadily, also as Viénot, Brettel and Mollon say dichromats see it."""
    light = to_linear(array_of("mbcolor -p Chart --cycle 1 --depth 16", row(mu=RAMP))[0] / 65535)
    even = lightness(array_of("mbcolor -p Chart --cycle 1", row(mu=RAMP))[0])
    close(even, np.linspace(even[0], even[-1], WIDTH), 0.02)
    for red_and_green in [0.1124, 0.8876], [0.2928, 0.7072]:
        seen = 0.93 * light[:, :2] @ red_and_green + 0.07 * light[:, 2]
        assert (np.diff(seen[::20]) < 0).all()


def is_larger(small, large):
    before, after = (array_of(f"pngtopam {name} | pamtopam") for name in (small, large))
    height, width, _ = before.shape
    assert after.shape == (4 * height, 4 * width, 3)

    def blurred(levels):
        return to_linear(levels / 255).reshape(6, len(levels) // 6, 8, -1, 3).mean((1, 3))
    close(blurred(after), blurred(before), 0.04)
