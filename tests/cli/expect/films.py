"""Films against the mathematics, and against frames that are computed one by one."""
import shlex
from decimal import Decimal, getcontext

import numpy as np

from streams import close, frames, picture, sh

getcontext().prec = 1200


def views(film):
    """Each line of mbseq as a dictionary."""
    lines = [shlex.split(line) for line in sh("mbseq " + film).decode().splitlines()]
    return [dict(zip(words[::2], words[1::2])) for words in lines]


def on_plane(view, screen):
    """The offsets from the centre, in spans, by the formula of mbview(5)."""
    factor, degrees = map(float, view.get("--stretch", "1,0").split(","))
    along = np.exp(1j * np.radians(degrees))
    point = (screen.conj() if view.get("--axis") == "down" else screen) / along
    point = (point.real * factor + 1j * point.imag / factor) * along
    return point * np.exp(1j * np.radians(float(view.get("--rotate", 0))))


def cells(view):
    width, height = int(view["-w"]), int(view["-h"])
    return np.meshgrid((np.arange(width) + 0.5) / width, (np.arange(height) + 0.5) / height)


def spirals(view, offsets):
    """A smooth picture on the plane, with detail at every scale. Its blue is flat."""
    octaves = np.log2(abs(offsets)) + float(Decimal(view["-r"]).ln() / Decimal(2).ln())
    angle = np.angle(offsets)
    return np.dstack([150 + 80 * np.sin(angle + 2 * octaves),
                      150 + 80 * np.cos(2 * angle - 1.3 * octaves), np.full(angle.shape, 77)])


def frames_show_the_plane(film):
    """Strips are painted here, so any seam, hole, shift or jump is mbzoom's."""
    strips, painted = views("--strips " + film), b""
    for strip in strips:
        turns, depth = cells(strip)
        screen = 0.5 * 2 ** -depth * np.exp(-2j * np.pi * turns)
        painted += picture(spirals(strip, on_plane(strip, screen)).round())

    wanted, made = views(film), list(frames(sh("mbzoom " + film, painted)))
    assert len(made) == len(wanted)
    for view, (_, frame) in zip(wanted, made):
        across, down = cells(view)
        height, width = across.shape
        x, y = ((Decimal(view[k]) - Decimal(strips[0][k])) / Decimal(view["-r"])
                for k in ("-x", "-y"))
        offsets = on_plane(view, across - 0.5 + 1j * (0.5 - down) * height / width)
        offsets += complex(x, y) + 1e-12
        error, pixels = frame - spirals(view, offsets), abs(offsets) * width
        close(error[pixels > 12], 0, 2)
        close(error[pixels > 3], 0, 14)
        close(error[pixels > 1], 0, 50)
        close(frame[..., 2], 77, 0)


def detail_is_averaged_in_linear_light(film):
    """Alternate columns of black and white are half of white's light, which is level 188."""
    painted = b"".join(picture(np.indices(cells(strip)[0].shape)[1][..., None] % 2 * 255)
                       for strip in views("--strips " + film))
    (_, first), *_ = frames(sh("mbzoom " + film, painted))
    height, width, _ = first.shape
    close(first[height // 2 - 6:height // 2 + 6, width // 2 - 6:width // 2 + 6], 188, 1)


def drawn(command):
    return np.array([levels for _, levels in frames(sh(command))], float)


def from_strips(film, colors="", channels="mu"):
    return drawn(f"mbseq --strips {film} | mbcompute --views - --channels {channels} | "
                 f"mbcolor {colors} | mbzoom")


def one_by_one(film, options, colors="", channels="mu"):
    return drawn(f"mbseq {film} | mbcompute --views - {options} --channels {channels} | "
                 f"mbcolor {colors}")


def rms(errors):
    return np.sqrt((errors ** 2).mean())


def strips_beat_one_sample(film, channels, *colorings):
    """In each frame as a whole, and in the middles of all the frames. A colouring is a line."""
    compute = f"mbcompute --views - --steady --channels {channels}"
    sh(f"mbseq --strips {film} | {compute} >strips; mbseq {film} >views;"
       f"{compute} <views >plain; {compute} -s 4 <views >best")
    assert colorings and all(colorings)
    for colors in "\n".join(colorings).splitlines():
        best = drawn(f"mbcolor {colors} best")
        plain = drawn(f"mbcolor {colors} plain") - best
        ours = drawn(f"mbcolor {colors} strips | mbzoom") - best
        for number, (a, b) in enumerate(zip(ours, plain, strict=True)):
            assert rms(a) < rms(b) or not a.any(), (colors, number, rms(a), rms(b))
        row, col = ours.shape[1] // 2, ours.shape[2] // 2
        middle = np.s_[:, row - 8:row + 8, col - 8:col + 8]
        assert rms(ours[middle]) < rms(plain[middle]), (colors, rms(ours[middle]))


def widths_and_light_hold_still(film):
    """Ring by ring from the middle, the pictures hold as much light as those drawn one by one."""
    sh("echo cccccc >gray")
    for colors in ("--filaments 1 --filament-width 12", "--relief 1", "--light 200"):
        options = "-p ./gray " + colors, "mu,distance,normal"
        ours, best = from_strips(film, *options), one_by_one(film, "--steady -s 3", *options)
        rows, cols = np.indices(ours.shape[1:3])
        radius = np.hypot(rows - rows.mean(), cols - cols.mean())
        for outer in 6, 12, 24, 48, 96:
            ring = (radius > outer / 2) & (radius <= outer)
            error = (ours - best)[:, ring]
            bias, spread = error.mean(), rms(error)
            assert abs(bias) < 5 and spread < 22, (colors, outer, bias, spread)


def flicker(pictures):
    """How much the mean brightness strays from a steady course."""
    return rms(np.diff(pictures.mean((1, 2, 3)), 2))


def colours_do_not_flicker(film, cycle):
    """A fixed cycle of like contrast cannot flicker, and so shows what is the picture's doing."""
    fixed = flicker(one_by_one(film, "-s 2", "-p Tide --cycle " + cycle))
    fitted = flicker(one_by_one(film, "-s 2", "-p Tide"))
    steady = flicker(one_by_one(film, "-s 2 --steady", "-p Tide"))
    strips = flicker(from_strips(film, "-p Tide"))
    assert max(steady, strips) < fixed < fitted / 2, (steady, strips, fixed, fitted)


def a_count_keeps_its_colour(film, colors=""):
    """Over all the frames, the colour is one smooth function of mu."""
    fields = sh(f"mbseq {film} | mbcompute --views - --steady --channels mu:f64")
    mu = np.array([field["mu"] for _, field in frames(fields)])
    levels = np.array([p[..., 0] for _, p in frames(sh("mbcolor " + colors, fields))])
    outside = np.isfinite(mu)
    order = np.argsort(mu[outside])
    alike = np.diff(mu[outside][order]) < 1e-3
    frame = np.indices(mu.shape)[0][outside][order]
    assert (alike & (np.diff(frame) != 0)).sum() > 100
    assert np.ptp(levels[outside]) > 100
    close(np.diff(levels[outside][order])[alike], 0, 1)


def every_frame_uses_the_palette(film):
    """From black to white and back: each frame has dark and light, and is not mostly noise."""
    sh("printf '000000\\nffffff\\n000000\\n' >ramp")
    for number, frame in enumerate(from_strips(film, "-p ./ramp")[..., 0]):
        low, high = np.percentile(frame, [2, 98])
        assert high - low > 100, (number, low, high)
        assert np.median(abs(np.diff(frame))) < 25, number


def video_shows(path, command):
    """Decoded, it has the luma of the command's frames, each nearest to its own."""
    wanted = drawn(command)
    raw = sh(f"ffmpeg -v error -i {path} -f rawvideo -pix_fmt rgb24 -")
    got = np.frombuffer(raw, "u1").reshape(wanted.shape)
    for number, frame in enumerate(got):
        errors = [rms((frame - other) @ [0.2126, 0.7152, 0.0722]) for other in wanted]
        assert np.argmin(errors) == number and errors[number] < 16, (number, errors)
