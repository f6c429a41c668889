"""Other programs' pictures, worked out from their own definitions, against ours of their files."""
import struct
from pathlib import Path

import numpy as np

from streams import array_of, sh

WIDTH, HEIGHT, LIMIT = 48, 32, 40
CENTRE, ZOOM = -0.3 + 0.2j, 1.6


def turn(degrees):
    return np.exp(1j * np.radians(degrees))


def stretch(z, factor, degrees):
    along = z / turn(degrees)
    return (along.real * factor + 1j * along.imag / factor) * turn(degrees)


def screen():
    """From the middle of the picture, right and up, with a height of 1."""
    row, col = np.mgrid[:HEIGHT, :WIDTH]
    return ((col + 0.5 - WIDTH / 2) - 1j * (row + 0.5 - HEIGHT / 2)) / HEIGHT


def fold(z, abs_x=0, abs_y=0, neg_x=0, neg_y=0):
    x, y = abs(z.real) if abs_x else z.real, abs(z.imag) if abs_y else z.imag
    return (-x if neg_x else x) + 1j * (-y if neg_y else y)


def counts(c, steps, radius=256):
    z, count, alive = np.zeros_like(c), np.zeros(c.shape, int), np.ones(c.shape, bool)
    for n in range(LIMIT):
        z[alive] = steps[n % len(steps)](z[alive]) + c[alive]
        count += alive
        alive &= abs(z) <= radius
    return count


def is_drawn(text, points, steps):
    Path("location").write_text(text)
    got = array_of(f"mbimport --as-drawn -w {WIDTH} -h {HEIGHT} location | mbcompute --views -")
    wanted = counts(points, steps)
    assert len(np.unique(wanted)) > 5 and (got["iter"] == wanted).mean() > 0.995, text


def ship(z):
    return fold(z, 1, 1) ** 2


def square(z):
    return z ** 2


def kalles_fraktaler():
    """It turns the screen, whose rows go down, then stretches, and mirrors last."""
    same, add = "0,0,0,0,0,0,0;0", "UseHybridFormula: 1\nHybridFormula: "
    formulas = {
        "FractalType: 1\nPower: 3": [lambda z: fold(z, 1, 1) ** 3],
        "FractalType: 2": [lambda z: fold(z ** 2, 1, 1)],
        "FractalType: 4\nPower: 3\nVersion: 2140000": [lambda z: fold(z, neg_x=1) ** 3],
        "FractalType: 9": [lambda z: fold(fold(z, 0, 1, 0, 1) ** 2, 1)],
        "FractalType: 13": [lambda z: fold(z ** 3, 0, 1)],
        "FractalType: 27": [lambda z: fold(z, 1) ** 5],
        f"{add}0/2|0,0,0,0,2,1,0;{same}/1|1,1,0,0,2,1,0;{same}": [square, square, ship],
        f"{add}0/1|1,1,0,1,2,1,0;{same}": [lambda z: fold(z, 1, 1, 0, 1) ** 2]}
    for formula, steps in formulas.items():
        for up in 0, 1:
            offsets = stretch(screen().conj() * turn(30), 2 ** 0.5, 70) * 4 / ZOOM
            is_drawn(f"Re: {CENTRE.real}\nIm: {CENTRE.imag}\nZoom: {ZOOM}\nIterations: {LIMIT}\n"
                     "RotateAngle: 30\nStretchAngle: 70\nStretchAmount: 0.5\n"
                     f"ImagPointsUp: {up}\n{formula}\n",
                     CENTRE + (offsets.conj() if up else offsets), steps)


def fraktaler_3():
    """It mirrors the screen, whose rows go up, then stretches, and turns last."""
    formulas = {
        "abs_x = true\nabs_y = true": [ship],
        "neg_x = true\npower = 3": [lambda z: fold(z, neg_x=1) ** 3],
        "power = 2\n[[formula]]\nabs_x = true\nabs_y = true": [square, ship],
        'opcodes = "store sqr mul absx add"': [lambda z: fold(z ** 3, 1)]}
    for formula, steps in formulas.items():
        for sign, reflect in (1, "false"), (-1, "true"):
            offsets = stretch(fold(screen(), neg_y=sign < 0), 2 ** 0.5, 70) * turn(sign * 30)
            is_drawn(f'location.real = "{CENTRE.real}"\nlocation.imag = "{CENTRE.imag}"\n'
                     f'location.zoom = "{ZOOM}"\nbailout.iterations = {LIMIT}\n[transform]\n'
                     f"reflect = {reflect}\nrotate = 30.0\nstretch_angle = 70.0\n"
                     f"stretch_amount = 50.0\n[[formula]]\n{formula}\n",
                     CENTRE + offsets * 4 / ZOOM, steps)


def exponential_maps():
    """Both programs go round once along a row, and halve the radius from their first row to their
    last, starting at the corners of the flat view. Fraktaler 3's first row is at the bottom."""
    row, col = np.mgrid[:HEIGHT, :WIDTH] + 0.5
    ring = np.hypot(WIDTH, HEIGHT) / 2 / HEIGHT * 2 ** (-row / HEIGHT) * turn(360 * col / WIDTH)
    zoom = 4
    for up in 0, 1:
        offsets = stretch(ring * turn(30), 2 ** 0.5, 70) * 4 / zoom
        is_drawn(f"Re: {CENTRE.real}\nIm: {CENTRE.imag}\nZoom: {zoom}\nIterations: {LIMIT}\n"
                 "RotateAngle: 30\nStretchAngle: 70\nStretchAmount: 0.5\n"
                 f"ImagPointsUp: {up}\nExponentialMap: 1\n",
                 CENTRE + (offsets.conj() if up else offsets), [square])
    for sign, reflect in (1, "false"), (-1, "true"):
        theirs = stretch(fold(ring[::-1], neg_y=sign < 0), 2 ** 0.5, 70) * turn(sign * 30)
        is_drawn(f'location.real = "{CENTRE.real}"\nlocation.imag = "{CENTRE.imag}"\n'
                 f'location.zoom = "{zoom}"\nbailout.iterations = {LIMIT}\n'
                 f"image.width = {WIDTH}\nimage.height = {HEIGHT}\n[transform]\n"
                 f"reflect = {reflect}\nrotate = 30.0\nstretch_angle = 70.0\n"
                 "stretch_amount = 50.0\nexponential_map = true\n",
                 CENTRE + np.rot90(theirs, 2) * 4 / zoom, [square])


def fractint():
    """Three corners give the screen, whatever its pixels."""
    across, up = screen().real * HEIGHT / WIDTH + 0.5, screen().imag + 0.5
    for top_left, bottom_right, bottom_left in [(-2 + 1j, 1 - 1j, -2 - 1j),
                                                (-1.5 + 1.5j, 1 - 1.25j, -2.25 - 0.5j),
                                                (1 + 1j, -2 - 1.5j, 1.5 - 1j)]:
        corners = [top_left.real, bottom_right.real, bottom_right.imag, top_left.imag,
                   bottom_left.real, bottom_left.imag]
        Path("saved.gif").write_bytes(fractint_gif(corners))
        got = array_of("mbimport --as-drawn saved.gif | mbcompute --views -")["iter"]
        points = bottom_left + across * (bottom_right - bottom_left) + up * (top_left - bottom_left)
        assert (got == counts(points, [square])).mean() > 0.995, corners


def fractint_bailout():
    """An orbit ends when the square of its modulus reaches the bailout."""
    points = -0.5 + screen() * 2
    for bailout in 2, 4, 50:
        Path("saved.gif").write_bytes(fractint_gif(bailout=bailout))
        Path("saved.par").write_text(f"A {{ corners=-2/1/-1/1 maxiter={LIMIT} bailout={bailout} }}")
        for name in "saved.gif", "saved.par":
            got = array_of(f"mbimport -w {WIDTH} {name} | mbcompute --views -")["iter"]
            assert (got == counts(points, [square], bailout ** 0.5)).mean() > 0.995, name


def fractint_gif(corners=(-2, 1, -1, 1), kind=4, bailout=0):
    """A GIF with Fractint's record, as of its version 4."""
    record = bytearray(250)
    struct.pack_into("<8shh4d", record, 0, b"Fractal", LIMIT, kind, *corners[:4])
    struct.pack_into("<4h", record, 70, WIDTH, HEIGHT, 256, 4)
    struct.pack_into("<2d", record, 184, *(corners[4:] or corners[0:3:2]))
    struct.pack_into("<h", record, 212, bailout)
    plain = sh("pgmmake 0 2 2 | pamtogif -quiet")
    return plain[:-1] + b"!\xff\x0bfractint001" + bytes([len(record)]) + record + b"\0;"


def write_fractint_gif(path, kind):
    Path(path).write_bytes(fractint_gif(kind=int(kind)))
