"""Results as text and as HTML."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

import numpy as np
from numpy.typing import NDArray


def cell(value: Any) -> str:
    if value is None:
        return ""
    if hasattr(value, "_mpf_"):
        import mpmath

        return str(mpmath.nstr(value, 6))
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def text_table(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    lines = [list(header)] * bool(header) + [[cell(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    padded = ("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
    return "\n".join([title, *padded])


def html_table(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    def line(tag: str, values: Sequence[Any]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell(v))}</{tag}>" for v in values) + "</tr>"

    body = line("th", header) * bool(header) + "".join(line("td", row) for row in rows)
    return f"<table><caption>{escape(title)}</caption>{body}</table>"


class ShownAsTable:
    """Shows its ``_table`` at the prompt and in Jupyter."""

    def _table(self) -> tuple[str, Sequence[str], Sequence[Sequence[Any]]]:
        """The title, the header if any, and the rows."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return text_table(*self._table())

    def _repr_html_(self) -> str:
        return html_table(*self._table())


def svg_field(nodes: NDArray[Any], values: NDArray[Any]) -> str:
    """A curve on a line, and coloured nodes in the plane. Beyond, there is no picture."""
    if nodes.shape[1] > 2:
        return ""
    size, most = 360, 6000
    some = np.random.default_rng(0).permutation(len(nodes))[:most]
    x, u = nodes[some].astype(float), values[some].astype(float)
    level = (u - u.min()) / (np.ptp(u) or 1)
    x = (x - x.min(axis=0)) * size / (np.ptp(x, axis=0).max() or 1)
    if nodes.shape[1] == 1:
        height = size / 2
        curve = " ".join(f"{x[k, 0]:.1f},{height * (1 - level[k]):.1f}" for k in x[:, 0].argsort())
        marks = f'<polyline points="{curve}" fill="none" stroke="#0072b2" stroke-width="2"/>'
    else:
        height = x[:, 1].max()
        radius = min(8, 0.75 * np.sqrt(x[:, 0].max() * height / len(x)))
        marks = "".join(
            f'<circle cx="{a:.1f}" cy="{height - b:.1f}" r="{radius:.1f}" '
            f'fill="hsl({260 - 205 * s:.0f},70%,{28 + 32 * s:.0f}%)"/>'
            for (a, b), s in zip(x, level, strict=True)
        )
    box = f'width="{size + 20}" viewBox="-10 -10 {size + 20} {height + 20:.0f}"'
    return f"<svg {box}>{marks}</svg><p>u from {cell(values.min())} to {cell(values.max())}</p>"
