"""Lists the public names that have no comment, and fails if there are any.

Usage: undocumented.py XML_FOLDER, where the folder holds Doxygen's XML of the headers.

Everything at namespace scope needs a comment, and so does every named public member function and
nested type. Data members, enumerators, constructors and operators are left to the comment of their
type. Overloads of one name in one header may share a comment.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, parse

TYPES = {"class", "struct", "union"}
OPERATOR = re.compile(r"operator\b")


class Declaration(NamedTuple):
    file: str
    line: int
    name: str
    has_comment: bool


def declaration(element: Element, name: str) -> Declaration:
    place = element.find("location")
    attributes = {} if place is None else place.attrib
    descriptions = element.findall("briefdescription") + element.findall("detaileddescription")
    comment = "".join(text for each in descriptions for text in each.itertext())
    return Declaration(
        attributes.get("file", "?"), int(attributes.get("line", 0)), name, bool(comment.strip())
    )


def needs_comment(member: Element, scope: str, in_type: bool) -> bool:
    name = member.findtext("name", "")
    if member.get("prot") != "public" or OPERATOR.match(name):
        return False
    if not in_type:
        return True
    is_constructor = name.lstrip("~") == scope.partition("<")[0].rpartition("::")[2]
    is_friend_type = member.get("kind") == "friend" and member.findtext("argsstring", "") == ""
    return member.get("kind") != "variable" and not is_constructor and not is_friend_type


def public_names(compound: Element) -> Iterator[Declaration]:
    kind = compound.get("kind")
    scope = compound.findtext("compoundname", "")
    if compound.get("prot", "public") != "public":
        return
    if kind in TYPES or kind == "concept":
        yield declaration(compound, scope)
    if kind in TYPES or kind == "namespace":
        for member in compound.iterfind("sectiondef/memberdef"):
            if needs_comment(member, scope, kind in TYPES):
                yield declaration(member, f"{scope}::{member.findtext('name')}")


def main(arguments: list[str]) -> int:
    if len(arguments) != 1:
        print(__doc__, file=sys.stderr)
        return 2
    names = [
        name
        for path in Path(arguments[0]).glob("*.xml")
        for compound in parse(path).iterfind("compounddef")
        for name in public_names(compound)
    ]
    if not names:
        print(f"{arguments[0]} holds no declarations from Doxygen", file=sys.stderr)
        return 2
    covered = {(each.file, each.name) for each in names if each.has_comment}
    missing = sorted(each for each in names if (each.file, each.name) not in covered)
    for each in missing:
        print(f"{each.file}:{each.line}: {each.name} has no comment")
    print(f"{len(missing)} of {len(names)} public declarations have no comment")
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
