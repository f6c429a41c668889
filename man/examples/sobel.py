#!/usr/bin/env python3
"""A colour stage in Python: an ink drawing, dark where mu changes fast.

    mbcompute | python3 sobel.py | mbencode > ink.png
"""
import sys
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

TYPES = {"f32": "<f4", "f64": "<f8", "u32": "<u4"}
PAPER, INK = np.array([250, 243, 224]), np.array([20, 40, 90])


def read_field(stream: BinaryIO) -> NDArray[np.void]:
    """Reads what follows the line P7, as a record array of rows by columns."""
    header = {}
    while (line := stream.readline().decode().strip()) not in ("ENDHDR", ""):
        key, _, value = line.partition(" ")
        header[key] = value
    words = header.get("TUPLTYPE", "").split()
    if words[:1] != ["MBFIELD1"]:
        sys.exit("sobel.py: the input is not a field")

    channels = [word.split(":") for word in words if ":" in word and "=" not in word]
    record = np.dtype([(name, TYPES[kind]) for name, kind in channels])
    height, width = int(header["HEIGHT"]), int(header["WIDTH"])
    raster = stream.read(height * width * record.itemsize)
    if len(raster) < height * width * record.itemsize:
        sys.exit("sobel.py: the field is cut short")
    return np.frombuffer(raster, record).reshape(height, width)


def draw(mu: NDArray[np.float64]) -> bytes:
    inside = np.isinf(mu)
    padded = np.pad(np.where(inside, 1e9, mu), 1, "edge")
    across, down = padded[:, 2:] - padded[:, :-2], padded[2:] - padded[:-2]
    slope = np.hypot(across[:-2] + 2 * across[1:-1] + across[2:],
                     down[:, :-2] + 2 * down[:, 1:-1] + down[:, 2:])
    levels = PAPER + (INK - PAPER) * (slope / (slope + 12))[..., None]
    levels[inside] = 0
    return bytes(levels.astype(np.uint8).tobytes())


while sys.stdin.buffer.readline():
    field = read_field(sys.stdin.buffer)
    sys.stdout.buffer.write(b"P6\n%d %d\n255\n" % (field.shape[1], field.shape[0]))
    sys.stdout.buffer.write(draw(field["mu"].astype(np.float64)))
