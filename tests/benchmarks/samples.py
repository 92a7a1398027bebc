"""Simulated data and scalable models for the benchmarks. The parameter values are made up."""

from pathlib import Path

import numpy as np


def write_csv(file: Path, names: list[str], values: np.ndarray) -> Path:
    """Writes six digits, as historians do. NaN becomes an empty cell."""
    file.parent.mkdir(parents=True, exist_ok=True)
    row = ",".join(["%.6g"] * len(names))
    with file.open("w") as out:
        out.write(",".join(names) + "\n")
        out.writelines((row % tuple(cells)).replace("nan", "") + "\n" for cells in values.tolist())
    return file


def tags(count: int) -> list[str]:
    return [f"x{i + 1}" for i in range(count)]


def plant_readings(rows: int, columns: int) -> np.ndarray:
    """Nine hidden factors and noise, with sizes and offsets that span decades."""
    random = np.random.default_rng(1)
    values = random.normal(size=(rows, 9)) @ random.normal(size=(9, columns)) + 0.5 * random.normal(
        size=(rows, columns)
    )
    return 10 ** random.uniform(-2, 2, columns) * (values + random.uniform(0, 100, columns))


def bratu(states: int) -> str:
    return f"""const N = {states}
param lam = 1
let w = (N + 1)^2
state u[1..N] = 0
u[1]' = w*(u[2] - 2*u[1]) + lam*exp(u[1])
for i in 2..N-1: u[i]' = w*(u[i-1] - 2*u[i] + u[i+1]) + lam*exp(u[i])
u[N]' = w*(u[N-1] - 2*u[N]) + lam*exp(u[N])
"""


def tubular_reactor(states: int) -> str:
    """A cooled tubular reactor with axial dispersion, which oscillates between two Hopf points."""
    return f"""param Da = 0.17
grid z = volumes({states // 2}) in [0, 1]
field y(z) = 1 in [0, 1.01]
field T(z) = 1 in [0.9, 2]
let r = Da*y*exp(25 - 25/T)
y' = y_zz/5 - y_z - r
T' = T_zz/5 - T_z - 2.5*(T - 1) + 0.5*r
at z = 0: y_z = 5*(y - 1), T_z = 5*(T - 1)
at z = 1: y_z = 0, T_z = 0
"""


def tanks(states: int) -> str:
    """Stirred tanks in series, with a reaction of second order and some back-mixing."""
    return f"""const N = {states}
param feed = 1 in [0.5, 2]
param k = 0.5 in [0.1, 1]
state c[1..N] = 0.7 in [0, 3]
c[1]' = N*(feed - 1.2*c[1] + 0.2*c[2]) - k*c[1]^2
for i in 2..N-1: c[i]' = N*(1.2*c[i-1] - 1.4*c[i] + 0.2*c[i+1]) - k*c[i]^2
c[N]' = 1.2*N*(c[N-1] - c[N]) - k*c[N]^2
"""


def brusselators(states: int) -> str:
    """A row of cells that diffusion couples so strongly that they oscillate as one."""
    return f"""const N = {states // 2}
param b = 1.5
let d = N^2
state x[1..N] = 1
state y[1..N] = 1.5
for i in 1..N: x[i]' = 1 - (b + 1)*x[i] + x[i]^2*y[i] + d*(x[max(i-1, 1)] - 2*x[i] + x[min(i+1, N)])
for i in 1..N: y[i]' = b*x[i] - x[i]^2*y[i] + d*(y[max(i-1, 1)] - 2*y[i] + y[min(i+1, N)])
"""
