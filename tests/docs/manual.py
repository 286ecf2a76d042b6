"""Runs the manual's commands, and checks its pages against the product.

Usage: manual.py COMMAND [--update]

With --update, it writes the outputs, listings, flags and figures into the manual. A page asks for
each of those by a comment:

    <!-- file: PATH -->             the next block is that file
    <!-- flags: JOB[, GROUP] -->    the next table has the job's own flags, or those of a group
    <!-- figure: REPORT, TITLE -->  the next image is the first plot there whose title starts so

A `console` block has commands after "$ ", and the paragraphs of their output that are to be shown.
Each is found by its first words. "..." stands for paragraphs that are left out, or ends one
early. A `toml` block that starts with "# aerometry JOB FILE" is saved as that file, and run.
"""

import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import names

ROOT = Path(__file__).parents[2]
COMMAND = Path(sys.argv[1]).absolute()
UPDATE = "--update" in sys.argv
PARTS = re.compile(
    r"^<!-- file: (?P<file>.*?) -->\n(?P<fence>```[^\n]*\n).*?^```\n"
    r"|^<!-- flags: (?P<flags>.*?) -->\n(?:\|[^\n]*\n)*"
    r"|^<!-- figure: (?P<figure>.*?) -->\n!\[[^\n]*\]\((?P<image>[^\n]*)\)\n"
    r"|^```console\n(?P<console>.*?)^```\n"
    r"|^```toml\n(?P<settings># (?P<line>aerometry [^\n]*)\n.*?)^```\n",
    re.MULTILINE | re.DOTALL)
SHARED_GROUPS = ("Reading", "Response table")


def flags_of(job):
    """The rows of `--help`, each as its group, its flag with the usage, and its words."""
    text = subprocess.run([COMMAND, job, "--help"], check=True, capture_output=True, text=True)
    return [(group, flag, usage, words)
            for group, rows in re.findall(r"^(\w[\w ]*):\n((?: .*\n)+)", text.stdout, re.MULTILINE)
            for flag, usage, words in re.findall(r"^  (--\S+)(.*?)\s{2,}(\S.*)", rows, re.MULTILINE)
            ]


def flag_table(job, group=None):
    shared = {flag for _, flag, _, _ in flags_of("inspect")}
    rows = ["| Flag | Meaning |", "|---|---|"]
    for own, flag, usage, words in flags_of(job):
        if own == group or (not group and own not in SHARED_GROUPS and flag not in shared):
            notes = [f"one of {each.replace(',', ', ')}" for each in re.findall(r"{(.*)}", usage)]
            notes += [f"default {each}" for each in re.findall(r"=([^A-Z]*[^A-Z ])", usage)]
            notes += ["required"] * ("REQUIRED" in usage)
            spellings = ", ".join(f"`{each}`" for each in flag.split(","))
            rows.append(f"| {spellings} | {'; '.join([words, *notes])} |")
    return "\n".join(rows) + "\n"


def paragraphs_of(output):
    return re.split(r"\n\n+", re.sub(r"(?m)^(warning: .*)\n", r"\1\n\n", output).strip("\n"))


def as_shown(shown, output):
    """The paragraphs of the output that stand for those that are shown."""
    rest = paragraphs_of(output)
    for each in paragraphs_of(shown):
        if each in ("...", ""):
            yield each
            continue
        alike = [len(os.path.commonprefix([each.split(), found.split()])) for found in rest]
        if max(alike, default=0) < 2:
            raise ValueError(f"nothing starts as {each.splitlines()[0]} in:\n{output}")
        best = alike.index(max(alike))
        lines, rest = rest[best].splitlines(), rest[best + 1:]
        yield "\n".join([*lines[:each.count("\n")], "..."] if each.endswith("\n...") else lines)


class Page:
    """One page, whose commands run in a copy of the examples."""

    def __init__(self, path, scratch):
        self.path = path
        self.text = path.read_text()
        shutil.copytree(ROOT / "examples", scratch / "examples")
        (scratch / "include").symlink_to(ROOT / "include")
        in_root = "<!-- runs in the root -->" in self.text
        self.folder = scratch if in_root else scratch / "examples" / "inputs"

    def run(self, line):
        is_own_job = self.path.parent.name == "jobs" and f"aerometry {self.path.stem} " in line
        done = subprocess.run(
            line + " --csv table.csv" * is_own_job, shell=True, cwd=self.folder, text=True,
            env={**os.environ, "PATH": f"{COMMAND.parent}:{os.environ['PATH']}"},
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        if done.returncode != 0:
            raise ValueError(f"{line} failed:\n{done.stdout}")
        if is_own_job and (absent := names.not_listed(self.folder / "table.csv", self.path)):
            raise ValueError(f"{line} gives columns or rows that are not listed: {absent}")
        return re.sub(r"(?m)^[\w ]+: \d+ % .*\n", "", done.stdout)  # lines of progress

    def console(self, block):
        steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)
        shown = ["\n\n".join(as_shown(output, self.run(line))) for line, output in steps]
        return "".join(f"$ {line}\n" + (each and each + "\n")
                       for (line, _), each in zip(steps, shown))

    def figure(self, image, report, title):
        plots = re.findall(r"<svg .*?</svg>\n", (self.folder / report).read_text(), re.DOTALL)
        found = [each for each in plots if f"<title>{title}" in each]
        if not found:
            raise ValueError(f"{report} has no plot called {title}")
        if UPDATE:
            (self.path.parent / image).write_text(found[0])

    def current(self, part):
        """A part of the page as the product would have it."""
        if part["file"]:
            listing = (ROOT / part["file"]).read_text()
            return f"<!-- file: {part['file']} -->\n{part['fence']}{listing}```\n"
        if part["flags"]:
            return f"<!-- flags: {part['flags']} -->\n" + flag_table(*part["flags"].split(", "))
        if part["console"]:
            return f"```console\n{self.console(part['console'])}```\n"
        if part["figure"]:
            self.figure(part["image"], *part["figure"].split(", ", 1))
        else:
            (self.folder / part["line"].split()[2]).write_text(part["settings"])
            self.run(part["line"])
        return part[0]


def faults_of(path):
    with tempfile.TemporaryDirectory() as scratch:
        page = Page(path, Path(scratch))
        try:
            current = PARTS.sub(page.current, page.text)
        except ValueError as error:
            return [f"{path}: {error}"]
    if UPDATE:
        if current != page.text:
            path.write_text(current)
        return []
    return list(difflib.unified_diff(page.text.splitlines(), current.splitlines(), str(path),
                                     "the product", lineterm=""))


def main():
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
    with ThreadPoolExecutor(2) as pool:
        faults = [fault for each in pool.map(faults_of, pages) for fault in each]
    faults += [*names.broken_links(pages), *names.key_faults(pages), *names.code_faults()]
    print("\n".join(faults))
    return bool(faults)


sys.exit(main())
