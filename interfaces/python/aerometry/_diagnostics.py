"""Warnings and errors, each with the library's data about its cause."""

import inspect
import warnings
from collections.abc import Iterable

from aerometry._core import Diagnostic


class _Diagnosed:
    args: tuple[Diagnostic, ...]

    @property
    def diagnostic(self) -> Diagnostic:
        """The code, the place and the subject."""
        return self.args[0]

    @property
    def code(self) -> str:
        """The kind, such as 'drift'. Unlike the words, it stays the same in every release."""
        return self.diagnostic.code


class AerometryWarning(_Diagnosed, UserWarning):
    """A reason to doubt a result."""


class Error(_Diagnosed, Exception):
    """Any error of the library."""


class InputError(Error, ValueError):
    """An argument breaks a requirement."""


class DomainError(Error, ArithmeticError):
    """An equation has no value, or no slope, at its inputs."""


class SolveError(Error, RuntimeError):
    """An iteration found no solution."""


class FileError(Error, OSError):
    """Settings or data cannot be read, or do not say what they must."""


def announce(found: Iterable[Diagnostic], known: Iterable[Diagnostic] = ()) -> None:
    """Warns of each that is not known already, at the line that called into the package."""
    told = {each.text for each in known}
    for each in found:
        if each.text not in told:
            told.add(each.text)
            warnings.warn(AerometryWarning(each), stacklevel=_depth_of_caller())


def _depth_of_caller() -> int:
    depth, frame = 0, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        depth, frame = depth + 1, frame.f_back
    return depth
