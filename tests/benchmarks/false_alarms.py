"""How often PCA, PLS, MRLR and PCC raise an alarm on simulated plants with and without a fault.

usage: false_alarms.py [monitoring] [mismatch]
"""

import json
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from measure import retort_command, seconds_of
from scipy.signal import lfilter

SEEDS = 200
FACTORS = 3
NOISE = 0.5
# The nominal false alarm rate is about 5 %. With this many seeds, chance alone does not exceed the limit below.
MOST_FALSE_ALARMS = 0.11

Tables = dict[str, np.ndarray]


@dataclass
class Plant:
    """Variables that mix three hidden factors, with noise. Each factor and noise is a first-order autoregression."""

    title: str
    rows: int
    memory: float = 0
    noise_memory: float = 0
    has_spikes: bool = False
    repetitions: int = 1
    shares_inputs: bool = False

    def series(self, random: np.random.Generator, rows: int, columns: int, memory: float) -> np.ndarray:
        settling = 500
        shape = (settling + rows, columns)
        shocks = random.standard_t(3, shape) / np.sqrt(3) if self.has_spikes else random.standard_normal(shape)
        return lfilter([np.sqrt(1 - memory**2)], [1, -memory], shocks, axis=0)[settling:]

    def factors(self, random: np.random.Generator, rows: int) -> np.ndarray:
        return self.series(random, rows, FACTORS, self.memory)

    def readings(self, random: np.random.Generator, factors: np.ndarray, mixing: np.ndarray) -> np.ndarray:
        return factors @ mixing + NOISE * self.series(random, len(factors), mixing.shape[1], self.noise_memory)


def monitored_tables(plant: Plant, random: np.random.Generator) -> Tables:
    """The first of eight sensors gets a bias, in units of its standard deviation, halfway through 1,000 rows."""
    mixing = random.standard_normal((FACTORS, 8))
    new = plant.readings(random, plant.factors(random, 1000), mixing)
    tables = {"normal": plant.readings(random, plant.factors(random, plant.rows), mixing)}
    for bias in (0, 2, 5, 10):
        tables[f"new{bias}"] = new.copy()
        tables[f"new{bias}"][500:, 0] += bias * np.hypot(np.linalg.norm(mixing[:, 0]), NOISE)
    return tables


def compared_tables(plant: Plant, random: np.random.Generator) -> Tables:
    """In the faulty plant, the first of five variables leaks into the third, at the third's own size."""
    mixing = random.standard_normal((FACTORS, 5))
    inputs = plant.factors(random, plant.rows)

    def table(factors: np.ndarray) -> np.ndarray:
        return np.vstack([plant.readings(random, factors, mixing) for _ in range(plant.repetitions)])

    model = table(inputs)
    process = table(inputs if plant.shares_inputs else plant.factors(random, plant.rows))
    sizes = np.hypot(np.linalg.norm(mixing, axis=0), NOISE)
    faulty = process.copy()
    faulty[:, 2] += process[:, 0] * sizes[2] / sizes[0]
    return {"model": model, "process": process, "faulty": faulty}


def verdicts(folder: Path, plant: Plant, tables: Tables, analyses: list[str], flag: str) -> list[bool]:
    text = "format = 1\n"
    for name, values in tables.items():
        headings = [f"x{j + 1}" for j in range(values.shape[1])]
        if plant.repetitions > 1:
            headings.append("repetition")
            values = np.column_stack([values, np.arange(len(values)) // plant.rows])
        np.savetxt(folder / f"{name}.csv", values, "%.5f", ",", header=",".join(headings), comments="")
        text += f'[[data]]\nname = "{name}"\nfile = "{name}.csv"\n'
    text += "".join(f'[[analysis]]\nname = "a{i}"\n{keys}\n' for i, keys in enumerate(analyses))
    (folder / "project.retort").write_text(text)
    seconds_of(retort_command(folder / "project.retort", threads=1))
    results = [json.loads((folder / f"out/a{i}/result.json").read_text()) for i in range(len(analyses))]
    return [result["values"][flag] for result in results]


def measure(
    folder: Path, plants: list[Plant], make: Callable[..., Tables], methods: dict[str, list[str]], flag: str
) -> bool:
    """Prints one row for each plant. The first analysis of each method is the one without a fault."""
    print(f"| Data | {' | '.join(methods)} |\n|---|{'---|' * len(methods)}")
    analyses = [keys for some in methods.values() for keys in some]
    holds = True
    for number, plant in enumerate(plants):
        calls = [
            verdicts(folder, plant, make(plant, np.random.default_rng([number, seed])), analyses, flag)
            for seed in range(SEEDS)
        ]
        rates = np.mean(calls, axis=0).reshape(len(methods), -1)
        cells = [f"{100 * own[0]:.1f}; " + ", ".join(f"{100 * r:.0f}" for r in own[1:]) for own in rates]
        print(f"| {plant.title} | {' | '.join(cells)} |", flush=True)
        holds = holds and rates[:, 0].max() <= MOST_FALSE_ALARMS
    return holds


def monitoring(folder: Path) -> bool:
    """False alarms; and detections of a bias of 2, 5 and 10 sd, in percent"""
    plants = [
        Plant("500 independent rows", 500),
        Plant("50 independent rows", 50),
        Plant("500 independent rows with spikes (Student's t, 3 degrees)", 500, has_spikes=True),
        Plant("500 rows, autocorrelation 0.9", 500, 0.9, 0.9),
        Plant("500 rows, autocorrelation 0.98", 500, 0.98, 0.98),
        Plant("500 rows, factors at 0.98 under white noise", 500, 0.98),
    ]
    kinds = {"PCA": 'kind = "pca"', "PLS": 'kind = "pls"\ny = ["x8"]'}
    methods = {
        title: [f'{kind}\ndata = "normal"\nmonitor = "new{bias}"' for bias in (0, 2, 5, 10)]
        for title, kind in kinds.items()
    }
    return measure(folder, plants, monitored_tables, methods, "fault_detected")


def mismatch(folder: Path) -> bool:
    """False alarms; and detections of a changed relation, in percent"""
    plants = [
        Plant("40 independent samples", 40),
        Plant("100 independent samples", 100),
        Plant("40 samples with the same inputs", 40, shares_inputs=True),
        Plant("The same in 3 replicates", 40, repetitions=3, shares_inputs=True),
        Plant("The same in 20 replicates", 40, repetitions=20, shares_inputs=True),
        Plant("40 samples in 10 replicates, other inputs in the plant", 40, repetitions=10),
        Plant("200 samples, autocorrelation 0.9", 200, 0.9, 0.9),
        Plant("The same in 5 replicates, with the same inputs", 200, 0.9, 0.9, repetitions=5, shares_inputs=True),
    ]
    pcc = 'kind = "pcc"\nsubsets = 0\ndecorrelate = '
    kinds = {
        "MRLR": 'kind = "mrlr"',
        "PCC": pcc + '"none"',
        "PCC, network": pcc + '"network"',
        "PCC, regression": pcc + '"regression"',
    }
    methods = {
        title: [f'{kind}\nmodel_data = "model"\nprocess_data = "{side}"' for side in ("process", "faulty")]
        for title, kind in kinds.items()
    }
    return measure(folder, plants, compared_tables, methods, "mismatch")


def main() -> int:
    parts = {part.__name__: part for part in (monitoring, mismatch)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    holds = True
    for name in sys.argv[1:] or parts:
        print(f"\n{parts[name].__doc__} of {SEEDS} plants\n")
        with tempfile.TemporaryDirectory() as folder:
            holds = parts[name](Path(folder)) and holds
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main())
