"""How the time and memory of the main analyses grow from a usual size to ten times that.

usage: growth.py [PART_OF_NAME ...]
"""

import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

import samples
from measure import bundled, retort_command, seconds_and_megabytes_of, write_project

REACTOR = bundled("jacketed-reactor/reactor.model")
PENICILLIN = bundled("penicillin/penicillin.model")
BATCH_INPUTS = 'until = 300\ninputs = { S = "S0", fg = "fg", Pw = "Pw", F = "F" }\noutputs = ["X", "P", "V"]\n'


@dataclass(frozen=True)
class Work:
    name: str
    unit: str
    size: int
    project: Callable[[Path, int], Path]


def on_model(model: Callable[[int], str], analysis: str, folder: Path, states: int) -> Path:
    return write_project(folder, analysis.replace("LAST", f"c[{states}]"), model(states))


def on_readings(analysis: str, folder: Path, rows: int, columns: int = 52, gaps: float = 0) -> Path:
    values = samples.plant_readings(rows, columns)
    values[np.random.default_rng(2).random(values.shape) < gaps] = np.nan
    file = samples.write_csv(folder / "plant.csv", samples.tags(columns), values)
    return write_project(folder, 'data = "d"\n' + analysis, d=file)


def on_two_sets(analysis: str, folder: Path, rows: int) -> Path:
    values = samples.plant_readings(2 * rows, 10)
    values[:, 0] = np.arange(2 * rows) % 10
    names = ["repetition", *samples.tags(9)]
    model, plant = (samples.write_csv(folder / f"{i}.csv", names, values[i * rows:(i + 1) * rows]) for i in (0, 1))
    analysis += f'\nmodel_data = "d"\nprocess_data = "e"\ncolumns = {samples.tags(9)}'
    return write_project(folder, analysis, d=model, e=plant)


def on_batches(analysis: str, folder: Path, count: int) -> Path:
    """The plant is the model with another yield, simulated with noise."""
    inputs = np.random.default_rng(1).uniform([5, 3, 20, 0.035], [50, 10, 50, 0.045], (count, 4))
    file = samples.write_csv(folder / "inputs.csv", ["S0", "fg", "Pw", "F"], inputs)
    campaign = 'kind = "campaign"\ndata = "d"\nset = { Yxs = 0.4 }\n'
    campaign += "measurement_noise = { X = 0.01, P = 0.01, V = 0.01 }\n"
    seconds_and_megabytes_of(retort_command(write_project(folder, campaign + BATCH_INPUTS, PENICILLIN, d=file)), folder)
    ends = np.loadtxt(folder / "out/a/runs.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3))
    samples.write_csv(file, ["S0", "fg", "Pw", "F", "X", "P", "V"], np.hstack([inputs, ends]))
    return write_project(folder, 'data = "d"\n' + BATCH_INPUTS + analysis, PENICILLIN, d=file)


def with_log(analysis: str, folder: Path, rows: int) -> Path:
    noise = np.random.default_rng(1).normal(size=(rows, 2))
    values = np.column_stack([np.arange(rows) / 10, [300, 324.5] + 0.3 * noise])
    file = samples.write_csv(folder / "log.csv", ["t", "Tc", "T"], values)
    analysis = analysis.replace("END", str((rows - 1) / 10)) + '\ndata = "d"\ntime = "t"\ninputs = { Tc = "Tc" }'
    return write_project(folder, analysis, REACTOR, d=file)


def sized(analysis: str, model: str, folder: Path, size: int) -> Path:
    return write_project(folder, analysis.replace("SIZE", str(size)), model)


def estimator_of_tanks(method: str) -> Callable[[Path, int], Path]:
    analysis = (
        f'kind = "estimator"\nmethod = "{method}"\nmeasured = ["LAST"]\nuntil = 10\nevery = 0.1\nnoise_factor = 1'
    )
    return partial(on_model, samples.tanks, analysis)


def works() -> list[Work]:
    tube, tanks = partial(on_model, samples.tubular_reactor), partial(on_model, samples.tanks)
    diagram = 'kind = "bifurcation"\nparameter = "{}"\nrange = {}\ncycles = {}'.format
    swinging = 'kind = "simulate"\nset = { Tc = 305 }\nuntil = SIZE'
    campaign = 'kind = "campaign"\nuntil = 300\nranges = { S = [5, 50], fg = [3, 10] }\nsamples = SIZE'
    sensor = 'kind = "soft_sensor"\ntarget = "x1"\nlags = [0, 2]\nepochs = 20'
    transition = 'kind = "transition"\nmanipulated = ["feed"]\nfrom = { feed = 1 }\nto = { feed = 1.5 }\nhorizon = 3'
    reduction = 'kind = "reduce"\nforcing = { Da = [0.05, 0.1] }\nhold = 2\nsegments = 10\nmodes = 6'
    return [
        Work("simulate, oscillating reactor", "minutes", 200, partial(sized, swinging, REACTOR)),
        Work("simulate, driven by a log", "rows", 2000, partial(with_log, 'kind = "simulate"\nuntil = END')),
        Work("simulate, tubular reactor", "states", 1000, partial(tube, 'kind = "simulate"\nuntil = 5\ntimes = [5]')),
        Work("steady_states, tubular reactor", "states", 1000, partial(tube, 'kind = "steady_states"')),
        Work("bifurcation, Bratu", "states", 1000, partial(on_model, samples.bratu, diagram("lam", [0.5, 4], "false"))),
        Work("bifurcation, tubular reactor", "states", 1000, partial(tube, diagram("Da", [0.1, 0.2], "false"))),
        Work(
            "bifurcation with cycles",
            "states",
            4,
            partial(on_model, samples.brusselators, diagram("b", [1, 3], "true")),
        ),
        Work("regime_map, tanks", "states", 4, partial(tanks, 'kind = "regime_map"\nparameters = ["feed", "k"]')),
        Work("reduce, tubular reactor", "states", 100, partial(tube, reduction)),
        Work("campaign", "runs", 10_000, partial(sized, campaign, PENICILLIN)),
        Work("fit", "batches", 100, partial(on_batches, 'kind = "fit"\nparameters = ["Yxs", "Yps"]')),
        Work("locate", "batches", 100, partial(on_batches, 'kind = "locate"\ncandidates = ["Yxs", "Yps", "mx", "K"]')),
        Work("describe", "rows", 50_000, partial(on_readings, 'kind = "describe"')),
        Work("pca", "rows", 50_000, partial(on_readings, 'kind = "pca"')),
        Work("pca, cross-validated", "rows", 20_000, partial(on_readings, 'kind = "pca"\nrule = "q2"')),
        Work("pca, 2 % of cells missing", "rows", 5000, partial(on_readings, 'kind = "pca"', gaps=0.02)),
        Work("pca, 5,000 rows", "columns", 50, lambda folder, size: on_readings('kind = "pca"', folder, 5000, size)),
        Work("pls, cross-validated", "rows", 20_000, partial(on_readings, 'kind = "pls"\ny = ["x1", "x2"]')),
        Work("mrlr", "rows", 10_000, partial(on_two_sets, 'kind = "mrlr"')),
        Work("pcc", "rows", 2000, partial(on_two_sets, 'kind = "pcc"\nrepetition = "repetition"')),
        Work("soft_sensor", "rows", 2000, partial(on_readings, sensor, columns=8)),
        Work("estimator, ekf on a log", "rows", 2000, partial(with_log, 'kind = "estimator"\nmeasured = ["T"]')),
        Work("estimator, ekf of tanks", "states", 10, estimator_of_tanks("ekf")),
        Work("estimator, ukf of tanks", "states", 10, estimator_of_tanks("ukf")),
        Work(
            "observability, tanks",
            "states",
            10,
            partial(tanks, 'kind = "observability"\nmeasured = ["LAST"]\nuntil = 5'),
        ),
        Work("pid, tanks", "states", 10, partial(tanks, 'kind = "pid"\nmanipulated = "feed"\nmeasured = "LAST"')),
        Work("transition, tanks", "states", 3, partial(tanks, transition)),
    ]


def main(wanted: list[str]) -> None:
    with tempfile.TemporaryDirectory() as name:
        empty = Path(name) / "empty.retort"
        empty.write_text("format = 1\n")
        idle = np.min([seconds_and_megabytes_of(retort_command(empty), empty.parent) for _ in range(5)], axis=0)
    print(f"Wall time and peak memory beyond an empty run ({idle[0]:.3f} s, {idle[1]:.0f} MB), at a size and tenfold")
    for work in works():
        if wanted and not any(part in work.name for part in wanted):
            continue
        costs = []
        for size, repeats in ((work.size, 3), (10 * work.size, 1)):
            with tempfile.TemporaryDirectory() as name:
                command = retort_command(work.project(Path(name), size))
                costs.append(
                    np.min([seconds_and_megabytes_of(command, Path(name)) for _ in range(repeats)], axis=0) - idle
                )
        (seconds, megabytes), (more_seconds, more_megabytes) = costs
        print(
            f"  {work.name:<32}{work.size:>7} {work.unit:<8}"
            f"{seconds:7.3f} s {more_seconds:7.2f} s (x{more_seconds / seconds:<4.0f})"
            f"{megabytes:6.0f} MB {more_megabytes:5.0f} MB (x{more_megabytes / megabytes:.0f})",
            flush=True,
        )


if __name__ == "__main__":
    main(sys.argv[1:])
