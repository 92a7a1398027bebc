"""Runs clang-tidy on every source of a finished build, skipping those that have passed with the same content.

Most of its time goes into the system headers, so sources with the same flags are checked several in one unit.

usage: tidy.py BUILD_FOLDER [PART_OF_PATH ...]
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path

TIDY = "clang-tidy-16"
ROOT = Path(__file__).resolve().parent.parent
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "retort" / "tidy"
MOST_IN_UNIT = 10


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]
    stamp: Path  # It exists once this content has passed.


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@cache
def digest_of(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def included_files(build: Path) -> dict[Path, list[Path]]:
    """For each source, the files that the compiler read for it, as Ninja recorded them."""
    files = {}
    for record in output_of("ninja", "-C", build, "-t", "deps").split("\n\n"):
        paths = [build / line.strip() for line in record.splitlines() if line.startswith(" ")]
        if paths:
            files[paths[0].resolve()] = paths
    return files


def types_are_unique() -> bool:
    """Two types of one name in one namespace link without complaint, and then share their implicit functions."""
    homes = {}
    is_unique = True
    for header in sorted(path for folder in ("core", "widgets", "app") for path in (ROOT / folder).rglob("*.h")):
        text = header.read_text()
        namespace = tuple(re.findall(r"^namespace (\S+)", text, re.MULTILINE)[:1])
        for name in re.findall(r"^(?:struct|class|enum class) (\w+)[^;\n]*\{", text, re.MULTILINE):
            if (home := homes.setdefault((namespace, name), header)) != header:
                print(f"{header}: error: the type '{name}' is also defined in {home}")
                is_unique = False
    return is_unique


def local_names(source: Source) -> set[str]:
    """Roughly what a file declares for itself. A clash that this misses only costs time."""
    text = source.path.read_text()
    names = re.findall(r"^(?:struct|class|enum class|enum) (\w+)", text, re.MULTILINE)
    return set(names + re.findall(r"^[A-Za-z][^(={\n]*?[ *&](\w+)(?:\(| =|\{)", text, re.MULTILINE)) - {"Complex"}


def units_of(sources: list[Source]) -> list[list[Source]]:
    units: list[tuple[list[Source], set[str]]] = []
    for source in sources:
        names = local_names(source)
        for members, taken in units:
            is_alike = members[0].flags == source.flags and members[0].path.parent == source.path.parent
            if is_alike and len(members) < MOST_IN_UNIT and not names & taken:
                members.append(source)
                taken |= names
                break
        else:
            units.append(([source], names))
    return sorted((members for members, _ in units), key=len, reverse=True)


def check(unit: list[Source], build: Path) -> None:
    """Stamps the sources that pass. Where a unit does not, those that it names are judged on their own."""

    def tidy(path: Path | str, *options: str) -> subprocess.CompletedProcess[str]:
        command = [TIDY, "--quiet", *options, path, "--", *unit[0].flags, "-Wno-unknown-warning-option"]
        return subprocess.run(command, capture_output=True, text=True, cwd=build)

    if len(unit) == 1:
        run = tidy(unit[0].path)
    else:
        # Beside its sources it has their configuration, and under this name the analyser takes them for its own code.
        with tempfile.NamedTemporaryFile("w", dir=unit[0].path.parent, prefix="UnifiedSource", suffix=".cc") as file:
            file.writelines(f'#include "{source.path}" // NOLINT(bugprone-suspicious-include)\n' for source in unit)
            file.flush()
            headers = re.search(r"^HeaderFilterRegex: '(.*)'", (ROOT / ".clang-tidy").read_text(), re.MULTILINE)[1]
            run = tidy(file.name, f"--header-filter={headers}|\\.cpp$")
    if run.returncode == 0:
        for source in unit:
            source.stamp.touch()
    elif len(unit) == 1:
        print(run.stdout or run.stderr, flush=True)
    else:
        named = [source for source in unit if re.search(rf"{re.escape(str(source.path))}:[\d:]+ error", run.stdout)]
        rest = [source for source in unit if named and source not in named]
        for part in [[source] for source in named or unit] + ([rest] if rest else []):
            check(part, build)


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    wanted = sys.argv[2:] or [""]
    included = included_files(build)
    setup = output_of(TIDY, "--version") + digest_of(ROOT / ".clang-tidy") + digest_of(ROOT / "tests/.clang-tidy")
    PASSED.mkdir(parents=True, exist_ok=True)

    def source_of(entry: dict[str, str]) -> Source:
        path = Path(entry["file"]).resolve()
        content = [setup, entry["command"].replace(str(ROOT), "")]
        content += [digest_of(file) for file in included[path] if file.suffix != ".moc"]
        # The precompiled header is GCC's, which Clang cannot read.
        words = shlex.split(re.sub(r"-Winvalid-pch -include \S+", "", entry["command"]))
        stamp = PASSED / hashlib.sha256("\n".join(content).encode()).hexdigest()
        return Source(path, tuple(words[1 : words.index("-o")]), stamp)

    sources = [
        source_of(entry)
        for entry in json.loads((build / "compile_commands.json").read_text())
        if build not in Path(entry["file"]).resolve().parents and any(part in entry["file"] for part in wanted)
    ]
    units = units_of([source for source in sources if not source.stamp.exists()])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        list(pool.map(lambda unit: check(unit, build), units))
    clean = sum(source.stamp.exists() for source in sources)
    print(f"clang-tidy: {clean} of {len(sources)} files are clean")
    return 0 if types_are_unique() and clean == len(sources) else 1


if __name__ == "__main__":
    sys.exit(main())
