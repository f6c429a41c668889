"""Palette files, and text as people really save it."""
import colorsys
import subprocess
from pathlib import Path

import numpy as np

from streams import array_of, close, field, sh

T = np.linspace(0.003, 0.997, 200)


def ramp(palette):
    return array_of(f"mbcolor -p '{palette}' --cycle 1 --interpolation linear", field(mu=T))[0]


def runs_through(palette, *colors):
    stops = np.array([list(bytes.fromhex(color)) for color in colors])
    places = np.linspace(0, 1, len(stops))
    close(ramp(palette), np.array([np.interp(T, places, levels) for levels in stops.T]).T, 1)


def gimp_blends():
    def gradient(ends, blend, space=0):
        Path("one.ggr").write_text(f"GIMP Gradient\n1\n0 0.3 1 {ends} {blend} {space}\n")
        return ramp("one.ggr") / 255

    even = np.interp(T, [0, 0.3, 1], [0, 0.5, 1])
    shapes = [even, T ** (np.log(0.5) / np.log(0.3)), (1 - np.cos(np.pi * even)) / 2,
              np.sqrt(1 - (even - 1) ** 2), 1 - np.sqrt(1 - even ** 2), T >= 0.3]
    for blend, wanted in enumerate(shapes):
        close(gradient("0 0 0 1 1 1 1 1", blend)[3:-3, 0], wanted[3:-3], 0.01)
    for space, turn in (1, 1 / 3), (2, -2 / 3):
        close(gradient("1 0 0 1 0 1 0 1", 0, space),
              [colorsys.hsv_to_rgb(share * turn % 1, 1, 1) for share in even], 0.015)
    close(gradient("0 0 0 0 0 0 0 1", 0)[:, 3], even, 0.01)


def as_saved(text):
    windows = text.replace("\n", "\r\n")
    yield windows.encode("utf-8-sig")
    yield windows.encode("utf-16")
    yield b"\xfe\xff" + text.encode("utf-16-be")
    yield text.replace("\n", "\r").encode()
    yield windows.encode() + b"\x1a"
    yield text.rstrip("\n").encode()
    yield text.replace("remark", "remarqué").encode("cp1252")
    yield ("\n" + text.replace("\n", " \t\n\n")).encode()
    yield text.replace("  ", "\t").replace(": ", ":\t").encode()
    yield text.replace("-0.", "−0.").encode()
    yield text.upper().encode()
    yield text.lower().encode()


def reads_alike(sample, command):
    """The command reads the file "saved as"."""
    def result(data):
        Path("saved as").write_bytes(data)
        done = subprocess.run(command, shell=True, capture_output=True)
        return done.returncode, done.stdout.lower()

    text = Path(sample).read_text()
    wanted = result(text.encode())
    assert wanted[1]
    for data in as_saved(text):
        assert result(data) == wanted, data


def released_files_open(folder):
    """The stored numbers and pixels are read as they are, by NumPy and Netpbm as by us."""
    stored = array_of(f"cat {folder}/field1.pam")
    table = np.array(sh(f"mbdump {folder}/field1.pam").split(), float).reshape(*stored.shape, -1)
    for i, name in enumerate(stored.dtype.names):
        assert (table[..., 2 + i].astype(stored[name].dtype) == stored[name]).all()
    again = array_of(f"mbimport {folder}/field1.pam | mbcompute --views -")
    assert (again["iter"] == stored["iter"]).all()
    close(array_of(f"mbcolor -p Ember {folder}/field1.pam"),
          array_of(f"pngtopam {folder}/picture1.png | pamtopam"), 1)
