"""Prints SymPy's expressions in the language of cases."""

from typing import Any

import sympy
from sympy.printing.str import StrPrinter

_FUNCTIONS = {"Abs": "abs", "Max": "max", "Min": "min", "besselj": "bessel_j", "ceiling": "ceil"}


class _Printer(StrPrinter):  # type: ignore[misc]
    printmethod = "_radialis"

    def text(self, expression: Any) -> str:
        return str(self._print(expression))

    def _list(self, items: Any, separator: str = ", ") -> str:
        return separator.join(f"({self.text(item)})" for item in items)

    def _print_Function(self, f: Any) -> str:
        name = type(f).__name__
        if isinstance(f, sympy.core.function.AppliedUndef):  # Such as u(x, y).
            axes = [str(argument) for argument in f.args if str(argument) != "t"]
            in_order = axes == sorted(set(axes), key=lambda axis: (len(axis), axis))
            if not (in_order and all(argument.is_Symbol for argument in f.args)):
                raise ValueError(f"{f} must have the coordinates as its arguments, in their order")
            return name
        return f"{_FUNCTIONS.get(name, name)}({self._list(f.args)})"

    _print_LatticeOp = _print_Function

    def _print_Symbol(self, symbol: Any) -> str:
        return "lambda" if symbol.name == "lamda" else str(symbol.name)

    def _print_Float(self, number: Any) -> str:
        return repr(float(number)) if number._prec <= 53 else str(number)

    def _print_Exp1(self, _: Any) -> str:
        return "exp(1)"

    def _print_ImaginaryUnit(self, _: Any) -> str:
        raise ValueError("a formula must be real")

    def _print_BooleanTrue(self, _: Any) -> str:
        return "1"

    def _print_BooleanFalse(self, _: Any) -> str:
        return "0"

    def _print_Derivative(self, derivative: Any) -> str:
        text = self.text(derivative.expr)
        for variable in derivative.variables:
            text = f"diff({text}, {self.text(variable)})"
        return text

    def _print_Relational(self, relation: Any) -> str:
        return f"({self._list(relation.args, f' {relation.rel_op} ')})"

    def _print_And(self, condition: Any) -> str:
        return f"({self._list(condition.args, ' and ')})"

    def _print_Or(self, condition: Any) -> str:
        return f"({self._list(condition.args, ' or ')})"

    def _print_Not(self, condition: Any) -> str:
        return f"({self._list(condition.args)} == 0)"

    def _print_Heaviside(self, step: Any) -> str:
        return self.text(step.rewrite(sympy.Piecewise))

    def _print_Piecewise(self, pieces: Any) -> str:
        text = "log(-1)"  # Where no piece holds, it has no value.
        for value, condition in reversed(pieces.args):
            text = f"if({self.text(condition)}, {self.text(value)}, {text})"
        return text

    def _print_MatrixBase(self, matrix: Any) -> str:
        if 1 in matrix.shape:
            return f"[{self._list(matrix)}]"
        return f"[{', '.join(f'[{self._list(row)}]' for row in matrix.tolist())}]"


def formula_of(expression: Any) -> str:
    """An equation keeps its two sides."""
    sides = expression.args if isinstance(expression, sympy.Equality) else [expression]
    return " = ".join(_Printer().text(side) for side in sides)
