"""Formulas that write their own trace: the text in a report is the function's source, so the two cannot differ."""

import ast
import inspect
import sys
from collections.abc import Callable
from functools import cache, reduce, wraps
from typing import Annotated, Any, ParamSpec, get_args

import numpy as np

from ifc_checker.base.values import Input, Origin, Sourced, Step

# A formula takes numbers, and then traces itself; or arrays, to go through many load cases at once.
Ratio = Annotated[Any, ""]
Length = Annotated[Any, "m"]
Area = Annotated[Any, "m²"]
SecondMoment = Annotated[Any, "m⁴"]
BarArea = Annotated[Any, "mm²"]
Force = Annotated[Any, "kN"]
Moment = Annotated[Any, "kNm"]
Stress = Annotated[Any, "MPa"]
Stiffness = Annotated[Any, "kN/m"]
Period = Annotated[Any, "s"]
Acceleration = Annotated[Any, "g"]

GRAVITY = 9.81
sqrt = np.sqrt
where = np.where
_P = ParamSpec("_P")


def least(*values: Any) -> Any:
    return reduce(np.minimum, values)


def greatest(*values: Any) -> Any:
    return reduce(np.maximum, values)


class Value(float):
    """A number with its history. A plain float is a measurement of the model."""

    origin: Origin
    steps: tuple[Step, ...]

    def __new__(cls, value: float, origin: Origin = "calculated", steps: tuple[Step, ...] = ()) -> "Value":
        made = super().__new__(cls, value)
        made.origin, made.steps = origin, steps
        return made

    @property
    def alone(self) -> "Value":
        """Without its history, for what the building's own trace already shows."""
        return Value(self, self.origin)

    @property
    def sourced(self) -> Sourced:
        return Sourced(float(self), self.origin, self.steps)


def step(symbol: str, text: str, clause: str, value: float, unit: str, **inputs: tuple[float, str]) -> Value:
    """A traced result. Called directly for what is no closed formula: a table, a sum, a solved system."""
    listed: list[Input] = []
    earlier: list[Step] = []
    for name, (number, its_unit) in inputs.items():
        origin: Origin = "model"
        if isinstance(number, Value):
            origin = number.origin
            earlier += number.steps
        listed.append(Input(name, _short(number), its_unit, origin))
    own = Step(symbol, text, clause, tuple(listed), _short(value), unit)
    return Value(value, "calculated", (*dict.fromkeys(earlier), own))


def formula(symbol: str, clause: str) -> Callable[[Callable[_P, Any]], Callable[_P, Any]]:
    """For a function whose body is one `return`, and whose annotations name the units."""

    def decorate(function: Callable[_P, Any]) -> Callable[_P, Any]:
        units = {name: get_args(kind)[1] for name, kind in function.__annotations__.items()}
        unit = units.pop("return")

        @wraps(function)
        def traced(*positional: _P.args, **named: _P.kwargs) -> Any:
            result = function(*positional, **named)
            if np.ndim(result):
                return result
            given: dict[str, Any] = dict(zip(units, positional, strict=False)) | named
            inputs = {name: (given[name], its_unit) for name, its_unit in units.items()}
            return step(symbol, _texts(function.__module__)[function.__name__], clause, float(result), unit, **inputs)

        return traced

    return decorate


def _short(value: float) -> float:
    return float(f"{value:.6g}")


@cache
def _texts(module: str) -> dict[str, str]:
    texts = {}
    for node in ast.parse(inspect.getsource(sys.modules[module])).body:
        if isinstance(node, ast.FunctionDef) and isinstance(last := node.body[-1], ast.Return) and last.value:
            text = ast.unparse(last.value)
            for python, usual in ((" ** ", "^"), (" * ", "·"), ("least", "min"), ("greatest", "max"), ("where", "if")):
                text = text.replace(python, usual)
            texts[node.name] = text
    return texts
