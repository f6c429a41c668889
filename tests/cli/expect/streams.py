"""Running the programs, and reading and writing PAM without their code."""
import io
import subprocess

import numpy as np

TYPES = {"f32": "<f4", "f64": "<f8", "u32": "<u4"}


def sh(command, data=b""):
    return subprocess.run(["bash", "-e", "-o", "pipefail", "-c", command], input=data, check=True,
                          stdout=subprocess.PIPE).stdout


def names(command):
    """The first word of each line of a listing, which must not be empty."""
    found = [line.split()[0] for line in sh(command).decode().splitlines()]
    assert found, command
    return found


def frames(data):
    """Yields (header, array): a record array for a field, and levels for a picture."""
    stream = io.BytesIO(data)
    assert data, "there is no frame"
    while magic := stream.readline():
        assert magic == b"P7\n", magic[:40]
        lines = [line.decode().strip() for line in iter(stream.readline, b"ENDHDR\n")]
        header = dict(line.split(" ", 1) for line in lines)
        shape = [int(header[key]) for key in ("HEIGHT", "WIDTH", "DEPTH")]
        words = header["TUPLTYPE"].split()
        header.update(word.split("=") for word in words if "=" in word)
        if words[0] == "MBFIELD1":
            kind = np.dtype([(w[:-4], TYPES[w[-3:]]) for w in words if ":" in w])
            assert kind.itemsize == shape.pop()
        else:
            kind = np.dtype(">u2" if int(header["MAXVAL"]) > 255 else "u1")
        array = np.frombuffer(stream.read(int(np.prod(shape)) * kind.itemsize), kind)
        yield header, array.reshape(shape) if kind.names else array.reshape(shape).astype(int)


def array_of(command, data=b""):
    (_, array), = frames(sh(command, data))
    return array


def pam(raster, shape, maxval, tuple_type):
    height, width, depth = shape
    return (f"P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH {depth}\nMAXVAL {maxval}\n"
            f"TUPLTYPE {tuple_type}\nENDHDR\n").encode() + raster


def field(facts="limit=1000", **channels):
    """A field as another program would write it, with every channel in f64."""
    tuples = np.stack([np.atleast_2d(values) for values in channels.values()], -1).astype("<f8")
    names = " ".join(f"{name}:f64" for name in channels)
    return pam(tuples.tobytes(), (*tuples.shape[:2], 8 * len(channels)), 255,
               f"MBFIELD1 {names} {facts}")


def picture(levels, maxval=255):
    kind = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"][levels.shape[2] - 1]
    return pam(levels.astype(">u2" if maxval > 255 else "u1").tobytes(), levels.shape, maxval, kind)


def close(got, wanted, within):
    error = np.abs(np.asarray(got, float) - wanted).max()
    assert error <= within, f"off by {error}, more than {within}"
