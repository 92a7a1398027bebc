"""The batches of projects/penicillin with SciPy's LSODA.

usage: penicillin.py INPUTS.csv COUNT RTOL ENDS.csv
Prints the seconds that the batches took, without the start of Python.
"""

import sys
import time
from math import exp, sqrt

import numpy as np
from scipy.integrate import solve_ivp

ACIDITY = 1 + 1e-10 / 1e-5 + 1e-5 / 7e-5
GROWTH = 0.092 / ACIDITY * 7e3 * exp(-5100 / (1.987 * 298))
DEATH = 1e33 * exp(-50000 / (1.987 * 298))
EVAPORATION = 1e-4 * (exp(5 * (298 - 273) / 100) - 1)


def rates(_time: float, states: np.ndarray, aeration: float, power: float, feed: float) -> list[float]:
    substrate, oxygen, biomass, penicillin, volume, _ = states.tolist()
    s, o = max(substrate, 0), max(oxygen, 0)
    limit = 1 / (1 + exp(min(100 * (oxygen - 0.58), 700)))
    mu = GROWTH * s / (0.15 * biomass + s) * o / (0.0232 * limit * biomass + o) - DEATH
    making = 0.005 * s / (0.0002 + s + s * s / 0.1) * o**3 / (5e-4 * limit * biomass + o**3)
    swelling = feed - EVAPORATION * volume
    dilution = swelling / volume
    growth = (mu - dilution) * biomass
    eating = mu / 0.45 + making / 0.9 + 0.014 * min(1, substrate / 1e-5)
    breathing = mu / 0.04 + making / 0.2 + 0.467 * min(1, oxygen / 1e-3)
    return [
        feed * 600 / volume - eating * biomass - substrate * dilution,
        aeration * (power / volume) ** 0.4 * (1.16 - oxygen) - breathing * biomass - oxygen * dilution,
        growth,
        making * biomass - (0.04 + dilution) * penicillin,
        swelling,
        0.143 * growth + 4e-7 * biomass + 1e-4,
    ]


def hunger(_time: float, states: np.ndarray, *_: float) -> float:
    return states[0] - 0.3


hunger.terminal = True


def ends_of(substrate: float, air: float, power: float, feed: float, rtol: float) -> np.ndarray:
    options = {"method": "LSODA", "rtol": rtol, "atol": 1e-3 * rtol}
    aeration = 70 * sqrt(air)
    start = [substrate, 1.16, 0.1, 0, 100, 0.5]
    run = solve_ivp(rates, (0, 300), start, args=(aeration, power, 0), events=hunger, **options)
    if run.status == 1:
        run = solve_ivp(rates, (run.t[-1], 300), run.y[:, -1], args=(aeration, power, feed), **options)
    return run.y[2:5, -1]


def main(inputs: str, count: str, rtol: str, output: str) -> None:
    batches = np.loadtxt(inputs, delimiter=",", skiprows=1, max_rows=int(count)).tolist()
    start = time.perf_counter()
    ends = [ends_of(*batch, float(rtol)) for batch in batches]
    print(time.perf_counter() - start)
    np.savetxt(output, ends, delimiter=",")


if __name__ == "__main__":
    main(*sys.argv[1:])
