"""Compares the names that the manual lists with those of the code: keys, columns and warnings."""

import csv
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
SOURCES = {path: path.read_text() for path in (ROOT / "include").rglob("*.*")}
# A table's keys are the arguments of `allow`, or a list that is named for them.
KEY_LISTS = re.compile(
    r"[.>]allow\(.*?\);|_keys\([^()]*\) {\n.*?^}|(?:string_view>|auto) keys\b.*?;"
    r"|\b(?:keys|allowed)\.(?:insert|emplace_back)\(.*?;", re.MULTILINE | re.DOTALL)
# Keys that the code takes from the names of its enumerations.
OTHER_KEYS = re.compile(r"between|one_of|(incident|reflected)_\w+")
WARNING_CODES = re.compile(
    r'\b(?:warning|warn)\(\s*(?:[^;"]{0,30}\? "(\w+)" : )?"(\w+)",|_code = "(\w+)"'
    r'|\{"(\w+)", "(?:is|has|holds) |warn_at\([^;"]*"(\w+)"')


def listed(text, heading=""):
    """The names in the first column of the tables whose first heading starts so."""
    tables = re.findall(rf"^\| {heading}.*\n((?:\|.*\n)+)", text, re.MULTILINE)
    return {name for table in tables for row in table.splitlines()
            for name in re.findall(r"`(.*?)`", row.split("|")[1])}


def key_faults(pages):
    of_page = {page.name: listed(page.read_text(), "Key") for page in pages
               if page.parent.name in ("jobs", "reference")}
    common = of_page["quantities.md"]
    of_page["tunnel.md"] |= of_page["shock.md"]
    of_page["calibrate.md"] |= of_page["shock.md"]
    in_code = set()
    for path, source in SOURCES.items():
        for keys in KEY_LISTS.findall(source) if "lab" in path.parts else []:
            names = set(re.findall(r'"(\w+)"', keys))
            in_code |= names
            if missing := min((names - common - each for each in of_page.values()), key=len):
                yield f"{path}: no page lists all keys of a table; the nearest lacks {missing}"
    for page, names in of_page.items():
        if stale := {each for each in names - in_code if not OTHER_KEYS.fullmatch(each)}:
            yield f"{page} lists keys that the code does not take: {stale}"


def code_faults():
    known = listed((ROOT / "docs" / "reference" / "warnings.md").read_text(), "Code")
    everything = "".join(SOURCES.values())
    codes = {code for found in WARNING_CODES.findall(everything) for code in found if code}
    if codes - known:
        yield f"the list of warnings lacks {sorted(codes - known)}"
    if stale := [each for each in known if f'"{each}"' not in everything]:
        yield f"the list of warnings has codes that are not given: {stale}"


def not_listed(table, page):
    """The columns of a job's table, and the names of its rows, that its page does not have."""
    head, *rows = csv.reader(each for each in table.open() if not each.startswith("#"))
    given = set(head) | {row[head.index("quantity")] for row in rows if "quantity" in head}
    text = page.read_text() + (page.with_name("shock.md").read_text() * (page.stem == "tunnel"))
    known = set(re.findall(r"`([\w\[\]]+)`", text))
    known |= listed((ROOT / "docs" / "reference" / "command.md").read_text(), "Column")
    patterns = [re.sub(r"N(?!AME)", r"\\d+", re.escape(each)) for each in known]
    patterns = [re.sub("NAME|X", r"\\w+", each) for each in patterns]
    return sorted(name for name in given if not any(re.fullmatch(each, name) for each in patterns))


def anchors_of(page):
    prose = re.sub(r"(?ms)^```.*?^```", "", page.read_text())
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-")
            for each in re.findall(r"^#+ (.*)", prose, re.MULTILINE)}


def broken_links(pages):
    for page in pages:
        prose = re.sub(r"(?ms)^```.*?^```|`[^`\n]*`", "", page.read_text())
        for name, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", prose):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                yield f"{page}: the link {name}#{anchor} leads nowhere"
