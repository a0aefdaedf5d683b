#!/usr/bin/python3
"""Compares lifting's DWT with PyWavelets, which Debian packs as python3-pywt.

    bench/compare_pywt.py            every bank and mode, in one to four dimensions
    bench/compare_pywt.py --sample   rewrite testdata/pywavelets-dwt.json and pywavelets-axes.json
    bench/compare_pywt.py --examples print what the examples of the DWT must print

PyWavelets computes the cases, and two tests check them: each band, and the
inverse of altered bands, must agree within 1e-9 of the largest value.
"""

import itertools
import json
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy
import pywt

ROOT = Path(__file__).resolve().parent.parent
BANKS = [name for name in pywt.wavelist(kind="discrete") if name != "dmey"]  # dmey is not PR
random = numpy.random.default_rng(1)


def case(bank, mode, shape, levels):
    x = random.integers(-99, 100, shape).astype(float)
    if x.ndim == 1:
        bands = pywt.wavedec(x, bank, mode, levels)
    else:
        low, *details = pywt.wavedec2(x, bank, mode, levels)
        bands = [low, *itertools.chain(*details)]
    altered = [band.round() + random.integers(-9, 10, band.shape) for band in bands]
    if x.ndim == 1:
        restored = pywt.waverec(altered, bank, mode)
    else:
        restored = pywt.waverec2([altered[0], *zip(altered[1::3], altered[2::3], altered[3::3])], bank, mode)
    return {
        "Bank": bank, "Mode": mode, "Levels": levels,
        "Input": numpy.atleast_2d(x).tolist(),
        "Bands": [band.ravel().tolist() for band in bands],
        "Altered": [band.ravel().tolist() for band in altered],
        "Restored": numpy.atleast_2d(restored).tolist(),
    }


def case_of_axes(bank, mode, shape, axes, levels):
    """Runs wavedecn, and then waverecn on altered bands, of which the last but one is left out."""
    x = random.integers(-99, 100, shape).astype(float)
    keys = {1: ["d"], 2: ["da", "ad", "dd"]}.get(len(axes)) or ["".join(key) for key in itertools.product("ad", repeat=len(axes))][1:]
    low, *details = pywt.wavedecn(x, bank, mode, levels, axes)
    bands = [low, *(level[key] for level in details for key in keys)]
    altered = [band.round() + random.integers(-9, 10, band.shape) for band in bands]
    absent = len(bands) - 2
    rest = iter(numpy.zeros_like(band) if i == absent else band for i, band in enumerate(altered))
    restored = pywt.waverecn([next(rest), *({key: next(rest) for key in keys} for _ in details)], bank, mode, axes)
    return {
        "Bank": bank, "Mode": mode, "Levels": levels, "Axes": axes,
        "Input": array(x), "Bands": [array(band) for band in bands], "Restored": array(restored),
        "Altered": [{} if i == absent else array(band) for i, band in enumerate(altered)],
    }


def array(a):
    return {"Shape": a.shape, "Data": a.ravel().tolist()}


def random_axes(dimensions, most):
    axes = random.permutation(dimensions)[:random.integers(1, min(dimensions, most) + 1)]
    return [int(axis - dimensions * random.integers(2)) for axis in axes]


def every_case_of_axes(bank):
    taps = pywt.Wavelet(bank).dec_len
    most = 4 if taps <= 8 else 3 if taps <= 16 else 2  # long filters make large bands of even a small array
    cases = []
    for mode, dimensions in itertools.product(pywt.Modes.modes, (1, 2, 3, 4)):
        axes = random_axes(dimensions, most)
        shape = numpy.full(dimensions, 2)
        shape[axes] = random.integers(3, 9, len(axes))  # PyWavelets never returns from reflecting a band of one sample
        levels = 2 if len(axes) == 1 or taps <= 8 else 1
        cases.append(case_of_axes(bank, mode, shape, axes, levels))
    return cases


def sample_of_axes():
    arrays = [((7,), [-1]), ((5, 3), [0]), ((3, 6), [1, 0]), ((4, 5, 3), [0, 1]), ((3, 4, 3), [2, 0, 1]),
              ((2, 5, 2), [-2]), ((3, 2, 2, 3), [3, 0]), ((2, 3, 2, 2), [0, 1, 2, 3]), ((5, 4, 3), [0, -1, 1])]
    banks = ["db3", "bior2.2", "db2", "sym2", "haar", "bior1.3", "db2", "haar", "db2"]
    return [case_of_axes(bank, mode, shape, axes, 2 if len(axes) == 1 else 1) for bank, mode, (shape, axes) in zip(banks, pywt.Modes.modes, arrays)]


def print_examples():
    x = numpy.array([3, 7, 1, 1, -2, 5, 4, 6], float)

    def show(title, *rows):
        print(title, *("[" + " ".join(f"{v:.3f}" for v in row) + "]" for row in rows), sep="\n")

    low, *details = pywt.wavedec(x, "db2", level=2)
    show("denoise", pywt.waverec([low, *(pywt.threshold(band, 1.5) for band in details)], "db2"))
    show("oneBand", pywt.waverec([numpy.zeros_like(low), details[0], numpy.zeros_like(details[1])], "db2"))
    show("packets", *(node.data for node in pywt.WaveletPacket(x, "db2", maxlevel=2).get_level(2)))
    (_, first), (last, second) = reversed(pywt.swt(x, "db2", 2))
    show("stationary", first, second, last)
    show("ForwardAxes", *(band.ravel() for band in pywt.wavedec(x.reshape(4, 2), "haar", level=1, axis=0)))


def every_case(bank):
    taps = pywt.Wavelet(bank).dec_len
    shapes = [((3,), 1), ((6,), 2), ((4 * taps + 1,), 1), ((6 * taps,), 3), ((9, 12), 1), ((14, 7), 2)]
    return [case(bank, mode, shape, levels) for mode in pywt.Modes.modes for shape, levels in shapes]


def sample():
    signals = zip(["db3", "db4", "sym5", "coif1", "bior4.4", "rbio3.5", "db10", "haar", "bior2.2"], pywt.Modes.modes)
    images = zip(["db2", "haar", "bior2.2", "bior1.3", "sym2", "rbio3.1", "db2", "bior3.1", "db3"], pywt.Modes.modes)
    return ([case(bank, mode, (11 + n,), 1 + n % 3) for n, (bank, mode) in enumerate(signals)] +
            [case(bank, mode, (4 + n % 2, 5 - n % 3), 1 + n % 2) for n, (bank, mode) in enumerate(images)])


def write(path, cases):
    Path(path).write_text("[\n" + ",\n".join(json.dumps(c, separators=(",", ":")) for c in cases) + "\n]\n")


def main():
    warnings.filterwarnings("ignore", "Level value")  # signals shorter than the filter are meant
    if sys.argv[1:] == ["--sample"]:
        write(ROOT / "testdata/pywavelets-dwt.json", sample())
        return write(ROOT / "testdata/pywavelets-axes.json", sample_of_axes())
    if sys.argv[1:] == ["--examples"]:
        return print_examples()
    total, failed = 0, []
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run(["go", "test", "-c", "-o", f"{scratch}/tests", "."], cwd=ROOT, check=True)
        for bank in BANKS:
            cases, cases_of_axes = every_case(bank), every_case_of_axes(bank)
            write(f"{scratch}/cases.json", cases)
            write(f"{scratch}/axes.json", cases_of_axes)
            command = [f"{scratch}/tests", "-test.run=^TestDWT(AlongAxes)?MatchesPyWavelets$",
                       "-pywavelets", f"{scratch}/cases.json", "-pywavelets-axes", f"{scratch}/axes.json"]
            result = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True)
            total += len(cases) + len(cases_of_axes)
            if result.returncode != 0:
                failed.append(bank)
                print(result.stdout[:2000])
    print(f"{len(BANKS)} banks, {total} cases, PyWavelets {pywt.__version__}: " + (f"{failed} differ" if failed else "all agree"))
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
