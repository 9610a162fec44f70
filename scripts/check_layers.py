"""Fails if an include points at a later layer, or if modules include each other in a circle."""

import graphlib
import re
import sys
from pathlib import Path

PACKING = ["model", "presolve", "pricing", "master", "heuristics", "search", "preference",
           "makespan"]
SERVER = ["base", "settings", "model", "metrics", "store", "store/sqlite", "store/postgres",
          "webhooks", "jobs", "http", "http/routes"]
READER = ["sheet", "words", "text", "table", "columns", "rows", "materials"]
PROBLEMS = ["quadratic_knapsack", "conflict_knapsack", "spanning_tree", "ratios"]

# A file may include its own layer and those before it in one of these chains. Its layer is the
# longest prefix of its path.
BELOW_PROBLEMS = ["solver/support", "solver/engine"]
CHAINS = [
    [*BELOW_PROBLEMS, "solver/packing/packing.h", "solver/packing/lines.h",
     *(f"solver/packing/{name}" for name in PACKING),
     "solver/packing", "schema"],
    *([*BELOW_PROBLEMS, f"solver/{name}", "schema"] for name in PROBLEMS),
    [*BELOW_PROBLEMS, "schema", *(f"server/{name}" for name in SERVER), "server"],
    [*BELOW_PROBLEMS, "schema", "clients/cli"],
]


def layer_of(path: str) -> str:
    return max((layer for chain in CHAINS for layer in chain if path.startswith(layer)), key=len)


def may_include(layer: str, other: str) -> bool:
    return any(layer in chain and other in chain[:chain.index(layer) + 1] for chain in CHAINS)


def stage_of(path: str) -> int | None:
    """The place of a file of the list reader among its stages."""
    folder = Path(path).parent
    return READER.index(folder.name) if folder.parent.name == "spreadsheet" else None


def module_of(path: str) -> str:
    """A header and its source are one module, unless the header is a problem's face."""
    stem = Path(path).with_suffix("")
    return path if stem.name == stem.parent.name else str(stem)


def faults_in(root: Path) -> list[str]:
    faults = []
    uses: dict[str, set[str]] = {}
    for folder in ("solver", "schema", "server", "clients/cli"):
        for file in sorted((root / folder).rglob("*.[ch]")):
            path = str(file.relative_to(root))
            for header in re.findall(r'^#include "(.+)"', file.read_text(), re.MULTILINE):
                if not may_include(layer_of(path), layer_of(header)):
                    faults.append(f"{path} includes {header}, which is not in an earlier layer")
                own, other = stage_of(path), stage_of(header)
                if own is not None and other is not None and other > own:
                    faults.append(f"{path} includes {header}, which is of a later stage")
                if module_of(header) != module_of(path):
                    uses.setdefault(module_of(path), set()).add(module_of(header))
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        faults.append("these include each other in a circle: " + ", ".join(error.args[1]))
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(faults_in(Path(sys.argv[1] if sys.argv[1:] else "."))) or None)
