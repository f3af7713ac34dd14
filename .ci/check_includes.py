#!/usr/bin/env python3
"""Holds the direction of includes in src/, as docs/architecture.md describes it. Exits with 1 if one is wrong."""

import re
import sys
from pathlib import Path

KINDS = ("graph", "words", "model", "circuit", "sizes")

# A folder may use itself and those on earlier lines.
LAYERS = [
    ["haven"],
    ["base"],
    ["automata", "terms", "polyhedra"],
    ["solvers", "temporal"],
    ["graph"],
    ["words", "model", "circuit"],
    ["sizes"],
    ["language", "translate"],
    ["portfolio"],
    ["api"],
    ["reproduce"],
    ["cli"],
]
LAYER = {folder: depth for depth, folders in enumerate(LAYERS) for folder in folders}

# Within the kinds, the roles that each role may use. "" is the kind's own folder.
ROLES = {
    "": {""},
    "proof": {"", "proof"},
    "formats": {"", "proof", "formats"},
    "engines": {"", "proof", "engines"},
    "strategy": {"", "proof", "engines", "strategy"},
}

SOLVER_HEADERS = re.compile(r"z3\+\+\.h|z3(_\w+)?\.h|cadical\.hpp|bdd\.h")
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)')


def role_of(parts: tuple[str, ...]) -> str:
    return parts[1] if len(parts) > 2 else ""


def objection(file: tuple[str, ...], header: tuple[str, ...]) -> str | None:
    """Why `file` may not include `header`. Both are paths below src/."""
    user, used = file[0], header[0]
    if user not in LAYER or used not in LAYER:
        return "a folder has no place in the layers"
    if user == "cli" and used not in ("cli", "haven"):
        return "the command line is a client of include/haven"
    if user != used and LAYER[used] >= LAYER[user]:
        return f"{used}/ does not come before {user}/"
    if user not in KINDS:
        return None
    role = role_of(file)
    if used == "polyhedra" and role not in ("engines", "strategy"):
        return "the checker and the engines share no solver"
    if used in KINDS and role_of(header) not in ROLES.get(role, set()):
        return f"{role or user}/ does not use {role_of(header)}/"
    return None


def faults(root: Path) -> list[str]:
    found = []
    for top in (root / "src", root / "include"):
        for path in sorted(top.rglob("*.[ch]pp")):
            file = path.relative_to(top).parts
            for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
                if not (match := INCLUDE.match(line)):
                    continue
                reason = None
                if match[1] == '"' or (root / "src" / match[2]).is_file():
                    reason = objection(file, Path(match[2]).parts)
                elif SOLVER_HEADERS.fullmatch(match[2]) and file[0] != "solvers":
                    reason = "only solvers/ sees a solver's header"
                if reason:
                    found.append(f"{path.relative_to(root)}:{number}: {match[2]}: {reason}")
    return found


if __name__ == "__main__":
    problems = faults(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent)
    print("\n".join(problems) or "Includes point the right way.")
    sys.exit(1 if problems else 0)
