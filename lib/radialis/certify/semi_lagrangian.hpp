#pragma once

#include <optional>
#include <string>

#include "radialis/certify/simplices.hpp"
#include "radialis/certify/steady_step.hpp"
#include "radialis/certify/verdict.hpp"

// The semi-Lagrangian scheme of Hunt (2005), equation 3.1.10, in exact arithmetic:
//
//     u(x, t + dt) = (I u(., t))(y) + dt f(x),
//
// where `y` is the departure point of the node `x`, and `I` interpolates on the nodes nearest to
// `y`. Outside the domain, the inflow value takes the place of the interpolant.
namespace radialis::certify {

/// Where the flow carries a node from.
struct Departure {
  Departure(std::vector<Ball> enclosure) : point(std::move(enclosure)) {}
  /// Only an exact point can be shown to be a node, or to lie on the boundary.
  static Departure exactly(const ExactPoint& y) {
    Departure departure({y.begin(), y.end()});
    departure.exact = y;
    return departure;
  }

  std::vector<Ball> point;
  std::optional<ExactPoint> exact;
};

/// Its functions are called concurrently, and must work at the `working_bits` of each call.
struct SteadyScheme {
  ExactNodes nodes;
  std::function<Departure(const ExactPoint& x)> departure;
  std::string kernel = "thin-plate";
  /// Of the polynomials; by default the least that the kernel needs.
  std::optional<int> degree;
  /// The size of a stencil. Nothing stands for all nodes.
  std::optional<int> neighbours = 20;
  /// `dt f(x)`; zero if left out.
  std::function<Ball(const ExactPoint& x)> increment;
  /// `u` at a departure point outside the domain; zero if left out.
  std::function<Ball(const Departure& y)> inflow;
  /// Whether a departure point lies in the domain; by default, in the nodes' box. It should throw
  /// `Undecided` if it cannot tell.
  std::function<bool(const Departure& y)> inside;
};

/// The departure points of a rotation of the plane that makes so many `turns` anticlockwise in a
/// step. They are exact at the centre, and for multiples of a quarter turn.
std::function<Departure(const ExactPoint&)> rotation_departures(ExactPoint centre, Rational turns);

/// Encloses every weight of a step. On a grid, congruent stencils share one system.
///
/// Throws `Undecided` if a tie for the last neighbour, or the side of the boundary on which a
/// departure point lies, cannot be resolved; `NotUnisolvent` for a stencil that does not determine
/// the polynomials; and `SingularMatrix` if the working precision cannot show one to be regular.
SteadyStep semi_lagrangian_step(const SteadyScheme& scheme, const ProgressObserver& progress = {});

/// Proves that every entry of `claimed` is within `tolerance` of the scheme's, or names one that is
/// not.
Finding compare_steps(const SteadyScheme& scheme, const SteadyStep& claimed,
                      const Rational& tolerance);

/// Encloses the nodal values after so many steps, each within a radius of at most `2^-accuracy`. It
/// picks the precision, and throws `Undecided` if 4096 bits do not suffice; otherwise as above.
std::vector<Ball> enclose_run(const SteadyScheme& scheme,
                              const std::function<Ball(const ExactPoint&)>& initial, int steps,
                              int accuracy, const ProgressObserver& progress = {});

}  // namespace radialis::certify
