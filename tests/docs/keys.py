"""Tries each unit and default that the manual gives for a key, on the manual's own settings.

Usage: keys.py COMMAND

A claim holds if the command shows it in some table that takes the key:

- a unit: 1 with that unit does the same as a bare 1, and 1 with another unit does not;
- a default: stating it does the same as leaving the key out, and another value does not;
- "required": the job fails without the key; "none": it does not.

Units and defaults that the manual gives in words are not tried, nor are the keys of UNTRIED.
"""

import copy
import json
import re
import shlex
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
INPUTS = ROOT / "examples" / "inputs"
COMMAND = Path(sys.argv[1]).absolute()
PAGES = sorted((ROOT / "docs").rglob("*.md"))
RARE_KEYS = Path(__file__).with_name("rare_keys.md")
ABSENT = object()
FOREIGN_UNIT = "kg K"
UNIT = re.compile(r"(?:(?:Pa|K|m|s|kg|mol|Hz|rad|V|W|J|N|F|Ω)\b|[ /()²³^½]|m[²³]|1/)+")
NEEDLESS_FLAGS = re.compile(r" --(?:html|csv|out|results|save|monte-carlo|sample-u95)( [^-]\S*)?")
UNTRIED = {
    "centre", "alpha_holes", "beta_holes", "columns", "static_columns",  # these name columns
    "frequency", "phase", "version",  # --save writes these
    "thermal_product",  # it is written with no unit
    "kappa", "B",  # they go together
    "probe_ratio",  # stating it adds a column of sensitivities
}


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}" = {as_toml(each)}' for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def tables_in(value, path=()):
    if isinstance(value, dict):
        yield path, value
    if isinstance(value, dict | list):
        for step, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from tables_in(each, (*path, step))


@dataclass
class Place:
    """One table in the settings of a job that runs."""

    arguments: list
    settings: dict
    path: tuple
    table: dict

    def outcome(self, key, value):
        """Whether the job succeeds with that value, and its table or its error."""
        settings = copy.deepcopy(self.settings)
        table = dict(tables_in(settings))[self.path]
        table.pop(key, None)
        if value is not ABSENT:
            table[key] = value
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            for each in INPUTS.iterdir():
                (folder / each.name).symlink_to(each)
            (folder / "tried.toml").write_text(
                "".join(f'"{name}" = {as_toml(each)}\n' for name, each in settings.items()))
            job, _, *rest = self.arguments
            done = subprocess.run([COMMAND, job, "tried.toml", *rest, "--csv", "tried.csv"],
                                  cwd=folder, capture_output=True, text=True)
            if done.returncode != 0:
                return False, done.stderr
            return True, re.sub(r"(?m)^#.*\n", "", (folder / "tried.csv").read_text())


def shown_jobs():
    """The arguments and the settings of each job that the manual runs on the examples."""
    everything = "".join(page.read_text() for page in [*PAGES, RARE_KEYS])
    blocks = re.findall(r"(?ms)^```toml\n# aerometry ([^\n]*)\n(.*?)^```", everything)
    for line in re.findall(r"(?m)^\$ aerometry (\w+ \w+\.toml.*)", everything):
        if (file := INPUTS / line.split()[1]).exists():
            blocks.append((line, file.read_text()))
    jobs = {}
    for line, text in blocks:
        plain = NEEDLESS_FLAGS.sub("", line)
        jobs.setdefault((plain.split()[0], text), (shlex.split(plain), tomllib.loads(text)))
    return jobs.values()


def key_tables():
    """For each table of keys, its page and its rows: the key, its unit, default and meaning."""
    for page in PAGES:
        for body in re.findall(r"(?m)^\| Key.*\| Unit \| Default .*\n.*\n((?:\|.*\n)+)",
                               page.read_text()):
            rows = []
            for line in body.splitlines():
                keys, unit, default, meaning = (each.strip() for each in line.split("|")[1:5])
                if " or " in keys and default.startswith("required"):
                    default = "one of them is required"
                keys = re.findall(r"`(.*?)`", keys)
                units, defaults = (
                    parts if len(parts := cell.split(", ")) == len(keys) else [cell] * len(keys)
                    for cell in (unit, default))
                rows += zip(keys, units, defaults, [meaning] * len(keys))
            yield page, rows


def with_unit(value, unit):
    """The bare numbers in a value with that unit; anything else becomes 1."""
    if isinstance(value, list):
        return [with_unit(each, unit) for each in value]
    if isinstance(value, dict) and all(isinstance(each, float) for each in value.values()):
        return {key: with_unit(each, unit) for key, each in value.items()}
    number = value if isinstance(value, int | float) else 1
    return f"{number} {unit}" if unit else number


def shows_unit(place, key, unit):
    def outcome(suffix):
        return place.outcome(key, with_unit(place.table.get(key), suffix))

    return outcome(FOREIGN_UNIT) != outcome("") == outcome(unit)


def other_than(default, meaning):
    match default:
        case bool():
            return [not default]
        case str():
            return set(re.findall(r'`"(.*?)"`', meaning)) - {default} or ["another"]
        case list():
            return [[each + 1 for each in default]]
    return [default + 1]


def shows_default(place, key, default, meaning):
    without = place.outcome(key, ABSENT)
    others = (place.outcome(key, each) for each in other_than(default, meaning))
    return without == place.outcome(key, default) and any(
        each != without and (each[0] or without[0]) for each in others)


def literal(cell):
    try:
        return tomllib.loads("x = " + cell.split(";")[0].removesuffix(", exact").strip("`"))["x"]
    except tomllib.TOMLDecodeError:
        return None


def claims_of(key, unit, default, meaning):
    """Each claim of a row in words, with the function that tries it at a place."""
    if UNIT.fullmatch(unit):
        yield f"has the unit {unit}", lambda place: shows_unit(place, key, unit)
    if (value := literal(default)) is not None:
        yield f"is {default} by default", lambda place: shows_default(place, key, value, meaning)
    elif default in ("required", "required there"):
        yield "is required", lambda place: key in place.table and not place.outcome(key, ABSENT)[0]
    elif default == "none":
        yield "is optional", lambda place: place.outcome(key, ABSENT)[0]


def main():
    places = [Place(arguments, settings, path, table) for arguments, settings in shown_jobs()
              for path, table in tables_in(settings)]
    for each in places:
        if not each.path and not (outcome := each.outcome("", ABSENT))[0]:
            return f"{' '.join(each.arguments)} failed: {outcome[1]}"
    tables = [(page, rows, {row[0] for row in rows}) for page, rows in key_tables()]

    def places_for(key, names):
        rivals = [others for _, _, others in tables if key in others]
        found = [each for each in places if 0 < len(names & each.table.keys())
                 == max(len(others & each.table.keys()) for others in rivals)]
        return sorted(found, key=lambda each: (key not in each.table,
                                               -len(names & each.table.keys())))

    claims = [(page, row[0], names, *claim) for page, rows, names in tables for row in rows
              if row[0] not in UNTRIED for claim in claims_of(*row)]

    def fault_of(claim):
        page, key, names, words, shows = claim
        if not any(map(shows, places_for(key, names))):
            return f"{page.name}: nothing shows that `{key}` {words}"
        return None

    with ThreadPoolExecutor(2) as pool:
        faults = [each for each in pool.map(fault_of, claims) if each]
    print("\n".join(faults), f"{len(claims) - len(faults)} of {len(claims)} claims hold", sep="\n")
    return bool(faults)


sys.exit(main())
