"""Runs clang-tidy on every source of a finished build, skipping those that have passed with the same content.

Most of its time goes into the system headers, so all that a target has left to check goes into one unit.

Clang's static analyser takes several times as long as all other checks together, and runs only with --deep.

usage: tidy.py BUILD_FOLDER [--deep] [PART_OF_PATH ...]
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path

TIDY = "clang-tidy-16"
ROOT = Path(__file__).resolve().parent.parent
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "retort" / "tidy"


@dataclass(frozen=True)
class Batch:
    """What the compiler takes in one run."""

    sources: tuple[Path, ...]
    target: str
    flags: tuple[str, ...]
    stamp: Path  # It exists once this content has passed.


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@cache
def digest_of(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def included_files(build: Path) -> dict[Path, list[Path]]:
    """For each compiled file, the files that the compiler read for it, as Ninja recorded them."""
    files = {}
    for record in output_of("ninja", "-C", build, "-t", "deps").split("\n\n"):
        paths = [build / line.strip() for line in record.splitlines() if line.startswith(" ")]
        if paths:
            files[paths[0].resolve()] = paths
    return files


def types_are_unique() -> bool:
    """Two types of one name in one namespace link without complaint, and then share their implicit functions."""
    homes: dict[tuple[tuple[str, ...], str], Path] = {}
    is_unique = True
    for header in sorted(path for folder in ("core", "widgets", "app") for path in (ROOT / folder).rglob("*.h")):
        text = header.read_text()
        namespace = tuple(re.findall(r"^namespace (\S+)", text, re.MULTILINE)[:1])
        for name in re.findall(r"^(?:struct|class|enum class) (\w+)[^;\n]*\{", text, re.MULTILINE):
            if (home := homes.setdefault((namespace, name), header)) != header:
                print(f"{header}: error: the type '{name}' is also defined in {home}")
                is_unique = False
    return is_unique


def local_names(source: Path) -> set[str]:
    """The types, functions and constants of its anonymous namespaces."""
    text = re.sub(r'R"\(.*?\)"', "", source.read_text(), flags=re.DOTALL)
    text = "".join(re.findall(r"^namespace \{$(.*?)^\} // namespace$", text, re.MULTILINE | re.DOTALL))
    names = re.findall(r"^(?:struct|class|enum class|enum) (\w+)", text, re.MULTILINE)
    return set(names + re.findall(r"^(?!using)[A-Za-z][^(={\n]*?[ *&](\w+)(?:\(| =|\{)", text, re.MULTILINE))


def local_names_are_unique(batches: list[Batch]) -> bool:
    """Two local functions of one name would overload each other without complaint, once they came into one batch."""
    homes: dict[tuple[str, str], Path] = {}
    is_unique = True
    for batch in batches:
        for source in batch.sources:
            for name in local_names(source):
                if (home := homes.setdefault((batch.target, name), source)) != source:
                    print(f"{source}: error: the local name '{name}' is also used in {home}")
                    is_unique = False
    return is_unique


def batches_of(build: Path, checks: str) -> list[Batch]:
    included = included_files(build)
    setup = output_of(TIDY, "--version") + checks
    setup += digest_of(ROOT / ".clang-tidy") + digest_of(ROOT / "tests/.clang-tidy")
    batches = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        path = Path(entry["file"]).resolve()
        is_batched = path.parent.name == "Unity"
        parts = map(Path, re.findall(r'^#include "(.*)"', path.read_text(), re.MULTILINE)) if is_batched else [path]
        sources = tuple(part for part in parts if build not in part.parents)
        content = [setup, entry["command"].replace(str(ROOT), "")]
        content += [digest_of(file) for file in included[path] if file.suffix != ".moc" and file.resolve() != path]
        content += [digest_of(source) for source in sources]
        words = shlex.split(entry["command"])
        output = words.index("-o")
        stamp = PASSED / hashlib.sha256("\n".join(content).encode()).hexdigest()
        if sources:
            batches.append(Batch(sources, words[output + 1].partition(".dir/")[0], tuple(words[1:output]), stamp))
    return batches


def units_of(batches: list[Batch]) -> list[list[Batch]]:
    units = defaultdict(list)
    for batch in batches:
        units[batch.target, batch.flags].append(batch)
    return sorted(units.values(), key=lambda unit: sum(len(batch.sources) for batch in unit), reverse=True)


def check(unit: list[Batch], build: Path, checks: str) -> None:
    """Stamps the batches that pass."""
    sources = [source for batch in unit for source in batch.sources]
    headers = re.findall(r"^HeaderFilterRegex: '(.*)'", (ROOT / ".clang-tidy").read_text(), re.MULTILINE)[0]
    # Beside its sources it has their configuration, and under this name the analyser takes them for its own code.
    with tempfile.NamedTemporaryFile("w", dir=sources[0].parent, prefix="UnifiedSource", suffix=".cc") as file:
        file.writelines(f'#include "{source}" // NOLINT(bugprone-suspicious-include)\n' for source in sources)
        file.flush()
        options = ["--quiet", f"--checks={checks}", f"--header-filter={headers}|\\.cpp$"]
        command = [TIDY, *options, file.name, "--", *unit[0].flags]
        run = subprocess.run([*command, "-Wno-unknown-warning-option"], capture_output=True, text=True, cwd=build)
    blamed = set(map(Path, re.findall(r"^(.+?):\d+:\d+: error", run.stdout, re.MULTILINE)))
    if run.returncode != 0:
        print(run.stdout or run.stderr, flush=True)
        # A fault in a header may be any batch's, and code that does not compile is not analysed.
        if not blamed or not blamed <= set(sources) or "[clang-diagnostic-" in run.stdout:
            return
    for batch in unit:
        if blamed.isdisjoint(batch.sources):
            batch.stamp.touch()


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    checks = "" if "--deep" in sys.argv else "-clang-analyzer-*"
    wanted = [part for part in sys.argv[2:] if part != "--deep"] or [""]
    PASSED.mkdir(parents=True, exist_ok=True)
    every_batch = batches_of(build, checks)
    names_are_unique = all([types_are_unique(), local_names_are_unique(every_batch)])
    batches = [batch for batch in every_batch if any(part in str(path) for part in wanted for path in batch.sources)]
    units = units_of([batch for batch in batches if not batch.stamp.exists()])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        list(pool.map(lambda unit: check(unit, build, checks), units))
    clean = sum(batch.stamp.exists() for batch in batches)
    print(f"clang-tidy: {clean} of {len(batches)} batches are clean")
    return 0 if names_are_unique and clean == len(batches) else 1


if __name__ == "__main__":
    sys.exit(main())
