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
    assert ((got["angle"] < 0) == (wanted["angle"] < 0))[off_axis].all()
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
