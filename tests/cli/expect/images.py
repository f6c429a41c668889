"""mbencode's files, decoded by Netpbm and Pillow."""
import io

import numpy as np
from PIL import Image, ImageSequence

from streams import array_of, close, frames, picture, sh

RANDOM = np.random.default_rng(3)
VIEW = "mbcompute -w 320 -x -0.7435 -y 0.1315 -r 0.002"


def decoded(data, mode="RGB"):
    image = Image.open(io.BytesIO(data))
    return image, [np.array(frame.convert(mode), int) for frame in ImageSequence.Iterator(image)]


def png_keeps_every_form():
    for depth in 1, 2, 3, 4:
        for maxval in 255, 65535:
            for height, width, level in (1, 1, 1), (3, 67, 0), (401, 333, 1), (401, 333, 6):
                levels = RANDOM.integers(0, maxval + 1, (height, width, depth))
                levels[height // 2:] = levels[height // 2:].cumsum(1) // 99 % maxval
                got = array_of(f"mbencode -l {level} > a.png; pngcheck -q a.png >&2 && "
                               "pngtopam -alphapam a.png", picture(levels, maxval))
                assert (got[..., :depth] == levels).all(), (depth, maxval, width, level)


def alpha_is_flattened_on_white():
    levels = RANDOM.integers(0, 256, (5, 9, 4))
    alpha = levels[..., 3:] / 255
    _, (got,) = decoded(sh("mbencode -f ppm", picture(levels)))
    close(got, levels[..., :3] * alpha + 255 * (1 - alpha), 0.501)


def jpeg_is_close():
    data = sh(VIEW + " | mbcolor")
    (_, wanted), = frames(data)
    errors = []
    for quality in 30, 90, 100:
        image, (got,) = decoded(sh(f"mbencode -f jpeg -q {quality}", data))
        errors.append(abs(got - wanted).mean())
    assert image.format == "JPEG" and b"view -w 320" in image.app["COM"]
    assert errors[0] > errors[1] > errors[2] and errors[2] < 1


def gif_is_close():
    data = sh(VIEW + " | mbcolor")
    (_, wanted), = frames(data)
    image, (got,) = decoded(sh("mbencode -f gif", data))
    assert b"view -w 320" in image.info["comment"]
    close(abs(got - wanted).mean(), 0, 2)

    few = RANDOM.integers(0, 256, (200, 3))[RANDOM.integers(0, 200, (30, 40))]
    assert (decoded(sh("mbencode -f gif", picture(few)))[1][0] == few).all()


def gif_rounds_alpha():
    """A GIF has only clear and opaque, and each pixel gets the nearer."""
    alpha = np.arange(256).reshape(16, 16)
    levels = np.dstack([np.full((16, 16, 3), [200, 30, 90]), alpha])
    _, (got,) = decoded(sh("mbencode -f gif", picture(levels)), "RGBA")
    close(got[..., 3], 255 * np.round(alpha / 255), 0)


def animation(kind):
    data = sh("mbseq -n 4 -w 60 -i 1 --to '-i 30' | mbcompute --views - | mbcolor -m mask")
    image, got = decoded(sh(f"mbencode -f {kind} --fps 10", data), "RGBA")
    assert len(got) == 4 and image.info["loop"] == 0 and image.info["duration"] == 100
    for frame, (_, wanted) in zip(got, frames(data), strict=True):
        assert wanted[..., 3].any() and (frame[..., 3] == wanted[..., 3]).all()
        assert not frame[wanted[..., 3] > 0][:, :3].any()


def apng_keeps_its_pace():
    """A frame's time is a fraction of two 16-bit numbers, which a fast pace could overflow."""
    data = picture(np.zeros((1, 1, 1))) * 2
    for fps in 0.5, 12.5, 29.97, 60, 65, 65.6, 66, 75, 90:
        image, _ = decoded(sh(f"mbencode -f apng --fps {fps}", data))
        close(image.info["duration"] * fps / 1000, 1, 1e-3)


def comments_are_utf8():
    """The characters lie on both sides of each edge that RFC 3629 draws."""
    whole = "é€😀\u07ff\u0800\ud7ff\ue000\uffff\U00010000\U0010ffff"
    for raw in (b"caf\xe9", b"\xc0\xaf", b"\xc1\xbf", b"\xe0\x9f\xbf", b"\xf0\x8f\xbf\xbf",
                b"\xed\xa0\x80", b"\xed\xbf\xbf", b"\xf4\x90\x80\x80", b"\xe2\x82"):
        frame = b"P5\n# " + whole.encode() + raw + b"\n1 1 255\n\0"
        chunk = b"iTXtComment\0\0\0\0\0" + (whole + raw.decode("latin-1")).encode()
        assert sh("mbencode", frame).count(chunk) == 1
        assert sh("mbencode -f apng", frame * 2).count(chunk) == 2
