"""What the engine does with a function of the user's: checks, Monte Carlo and roots."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from aerometry import _core
from aerometry._array import (
    Floats,
    MeasuredArray,
    array,
    as_measured,
    floats,
    is_measured,
    warnings_of,
)
from aerometry._core import Diagnostic, Measured
from aerometry._diagnostics import SolveError, announce
from aerometry._elementwise import drawing

OUTSIDE_DOMAIN = (ArithmeticError, ValueError, SolveError)
SAME_RESULT = 1e-6  # relative; an iteration over many draws may go further than one over a single


class UserFunction:
    """A function of separate numbers, which gives one, or a sequence or a dict of them.

    It is called at `point` first, to learn which. An error there is the caller's to see.
    """

    def __init__(self, function: Callable[..., Any], point: Sequence[float]) -> None:
        self.function = function
        with np.errstate(all="ignore"):
            self.example = function(*map(np.float64, point))
        self.is_single = not isinstance(self.example, Mapping | list | tuple) and not getattr(
            self.example, "ndim", 0
        )
        self.count = len(self.items(self.example))

    def items(self, results: Any) -> list[Any]:
        if self.is_single:
            return [results]
        return list(results.values() if isinstance(results, Mapping) else results)

    def arranged(self, items: Sequence[Any]) -> Any:
        """The inverse of `items`."""
        if isinstance(self.example, Mapping):
            return dict(zip(self.example, items, strict=True))
        return items[0] if self.is_single else tuple(items)

    def require_closed(self) -> None:
        if is_measured(self.items(self.example)):
            raise TypeError(
                "the function holds a measured value, whose error would be left out; "
                "make it an argument"
            )

    def at(self, point: Sequence[Any]) -> list[Measured]:
        """NaN outside the domain."""
        try:
            with np.errstate(all="ignore"):
                results = self.items(self.function(*point))
        except OUTSIDE_DOMAIN:
            results = [math.nan] * self.count
        return [as_measured(each) for each in results]

    def equation(self) -> _core.UserEquation:
        return _core.UserEquation(lambda point: self.at([np.float64(x) for x in point]), self.at)


def _closed(
    function: Callable[..., Any], arguments: Sequence[Any]
) -> tuple[UserFunction, list[Measured]]:
    if not arguments or any(isinstance(each, MeasuredArray) for each in arguments):
        raise TypeError("give the function's arguments as single numbers; spread an array by *")
    inputs = [as_measured(each) for each in arguments]
    user = UserFunction(function, [each.value for each in inputs])
    user.require_closed()
    return user, inputs


def _row_by_row(function: Callable[..., Any], arguments: Sequence[Any]) -> Any:
    """A function of single numbers on arrays, which are broadcast."""

    def attempt(row: Sequence[Any]) -> Any:
        try:
            return function(*row)
        except OUTSIDE_DOMAIN:
            if drawing.get():
                return None
            raise

    rows = np.broadcast(*(np.asarray(each, object) for each in arguments))
    found = [attempt(row) for row in rows]
    example = next((each for each in found if each is not None), math.nan)
    user = UserFunction(lambda: example, [])
    table = [[math.nan] * user.count if each is None else user.items(each) for each in found]
    columns = (array(x) if is_measured(x) else floats(x) for x in zip(*table, strict=True))
    return user.arranged([each.reshape(rows.shape) for each in columns])


def black_box(
    function: Callable[..., Any], step: float = _core.black_box_step
) -> Callable[..., Any]:
    """Lets a function of single floats, such as one of SciPy's, take measured values and arrays.

    The slopes come from central differences, over `step` of each standard uncertainty. Raise that,
    up to about 1, for a function whose results are rounded.
    """

    @functools.wraps(function)
    def wrapped(*arguments: Any) -> Any:
        if any(np.ndim(each) for each in arguments):
            return _row_by_row(wrapped, arguments)
        if not is_measured(arguments):
            return function(*arguments)
        user, inputs = _closed(function, arguments)
        found = _core.black_box(user.equation(), inputs, step)
        announce(warnings_of(*found), warnings_of(*inputs))
        return user.arranged(found)

    return wrapped


def _first_order(user: UserFunction, inputs: list[Measured]) -> list[Measured] | None:
    """None if the function takes only floats."""
    try:
        return user.at(inputs)
    except TypeError:
        return None


def check_linearity(function: Callable[..., Any], *arguments: Measured | float) -> list[Diagnostic]:
    """Moves each input to its 95 % limits, and warns of those for which first order fails.

    It also finds a slope that the function loses, as a bisection does. Returns the warnings.
    """
    user, inputs = _closed(function, arguments)
    found = _core.check_linearity(user.equation(), inputs, _first_order(user, inputs) is not None)
    announce(found)
    return found


def monte_carlo(
    function: Callable[..., Any],
    *arguments: Measured | float,
    trials: float = 1_000_000,
    adaptive: bool = False,
    digits: int = 2,
    probability: float = 0.95,
    seed: int = 1,
) -> Any:
    """The distribution of `function(*arguments)`, by JCGM 101: a MonteCarlo for each result.

    The function is called on whole arrays of draws. A trial that gives NaN is rejected. With
    `adaptive`, it stops once the results are stable to `digits`. The seed fixes the result.
    """
    user, inputs = _closed(function, arguments)

    def of_draws(rows: Floats) -> Floats:
        try:
            results = [floats(each) for each in user.items(function(*rows))]
        except (TypeError, ValueError) as error:
            raise TypeError(
                f"the function must take arrays; else use black_box: {error}"
            ) from error
        if any(each.shape != rows[0].shape for each in results):
            raise TypeError("the function must give each result for each draw")
        return np.array(results)

    def block(draws: Floats) -> Floats:
        rows = draws.reshape(len(inputs), -1)
        results = of_draws(rows)
        alone = of_draws(rows[:, :1])
        if not np.allclose(results[:, :1], alone, SAME_RESULT, 0, equal_nan=True):
            raise TypeError("the function mixes the draws; give np.mean and the like axis=0")
        return results

    linear = _first_order(user, inputs)
    linear = (
        _core.black_box(user.equation(), inputs, _core.black_box_step) if linear is None else linear
    )
    linear = linear if all(math.isfinite(each.value) for each in linear) else []
    token = drawing.set(True)
    try:
        with np.errstate(all="ignore"):
            found = _core.monte_carlo(
                block, inputs, user.count, linear, int(trials), adaptive, digits, probability, seed
            )
    finally:
        drawing.reset(token)
    announce(
        (warning for each in found for warning in each.warnings),
        (warning for each in inputs for warning in each.warnings),
    )
    return user.arranged(found)


def find_root(function: Callable[..., Any], bracket: tuple[float, float], *arguments: Any) -> Any:
    """The x in `bracket` at which `function(x, *arguments)` is 0, with its uncertainty.

    The function must change sign over the bracket, and may hold measured values of its own.
    """
    if any(np.ndim(each) for each in arguments):
        return _row_by_row(functools.partial(find_root, function, bracket), arguments)
    user = UserFunction(lambda x: function(x, *arguments), bracket[:1])
    root = _core.find_root(user.equation(), bracket)
    return root if is_measured(user.example) else root.value


def solve_system(function: Callable[..., Any], guess: Sequence[float], *arguments: Any) -> Any:
    """The x near `guess` at which all of `function(x, *arguments)` are 0. x is a list."""
    user = UserFunction(lambda *x: function(list(x), *arguments), guess)
    root = _core.solve_system(user.equation(), guess)
    return root if is_measured(user.items(user.example)) else [each.value for each in root]
