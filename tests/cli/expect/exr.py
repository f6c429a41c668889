"""EXR files, unpacked by OpenEXR's own tools."""
import re
import struct
from pathlib import Path

import numpy as np

from streams import array_of, close, field, sh


def read(path):
    """Rewritten as one raw tile, a file ends in its rows, each a channel after another."""
    header = sh(f"exrheader {path}").decode(errors="replace")
    width, height = (int(n) + 1 for n in re.search(r"dataWindow.*\((\d+) (\d+)\)", header).groups())
    kinds = [(name, "<u4" if kind == "unsigned" else "<f4", (width,))
             for name, kind in re.findall(r"(\S+), 32-bit (\w+)", header)]
    raw = sh(f"exrmaketiled -z none -t {width} {height} {path} raw.exr && cat raw.exr")
    rows = np.frombuffer(raw[-4 * width * height * len(kinds):], kinds)
    return {name: rows[name] for name in rows.dtype.names}


def holds_the_field(options):
    sh(f"mbcompute {options} --channels all >field && mbdump field -o field.exr")
    ours, got = array_of("cat field"), read("field.exr")
    assert set(got) == {"N", "NF", "T", "DEX", "DEY", "stripe", "trap", "period", "multiplier"}
    out = np.isfinite(ours["mu"])
    assert (got["N"] == np.where(out, ours["iter"] + 1024, 0xffffffff)).all()
    for name in "NF", "T":
        assert ((got[name] >= 0) & (got[name] < 1)).all()
    close(np.exp(2j * np.pi * got["T"]).imag, np.sin(ours["angle"]), 1e-5)
    close(np.exp(2j * np.pi * got["T"]).real, np.cos(ours["angle"]), 1e-5)
    assert np.allclose(got["DEX"] - 1j * got["DEY"], ours["distance"] * np.exp(1j * ours["normal"]))
    for name in "stripe", "period":
        assert (got[name] == ours[name]).all() and got[name].dtype == ours[name].dtype


def has_their_meanings():
    """The orbit of i + 1 is 1 + i, 1 + 3i, -7 + 7i, 1 - 97i and -9407 - 193i."""
    sh("mbcompute -w 1 -h 1 -x 1 -y 1 --channels all | mbdump -o one.exr")
    got, z = read("one.exr"), -9407 - 193j
    assert got["N"] == 5 + 1024 and got["DEX"] > 0 and got["DEY"] < 0
    close(got["NF"], 1 - np.log2(np.log(abs(z)) / np.log(256)), 1e-5)
    close(got["T"], np.angle(z) / (2 * np.pi) % 1, 1e-6)


def counts_come_from_either_channel():
    mu = np.array([0.25, 7.5, 3e9 + 0.5, np.inf])
    sh("mbdump -o mu.exr", field("limit=4000000000 bailout=1000 power=3", mu=mu))
    got = read("mu.exr")
    assert set(got) == {"N", "NF"} and got["N"][0, 3] == 0xffffffff
    close((got["N"] + got["NF"].astype(float))[0, :3] - 1024,
          mu[:3] + np.log(np.log(1000)) / np.log(3), 1e-5)
    sh("mbcompute -w 2 -h 1 -x 0.5 -r 2 --channels iter | mbdump -o iter.exr")
    assert read("iter.exr")["N"].tolist() == [[0xffffffff, 5 + 1024]]


def long_counts_are_in_two_halves():
    mu = np.array([7.5, 2.0 ** 32 - 1026, 5e14 + 0.25, np.inf])
    sh("mbdump -o long.exr", field("limit=1000000000000000 bailout=2.718281828459045", mu=mu))
    got = read("long.exr")
    assert set(got) == {"N0", "N1", "NF"}
    counts = (got["N1"].astype(np.uint64) << np.uint64(32)) + got["N0"]
    assert counts[0].tolist() == [7 + 1024, 2 ** 32 - 2, 5 * 10 ** 14 + 1024, 2 ** 64 - 1]


def set_windows(path, data, display):
    """Each window is "left top right bottom". The pixels stay, so the data keeps its size."""
    content = bytearray(Path(path).read_bytes())
    for name, box in (b"dataWindow", data), (b"displayWindow", display):
        start = name + b"\0box2i\0" + struct.pack("<i", 16)
        struct.pack_into("<4i", content, content.index(start) + len(start), *map(int, box.split()))
    Path(path).write_bytes(content)


def add_preview(path, width, height):
    """It goes first in the header. The places of the rows are left as they were."""
    value = struct.pack("<2I", int(width), int(height)) + bytes(4 * int(width) * int(height))
    content = Path(path).read_bytes()
    attribute = b"preview\0preview\0" + struct.pack("<i", len(value)) + value
    Path(path).write_bytes(content[:8] + attribute + content[8:])
