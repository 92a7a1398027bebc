"""How often step_test offers settings that are unstable on the true plant, on simulated records.

usage: step_tests.py [PART_OF_NAME ...]
"""

import csv
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from measure import RETORT
from scipy import signal

SEEDS = 50


@dataclass
class Case:
    """A plant with a gain of 2. Noise, drift and resolution are fractions of the output's change."""
    name: str
    numerator: tuple = (1,)
    denominator: tuple = (40, 1)
    dead_time: float = 5
    noise: float = 0.02
    correlation: float = 0
    outliers: float = 0
    drift: float = 0
    resolution: float = 0
    interval: float = 1


CASES = [
    Case("noise 0.5 %", noise=0.005),
    Case("noise 2 %"),
    Case("noise 5 %", noise=0.05),
    Case("noise 10 %", noise=0.1),
    Case("autocorrelated noise", correlation=0.9),
    Case("rounded readings", noise=0.005, resolution=0.05),
    Case("outliers", outliers=0.05),
    Case("drift up", drift=0.3),
    Case("drift down", drift=-0.3),
    Case("every 0.1 s", interval=0.1),
    Case("every 5 s", interval=5),
    Case("every 10 s", interval=10),
    Case("dead time 0.5 s", dead_time=0.5),
    Case("dead time 60 s", denominator=(10, 1), dead_time=60),
    Case("two lags", denominator=(600, 50, 1)),
    Case("four lags", denominator=(1e4, 4e3, 600, 40, 1), dead_time=0),
    Case("inverse response", numerator=(-15, 1), denominator=(300, 40, 1), dead_time=2),
    Case("damping 0.3", denominator=(100, 6, 1)),
]


def record(case, random):
    """A record of 60 s before the step and 300 s after. The step falls anywhere between two samples."""
    time = np.arange(-60, 300, case.interval) + random.uniform(0, case.interval)
    fine = np.linspace(0, 310, 3101)
    _, response = signal.step((case.numerator, case.denominator), T=fine)
    white = random.normal(size=time.size + 100)
    noise = signal.lfilter([np.sqrt(1 - case.correlation**2)], [1, -case.correlation], white)[100:]
    share = np.interp(time - case.dead_time, fine, response) + case.noise * noise + case.drift * time / 360
    share += (random.random(time.size) < case.outliers) * random.uniform(-2, 2, time.size)
    if case.resolution:
        share = np.round(share / case.resolution) * case.resolution
    return np.column_stack([time + 60, np.where(time < 0, 40, 45), 60 + 10 * share])


def is_stable(case, kc, ti, td):
    """Nyquist's criterion: 1 + L does not wind round the origin."""
    s = 1j * np.geomspace(1e-6, 100, 20000)
    controller = kc * (1 + (1 / (ti * s) if ti else 0) + td * s / (1 + td * s / 10))
    plant = 2 * np.polyval(case.numerator, s) / np.polyval(case.denominator, s) * np.exp(-case.dead_time * s)
    return abs(np.unwrap(np.angle(1 + controller * plant))[-1]) < np.pi


def study(case, folder):
    project = "format = 1\n"
    for seed in range(SEEDS):
        np.savetxt(folder / f"{seed}.csv", record(case, np.random.default_rng([CASES.index(case), seed])), "%.8g", ",",
                   header="t,u,y", comments="")
        project += (f"[[data]]\nname = 'd{seed}'\nfile = '{seed}.csv'\n[[analysis]]\nname = 'a{seed}'\n"
                    f"kind = 'step_test'\ndata = 'd{seed}'\nhandle = 'u'\nresponse = 'y'\n")
    (folder / "project.retort").write_text(project)
    subprocess.run([RETORT, "run", folder / "project.retort", "--out", folder / "out", "--figures", "none"],
                   capture_output=True)
    refused = offered = unstable = unstable_simc = 0
    gains = []
    for seed in range(SEEDS):
        table = folder / "out" / f"a{seed}" / "tunings.csv"
        rows = list(csv.reader(table.read_text().splitlines()))[1:] if table.exists() else []
        refused += not rows
        for rule, controller, kc, ti, td, action in rows:
            fails = action != "reverse" or not is_stable(case, float(kc), float(ti or 0), float(td or 0))
            offered += 1
            unstable += fails
            if (rule, controller) == ("simc", "PI"):
                unstable_simc += fails
                gains.append(float(kc))
    spread = " ".join(f"{gain:.3g}" for gain in np.percentile(gains or [np.nan], [0, 50, 100]))
    print(f"{case.name:22}{refused:8}{offered:8}{unstable:9}{unstable_simc:8}   {spread}", flush=True)


if __name__ == "__main__":
    print(f"{'case':22} refused offered unstable SIMC PI   its least, median and greatest Kc")
    for one in CASES:
        if any(part in one.name for part in sys.argv[1:] or [""]):
            with tempfile.TemporaryDirectory() as scratch:
                study(one, Path(scratch))
