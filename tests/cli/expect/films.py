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
        close(error[pixels > 3], 0, 12)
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


def strips_beat_one_sample(film, colors="", channels="mu"):
    """In each frame as a whole, and in the middles of all the frames."""
    best = one_by_one(film, "--steady -s 4", colors, channels)
    plain = one_by_one(film, "--steady", colors, channels) - best
    ours = from_strips(film, colors, channels) - best
    for number, (a, b) in enumerate(zip(ours, plain)):
        assert rms(a) < rms(b), (number, rms(a), rms(b))
    row, col = ours.shape[1] // 2, ours.shape[2] // 2
    middle = np.s_[:, row - 8:row + 8, col - 8:col + 8]
    assert rms(ours[middle]) < rms(plain[middle]), (rms(ours[middle]), rms(plain[middle]))
