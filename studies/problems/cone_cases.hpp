#pragma once

#include <optional>
#include <string>

#include "harness/command_line.hpp"
#include "harness/published.hpp"
#include "problems/rotating_cone.hpp"

// The cells of Hunt (2005), Tables 4.1 to 4.4, and others like them.

namespace radialis {

struct ConeCase {
  [[nodiscard]] Index nodes() const { return Index{side} * side; }
  /// Roughly proportional to the running time.
  [[nodiscard]] Index work() const { return nodes() * neighbours.value_or(side * side / 8 + 1); }

  /// Steps are compared by value, so that 0.01 is 1/100.
  bool operator==(const ConeCase& other) const {
    return side == other.side && k == other.k && neighbours == other.neighbours &&
           parse_real<double>(dt) == parse_real<double>(other.dt);
  }

  /// The kernel `r^(2k-2) log r`, with polynomials of degree `k - 1`.
  template <Real T>
  [[nodiscard]] SemiLagrangianOptions<T> options() const {
    require(k >= 2 && k <= 50, "--k must be from 2 to 50, not {}", k);
    return {.kernel = polyharmonic<T>(2 * k - 2), .neighbours = neighbours};
  }

  int side;
  int k;
  std::string dt;
  std::optional<int> neighbours;  ///< None: the global scheme.
};

/// Reads a number of neighbours, or `global`.
inline std::optional<int> parse_neighbours(const std::string& text) {
  if (text == "global") return kGlobal;
  return parse_integer(text, "--neighbours, unless it is 'global',");
}

/// The case behind a row of `published/hunt-chapter-4.csv`.
inline ConeCase printed_case(const Record& cell) {
  const int nodes = parse_integer(cell.at("nodes"), "nodes");
  const auto side = static_cast<int>(std::lround(sqrt(abs(nodes))));
  require(Index{side} * side == nodes, "{} nodes do not make a square grid", nodes);
  return {side, parse_integer(cell.at("k"), "k"), cell.at("dt"),
          parse_neighbours(cell.at("neighbours"))};
}

/// The cone after one turn, and its largest error.
template <Real T>
struct TurnedCone {
  explicit TurnedCone(const ConeCase& c) {
    const RotatingCone<T> problem;
    const SemiLagrangian<T> scheme(thesis_grid<T>(c.side), problem.equation, c.options<T>());
    const Vector<T> exact = sample(problem.initial, scheme.nodes());
    u = scheme.advance(exact, parse_real<T>(c.dt), problem.end_time);
    error = max_norm(u - exact);
  }

  Vector<T> u;
  T error;
};

}  // namespace radialis
