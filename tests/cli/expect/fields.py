"""Fields against the mathematics, worked out here in extended precision."""
import io

import numpy as np

from streams import array_of, close, frames, sh


def iterate(points, julia, limit, bailout, pitch):
    z = points.copy() if julia is not None else np.zeros_like(points)
    c = points if julia is None else np.full_like(points, julia)
    slope = np.full_like(points, julia is not None)
    count = np.full(points.shape, limit)
    alive = np.ones(points.shape, bool)
    for n in range(1, limit + 1):
        slope[alive] = 2 * z[alive] * slope[alive] + (julia is None)
        z[alive] = z[alive] ** 2 + c[alive]
        count[alive] = n
        alive &= abs(z) <= bailout
    size = np.where(alive, 3, abs(z))
    return {"iter": count, "mu": np.where(alive, np.inf, count + 1 - np.log2(np.log(size))),
            "angle": np.where(alive, 0, np.angle(z)),
            "distance": np.where(alive, 0, size * np.log(size) / (abs(slope) + alive) / pitch)}


def follows_formulas(x, y, span, rotate="0", bailout="256", julia=None, samples="1"):
    got = array_of(f"mbcompute -w 61 -h 37 -i 203 -x {x} -y {y} -r {span} --rotate {rotate} "
                   f"-b {bailout} -s {samples} --channels mu,iter,angle,distance"
                   + (f" -J {julia}" if julia else ""))
    height, width = 37 * int(samples), 61 * int(samples)
    assert got.shape == (height, width)
    pitch = np.longdouble(span) / width
    row, col = np.mgrid[:height, :width]
    offsets = ((col + 0.5 - width / 2) - 1j * (row + 0.5 - height / 2)).astype(np.clongdouble)
    points = (np.longdouble(x) + 1j * np.longdouble(y)
              + offsets * pitch * np.exp(1j * np.radians(float(rotate))))
    rules = (complex(julia) if julia else None, 203, float(bailout), pitch)
    wanted, nudged = iterate(points, *rules), iterate(points + pitch * 1e-7, *rules)

    steady = (wanted["iter"] == nudged["iter"]) & (abs(wanted["angle"] - nudged["angle"]) < 1e-2)
    escaped = steady & np.isfinite(wanted["mu"])
    assert steady.mean() > 0.9 and escaped.mean() > 0.2
    assert (got["iter"] == wanted["iter"])[steady].all()
    assert (np.isposinf(got["mu"]) == np.isposinf(wanted["mu"]))[steady].all()
    close(got["mu"][escaped], wanted["mu"][escaped], 1e-4)
    close(np.exp(1j * (got["angle"] - wanted["angle"])[steady]).imag, 0, 1e-4)
    off_axis = steady & (abs(points.imag) > pitch / 9) & (abs(np.sin(wanted["angle"])) > 1e-4)
    assert off_axis.any() and ((got["angle"] < 0) == (wanted["angle"] < 0))[off_axis].all()
    close(got["distance"][escaped] / wanted["distance"][escaped], 1, 1e-3)
    assert (got["distance"][steady & ~escaped] == 0).all()


def survey_holds_quantiles():
    (header, got), = frames(sh("mbcompute -w 400 -x -0.7435 -y 0.1315 -r 0.002 -i 3000"))
    mu = got["mu"][np.isfinite(got["mu"])]
    ranks = [(mu < float(value)).mean() for value in header["survey"].split(",")]
    close(ranks, [0.01, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99], 0.03)


def no_false_interior(*view):
    """Twenty times the automatic limit lets hardly any more samples escape."""
    command = "mbcompute " + " ".join(view)
    (header, automatic), = frames(sh(command))
    patient = array_of(f"{command} -i {20 * int(header['limit'])}")
    assert np.isfinite(automatic["mu"]).mean() > 0.2
    close(np.isinf(automatic["mu"]).mean(), np.isinf(patient["mu"]).mean(), 0.005)


def dumps_hold_the_numbers():
    data = sh("mbcompute -w 23 -h 9 --channels mu:f64,iter,angle")
    (_, wanted), = frames(data)
    table = np.loadtxt(io.BytesIO(sh("mbdump", data)))
    row, col = np.mgrid[:9, :23]
    assert (table[:, 0] == col.ravel()).all() and (table[:, 1] == row.ravel()).all()
    for i, name in enumerate(wanted.dtype.names):
        assert (table[:, 2 + i].astype(wanted[name].dtype) == wanted[name].ravel()).all()

    loaded = np.load(io.BytesIO(sh("mbdump -f npy", data)))
    assert loaded.dtype == wanted.dtype and (loaded == wanted).all()

    kind, size, scale, raster = sh("mbdump -f pfm --channels angle", data).split(b"\n", 3)
    assert (kind, size) == (b"Pf", b"23 9") and float(scale) < 0
    assert (np.frombuffer(raster, "<f4").reshape(9, 23)[::-1] == wanted["angle"]).all()

    info = dict(line.split(" ", 1) for line in sh("mbdump --info", data).decode().splitlines())
    mu = wanted["mu"][np.isfinite(wanted["mu"])]
    close(info["mu"].split(), [mu.min(), mu.max()], 1e-4)
    assert int(info["inside"]) == wanted.size - mu.size


def has_listed_pixels(table, name, path):
    got = array_of(f"cat {path}")
    listed = [line.split()[1:] for line in open(table) if line.split()[0] == name]
    assert listed
    for col, row, count, mu in listed:
        sample = got[int(row), int(col)]
        assert sample["iter"] == int(count), (name, col, row)
        assert sample["mu"] == float(mu) or abs(sample["mu"] - float(mu)) < 0.01, (name, col, row)


def no_jump_between_arithmetics(*centre):
    """The middle samples of a picture are those of one three times as fine, which is deep."""
    view = f"mbcompute {' '.join(centre)} -r 1e-10 -i 30000 --channels mu:f64,distance"
    shallow, deep = array_of(view + " -w 80"), array_of(view + " -w 240")[1::3, 1::3]
    clear = deep["distance"] > 0.3
    assert clear.mean() > 0.1
    close(shallow["mu"][clear], deep["mu"][clear], 0.05)


def frames_hold_whole_sets(path):
    """A copy covers what the set itself does, framed alike, and does not touch the edge."""
    whole = np.isinf(array_of("mbcompute -w 96 -x 0 -r 4.6 -i 1000")["mu"])
    fields = list(frames(sh(f"mbcompute --views {path}")))
    assert fields
    for _, got in fields:
        inside = np.isinf(got["mu"])
        assert (inside & whole).sum() > 0.75 * (inside | whole).sum()
        assert inside.sum() - inside[1:-1, 1:-1].sum() < 4


def cut_into_rows(path):
    """Writes each row as a part, as mbfield(5) describes them."""
    header, raster = open(path, "rb").read().split(b"ENDHDR\n", 1)
    rows = len(array_of(f"cat {path}"))
    size = len(raster) // rows
    for k in range(rows):
        with open(f"part{k}", "wb") as part:
            own = b"# part %d/%d\nHEIGHT 1" % (k + 1, rows)
            part.write(header.replace(b"HEIGHT %d" % rows, own))
            part.write(b"ENDHDR\n" + raster[k * size:][:size])


def multipliers_have_closed_forms():
    got = array_of("mbcompute -w 300 -h 200 -x -0.5 -y 0 -r 3 -i 1000 --channels period,multiplier")
    rows, cols = np.indices(got.shape)
    c = -0.5 + (cols - 149.5) / 100 + 1j * (99.5 - rows) / 100
    for period, wanted in (1, abs(1 - np.sqrt(1 - 4 * c))), (2, abs(4 * (c + 1))):
        assert ((got["period"] == period) == (wanted < 1)).all()
        close(got["multiplier"][wanted < 1], wanted[wanted < 1], 1e-4)


def floats_are_doubles_rounded(*view):
    """The two are worked out in different ways."""
    names = "mu", "angle", "distance", "normal", "stripe", "trap"
    narrow, wide = (array_of(f"mbcompute -w 151 -h 101 -i 200 {' '.join(view)} --channels " +
                             ",".join(f"{name}:{kind}" for name in names))
                    for kind in ("f32", "f64"))
    assert np.isfinite(wide["mu"]).any()
    assert ((narrow["angle"] < 0) == (wide["angle"] < 0)).all()
    for name in names:
        with np.errstate(over="ignore"):
            wanted = wide[name].astype(np.float32)
        slack = 1e-30 if name == "distance" else 1e-6
        assert np.isclose(narrow[name], wanted, rtol=1e-6, atol=slack).all(), name


def is_smooth_across_counts(*view):
    """Along a line, a step to another count is no larger than the steps on either side of it."""
    line = array_of(f"mbcompute -w 200000 -h 1 -i 99 {' '.join(view)} --channels all")[0]
    edges = np.flatnonzero(np.diff(line["iter"]))
    assert len(edges)
    for name in "mu", "stripe", "trap":
        steps = abs(np.diff(line[name]))
        assert (steps[edges] < 2 * np.maximum(steps[edges - 1], steps[edges + 1]) + 1e-4).all()


def places_of(view):
    """Far out, a sample escapes at z = c, so its angle and its mu tell where it is."""
    got = array_of(f"mbcompute {view} -b 2 -i 9 --channels mu:f64,angle:f64,distance")
    return np.exp(2 ** (2 - got["mu"]) + 1j * got["angle"]), got


def jitter_stays_in_cells():
    view = "-w 80 -h 60 -x 100 -y 0 -r 80"
    moves = places_of(view + " --jitter")[0] - places_of(view)[0]
    for way in moves.real, moves.imag:
        assert abs(way).max() < 0.5001 and abs(way.mean()) < 0.02
        assert abs(way.std() - 12**-0.5) < 0.01
        assert abs(np.mean(way[1:] * way[:-1])) < 0.005 > abs(np.mean(way[:, 1:] * way[:, :-1]))


def exp_map_is_polar():
    places, got = places_of("-w 90 -h 30 -x 0 -y 0 -r 200 --exp-map 3")
    rows, cols = np.indices(places.shape) + 0.5
    wanted = 100 * 2 ** (-rows / 10) * np.exp(-2j * np.pi * cols / 90)
    assert abs(places - wanted).max() < 1e-4
    close(got["distance"], np.log(abs(wanted)) * 90 / (2 * np.pi), 1e-3)


def frames_what_stays(*view):
    got = array_of(f"mbcompute -w 160 -i 40 {' '.join(view)} --channels iter")["iter"]
    rows, cols = np.nonzero(got > min(15, got.max() // 2))
    assert rows.min() > 0 and rows.max() < 119 and cols.min() > 0 and cols.max() < 159
    assert np.ptp(rows) > 60 or np.ptp(cols) > 80
