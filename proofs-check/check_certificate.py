#!/usr/bin/env python3
"""Usage: check_certificate.py FILE, a file from `proofs-check positive-definite --certificate`.

Checks the sign of F, the Fourier transform of the file's polynomial, in exact fractions. The exit
status is 0 if the verdict follows, 1 if it does not, and 2 if there is no proof to check.
"""

import json
import sys
from fractions import Fraction
from itertools import pairwise, zip_longest
from math import ceil, factorial, floor, isqrt, lcm, prod
from pathlib import Path
from typing import Any

Poly = list[Any]  # Integers or fractions, from the constant term up.
FORMAT = "radialis-positive-definite"


def combine(*pairs: tuple[Poly, Poly]) -> Poly:
    """The sum of the products of the pairs, without leading zeros."""
    rows = [[0] * i + [a * b for b in q] for p, q in pairs for i, a in enumerate(p) if a]
    total = [sum(column, Fraction()) for column in zip_longest(*rows, fillvalue=0)]
    return total[: max((k + 1 for k, a in enumerate(total) if a), default=0)]


def shift(p: Poly, x: Fraction | int, length: int = sys.maxsize) -> Poly:
    """The first coefficients of p(x + t)."""
    p = list(p)
    for i in range(min(length, len(p))):
        for k in range(len(p) - 2, i - 1, -1):
            p[k] += x * p[k + 1]
    return p[:length]


def crossings(p: Poly, a: Fraction, b: Fraction | None) -> int:
    """The roots of odd order in (a, b): all roots, by Sturm's theorem, less those of gcd(p, p')."""
    chain, rest = [p], [k * c for k, c in enumerate(p)][1:]
    while rest:
        chain.append([c / abs(rest[-1]) for c in rest])
        rest, last = [-c for c in chain[-2]], chain[-1]
        while (lead := len(rest) - len(last)) >= 0:
            rest = combine(([1], rest), ([0] * lead + [-rest[-1] / last[-1]], last))
    after = [next(c for c in shift(q, a) if c) for q in chain]
    ends = [q[-1:] if b is None else shift(q, b) for q in chain]
    before = [next(c * (-1) ** k for k, c in enumerate(q) if c) for q in ends]
    left, right = (sum(x * y < 0 for x, y in pairwise(signs)) for signs in (after, before))
    return left - right - (crossings(chain[-1], a, b) if len(chain[-1]) > 1 else 0)


def nonnegative(p: Poly, a: Fraction, b: Fraction | None) -> bool:
    near = [c for c in shift(p, a) if c]
    return all(c > 0 for c in near) or (near[0] > 0 and crossings(p, a, b) == 0)


def positive(p: Poly, depth: int = 200) -> bool:
    """Whether p > 0 on [0, 1], by halving until the constant outweighs the negative terms."""
    if (sure := p[0] + sum(c for c in p[1:] if c < 0) > 0) or min(p[0], sum(p), depth) <= 0:
        return bool(sure)
    half = [c << (len(p) - k) for k, c in enumerate(p)]
    return positive(half, depth - 1) and positive(shift(half, 1), depth - 1)


def series(phi: Poly, d: int, length: int) -> list[tuple[Any, int]]:
    """F's coefficients as quotients, up to a factor that keeps all derivatives below sum |phi|."""
    terms, divisor = [], 1
    for k in range(0, length, 2):
        terms += [(sum(c / (m + k + d) for m, c in enumerate(phi)), divisor), (Fraction(), 1)]
        divisor *= -(k + 2) * (k + d)
    return terms[:length]


def near_origin(phi: Poly, d: int, b: Fraction) -> bool:
    """Whether the first term of the series is positive, and outweighs all others up to b."""
    n = 2 * len(phi) + 80
    terms = [c / divisor * b**k for k, (c, divisor) in enumerate(series(phi, d, n)) if c]
    return bool(terms[0] > sum(map(abs, terms[1:])) + sum(map(abs, phi)) * b**n / factorial(n))


def taylor(phi: Poly, d: int, a: Fraction, b: Fraction, bits: int) -> bool:
    """Whether F > 0 on [a, b], for b <= a + 1, by the series moved to a in whole numbers."""
    terms, order, unit = 3 * ceil(b) + bits // 2, bits // 4 + 4, lcm(a.denominator, b.denominator)
    rounding = 2 * terms * (int(b * unit) + 1) ** terms
    scale = rounding << bits
    quotients = enumerate(series(phi, d, terms))
    whole = [floor(c * scale) // (divisor * unit**k) for k, (c, divisor) in quotients]
    p = [c * int((b - a) * unit) ** k for k, c in enumerate(shift(whole, int(a * unit), order))]
    left_out = Fraction(1, factorial(order)) + 2 * b**terms / factorial(terms)
    return positive([p[0] - rounding - ceil(scale * sum(map(abs, phi)) * left_out), *p[1:]])


def on_interval(phi: Poly, d: int, a: Fraction, b: Fraction) -> bool:
    if b > (limit := 5000 if a == b else 500):
        raise ValueError(f"its series would take too long beyond the frequency {limit}")
    pieces = pairwise([a, *map(Fraction, range(floor(a) + 1, ceil(b))), b])
    return all(any(taylor(phi, d, x, y, bits) for bits in (128, 512, 2048)) for x, y in pieces)


def closed_form(phi: Poly, d: int) -> tuple[list[Poly], int]:
    """For an odd d, the P, Q, R and m for which F = (P + Q cos w + R sin w) / w^m."""

    def by_parts(x: int, parity: int, sign: int) -> Poly:
        terms = [c * factorial(k) * (-1) ** (k // 2) for k, c in enumerate(shift(phi, x))]
        return combine(([sign], [c * (k % 2 == parity) for k, c in enumerate(terms)][::-1]))

    p, q, r, m = by_parts(0, 1, -1), by_parts(1, 1, 1), by_parts(1, 0, 1), len(phi)
    for _ in range(d // 2):  # Two dimensions up, the transform is -F'(w) / w.
        parts = ((p, [0], [0]), (q, r, [0, -1]), (r, q, [0, 1]))
        lowered = (([(m - k) * c for k, c in enumerate(f)], g, w) for f, g, w in parts)
        (p, q, r), m = [combine(([1], f), (w, g)) for f, g, w in lowered], m + 2
    return [p, q, r], m


def even_tail(phi: Poly, d: int) -> int | None:
    """For an even d, a frequency from which F > 0; None if F is negative again and again.
    After n integrations by parts, w^d F is a sum of smooth terms in w^-m for odd m, of waves in
    w^(d/2 - k) J_(d/2 + k)(w) for k < n, and a remainder. From w = d + 2n on, each J^2 <= 1/w.
    """
    h, n = d // 2, len(phi) + d + 24
    table = [[c * prod(range(-m, 2 * k - m, 2)) for m, c in enumerate(phi)] for k in range(n + 1)]
    smooth = {m: table[m + h][m] for m, c in enumerate(phi) if c and m % 2}
    waves = {k - h: abs(sum(table[k])) for k in range(n) if sum(table[k])}
    costs = {m: -c for m, c in smooth.items() if c < 0} | {n - h - 1: sum(map(abs, table[n]))}
    gains, w = {m: c for m, c in smooth.items() if c > 0 and m <= min([*costs, *waves])}, d + 2 * n
    while gains:  # They fall no faster than anything that they must outweigh.
        gain, cost, wave = (
            sum(c / Fraction(w) ** k for k, c in f.items()) for f in (gains, costs, waves)
        )
        if gain > cost + wave / isqrt(w):
            return w
        w += w // 8
    return None


def fault(claim: dict[str, Any]) -> str | None:
    """What is wrong with a certificate, if anything."""
    proof, proved = claim["proof"], {"proved": True, "refuted": False}[claim["verdict"]]
    phi, d = combine(([1], [Fraction(c) for c in proof["polynomial"]])), int(proof["dimension"])
    if (
        not phi
        or d < 1
        or claim["dimension"] not in (range(1, d + 1) if proved else range(d, 9999))
    ):
        return f"the transform in dimension {d} does not decide dimension {claim['dimension']}"
    envelope = []  # Where P and P^2 - Q^2 - R^2 are not negative, F is not.
    if d % 2:
        (p, q, r), m = closed_form(phi, d)
        lift = [0] * (m - max(proof["m"], 0)) + [int(m >= proof["m"])]
        if [combine((lift, [Fraction(c) for c in proof[key]])) for key in "PQR"] != [p, q, r]:
            return "P, Q, R and m do not give the transform of the polynomial"
        envelope = [p, combine((p, p), *((f, [-c for c in f]) for f in (q, r)))]
    start, signed = None if d % 2 else even_tail(phi, d), [c if proved else -c for c in phi]
    reached: Fraction | None = Fraction()
    for stretch in proof["stretches"]:
        kind, a = stretch["argument"], Fraction(stretch["from"])
        b = None if stretch["to"] is None else Fraction(stretch["to"])
        if a < 0 or (b is not None and b < a) or (proved and a != reached):
            return f"the stretch from {a} to {b} does not go on from {reached}"
        if kind == "origin":
            holds = a == 0 and b is not None and b > 0 and near_origin(signed, d, b)
        elif kind in ("taylor", "value"):
            end = max(a, min(b, Fraction(start))) if proved and start and b else b
            holds = end is not None and on_interval(signed, d, a, end)
        elif kind == "tail" and proved and start:
            holds = a >= start or on_interval(phi, d, a, Fraction(start))
        elif kind == "tail":
            holds = not proved and (any(f and f[-1] < 0 for f in envelope) if d % 2 else not start)
        else:
            covered = kind == "envelope" and proved and d % 2 == 1 and a != b
            holds = covered and all(nonnegative(f, a, b) for f in envelope)
        if not holds:
            return f"the argument '{kind}' fails from {a} to {stretch['to'] or 'infinity'}"
        reached = b
    return None if (reached is None if proved else proof["stretches"]) else "it stops short"


def main(arguments: list[str]) -> int:
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        print(__doc__, end="")
        return 0 if len(arguments) == 1 else 2
    try:
        claim = json.loads(Path(arguments[0]).read_bytes(), parse_float=Fraction)
        if (claim["format"], claim["version"], type(claim["dimension"])) != (FORMAT, 1, int):
            raise ValueError("it is no certificate of version 1")
        if claim["proof"] is None or claim["verdict"] == "undecided":
            raise ValueError(f"it has no computation to check, only this: {claim['evidence']}")
        if reason := fault(claim):
            print(f"rejected: {reason}")
            return 1
    except (OSError, ValueError, LookupError, TypeError, ArithmeticError) as error:
        print(f"cannot check {arguments[0]}: {type(error).__name__}: {error}", file=sys.stderr)
        return 2
    phi, word = ",".join(map(str, claim["proof"]["polynomial"])), claim["verdict"]
    print(f"accepted: {word}, that {phi} is positive definite in dimension {claim['dimension']}")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
