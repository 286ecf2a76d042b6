"""Least-squares fits whose parameters are correlated measured values."""

from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from numpy.typing import ArrayLike

from aerometry import _core
from aerometry._array import Floats, array, floats, shaped, warnings_of
from aerometry._core import Diagnostic, Measured
from aerometry._diagnostics import announce
from aerometry._functions import UserFunction


class Fit:
    """What a fit finds. Whatever is computed from it has the right uncertainty."""

    def __init__(self, found: _core.Fit, known: list[Diagnostic]) -> None:
        self._found = found
        self.parameters: list[Measured] = found.parameters
        self.residuals: Floats = found.residuals()
        self.dof: float = found.dof
        self.residual_deviation: float = found.deviation
        self.warnings: list[Diagnostic] = found.warnings
        announce(self.warnings, known)

    def predict(self, x: Any) -> Any:
        """The curve at x, without the scatter of a new reading. It warns beyond the points."""
        return self._at(self._found.predict, x)

    def inverse(self, y: Any) -> Any:
        """The x at which the curve reaches y. For new readings of y, pass `reading`."""
        return self._at(self._found.inverse, y)

    def reading(self, label: str, readings: ArrayLike) -> Measured:
        """The mean of new readings of y, each with the scatter of the fitted points."""
        return self._found.reading(label, floats(readings).ravel())

    def _at(self, function: Callable[[_core.Array], _core.Array], given: Any) -> Any:
        places = array(given)
        found = shaped(function(places._flat), places.shape)
        announce(found.warnings, [*self.warnings, *places.warnings])
        return found

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Fit cannot be pickled; send its parameters, which stay correlated")

    def __repr__(self) -> str:
        return f"Fit({self.parameters})"


def _fitted(
    fit: Callable[[_core.Array, _core.Array, _core.FitOptions], _core.Fit],
    x: Any,
    y: Any,
    *,
    u: ArrayLike = (),
    scale_by_scatter: bool = False,
    labels: Sequence[str] = (),
) -> Fit:
    x, y = array(x), array(y)
    if x.ndim != 1 or y.ndim != 1:
        raise ValueError("x and y must each have one dimension")
    each = floats(u).tolist() if floats(u).ndim else [floats(u).item()] * len(y)
    options = _core.FitOptions(each, scale_by_scatter, labels)
    return Fit(fit(x._flat, y._flat, options), warnings_of(x, y))


def fit_line(x: Any, y: Any, *, through: tuple[float, float] | None = None, **options: Any) -> Fit:
    """A straight line, whose parameters are the intercept and the slope. x and y may be measured.

    With plain y, the scatter sets the uncertainty. The options of every fit are `u`, standard
    uncertainties of y; `scale_by_scatter`, to take those as relative weights; and `labels`.
    """
    if through is None:
        return _fitted(_core.fit_line, x, y, **options)
    return _fitted(lambda *given: _core.fit_line_through(through, *given), x, y, **options)


def fit_polynomial(x: Any, y: Any, degree: int, **options: Any) -> Fit:
    """A polynomial. The constant comes first, as in numpy.polynomial. See `fit_line`."""
    return _fitted(lambda x, y, how: _core.fit_polynomial(x, y, degree, how), x, y, **options)


def fit_curve(
    model: Callable[..., Any], x: Any, y: Any, guess: Sequence[float], **options: Any
) -> Fit:
    """y ≈ `model(x, *parameters)`, for a model that takes measured values. See `fit_line`."""
    user = UserFunction(model, [*array(x).value.ravel()[:1], *guess])
    user.require_closed()
    equation = user.equation()
    return _fitted(lambda x, y, how: _core.fit_curve(equation, x, y, guess, how), x, y, **options)
