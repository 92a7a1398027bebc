"""Runs clang-tidy on every source of a finished build, skipping those that have passed with the same content.

usage: tidy.py BUILD_FOLDER [PART_OF_PATH ...]
"""

import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

TIDY = "clang-tidy-16"
ROOT = Path(__file__).resolve().parent.parent
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "retort" / "tidy"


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


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    wanted = sys.argv[2:] or [""]
    included = included_files(build)
    setup = output_of(TIDY, "--version") + digest_of(ROOT / ".clang-tidy") + digest_of(ROOT / "tests/.clang-tidy")
    PASSED.mkdir(parents=True, exist_ok=True)

    def passes(entry: dict[str, str]) -> bool:
        source = Path(entry["file"]).resolve()
        content = [setup, entry["command"].replace(str(ROOT), "")]
        content += [digest_of(path) for path in included[source] if path.suffix != ".moc"]
        stamp = PASSED / hashlib.sha256("\n".join(content).encode()).hexdigest()
        if stamp.exists():
            return True
        command = [TIDY, "-p", build, "--quiet", "--extra-arg=-Wno-unknown-warning-option", source]
        run = subprocess.run(command, capture_output=True, text=True)
        if run.returncode == 0:
            stamp.touch()
        else:
            print(run.stdout or run.stderr, flush=True)
        return run.returncode == 0

    entries = [
        entry
        for entry in json.loads((build / "compile_commands.json").read_text())
        if build not in Path(entry["file"]).resolve().parents and any(part in entry["file"] for part in wanted)
    ]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        verdicts = list(pool.map(passes, entries))
    print(f"clang-tidy: {sum(verdicts)} of {len(verdicts)} files are clean")
    return 0 if types_are_unique() and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
