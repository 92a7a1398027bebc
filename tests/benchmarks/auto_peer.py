"""Compiles and runs a model for AUTO-07p, and reads the points that it labels."""

from dataclasses import dataclass
from pathlib import Path

from measure import seconds_of

PROGRAMS = Path(__file__).resolve().parent / "peer_programs"
OBJECTS = Path("/usr/lib/auto-07p/lib")

FOLD, HOPF, AT_VALUE = 2, 3, -4

COMMON = "ILP=1, ISW=1, JAC=1, NMX=2000, NPR=2000, IID=0, MXBF=0, IADS=1, DSMIN=1e-7\n"


@dataclass(frozen=True)
class Point:
    type: int
    parameter: float
    last_column: float  # On a cycle, the period.


class Auto:
    def __init__(self, model: str, folder: Path) -> None:
        self.folder = folder
        folder.mkdir(parents=True)
        (folder / "model.f90").write_text(
            (PROGRAMS / f"{model}.f90").read_text() + (PROGRAMS / "unused.f90").read_text()
        )

    def compile(self) -> float:
        """Calls the compiler as AUTO's own scripts do, without the time that they take to start."""
        return seconds_of(
            ["gfortran", "-O2", "-fopenmp", "model.f90", *OBJECTS.glob("*.o"), "-o", "model"], self.folder
        )

    def run(self, name: str, constants: str) -> float:
        """A later run can start from this one with s='name'."""
        seconds = seconds_of(["./model"], self.folder, constants + "\n" + COMMON)
        (self.folder / "fort.7").replace(self.folder / f"b.{name}")
        (self.folder / "fort.8").replace(self.folder / f"s.{name}")
        return seconds

    def points(self, name: str, wanted: int) -> list[Point]:
        rows = [line.split() for line in (self.folder / f"b.{name}").read_text().splitlines()]
        # The tens digit of a point's type tells where its branch began.
        return [
            Point(wanted, float(row[4]), float(row[-1]))
            for row in rows
            if row and row[0] != "0" and int(row[2]) * wanted > 0 and abs(int(row[2])) % 10 == abs(wanted)
        ]
