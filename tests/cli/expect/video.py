"""mbencode's MP4 and WebM, decoded by ffmpeg."""
import numpy as np

from streams import close, picture, sh

COLORS = np.array([[255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 255], [0, 0, 0],
                   [200, 120, 40]])


def bt709(rgb):
    """Y'CbCr in the limited range, by ITU-R BT.709."""
    r, g, b = np.moveaxis(rgb / 255, -1, 0)
    y = 0.2126 * r + 0.7152 * g + 0.0722 * b
    return 16 + 219 * y, 128 + 224 * (b - y) / 1.8556, 128 + 224 * (r - y) / 1.5748


def planes(kind, data, width, height):
    """Each frame's Y', Cb and Cr as they are stored."""
    raw = sh(f"mbencode -f {kind} -q 100 | ffmpeg -v error -i - -f rawvideo -", data)
    area = width * height
    for frame in np.frombuffer(raw, np.uint8).reshape(-1, area * 3 // 2).astype(int):
        yield frame[:area].reshape(height, width), *frame[area:].reshape(2, height // 2, -1)


def colors_are_bt709(kind):
    data = b"".join(picture(np.tile(color * 257, (32, 48, 1)), 65535) for color in COLORS)
    for frame, color in zip(planes(kind, data, 48, 32), COLORS, strict=True):
        for got, wanted in zip(frame, bt709(color)):
            close(got, wanted, 2)


def odd_sides_repeat_their_edge(kind):
    """Squares of 4 pixels would blur or shift if the frame were resampled or cropped."""
    for height, width in (1, 1), (33, 48), (32, 49), (301, 401):
        rows, columns = np.indices((height, width))
        levels = np.repeat((40 + 170 * ((rows // 4 + columns // 4) % 2))[..., None], 3, 2)
        padded = np.pad(levels, ((0, height % 2), (0, width % 2), (0, 0)), "edge")
        got = list(planes(kind, picture(levels) * 2, padded.shape[1], padded.shape[0]))
        assert len(got) == 2
        close(got[1][0], bt709(padded)[0], 12)
