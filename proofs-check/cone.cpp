#include "cone.hpp"

#include "radialis/certify/closed_forms.hpp"
#include "radialis/numeric/memory.hpp"

namespace radialis::certify::proofs {
namespace {

/// The cone turns twice in a unit of time.
Rational turns_per_step(const ConeCase& c) {
  const Rational dt = parse_rational(c.dt);
  require(dt > 0 && is_integer(1 / (2 * dt)),
          "--dt must divide 0.5 exactly, as 0.01 and 1/30 do, but is {}", c.dt);
  require(dt >= 1e-9_q, "--dt must be at least 1e-9, not {}", c.dt);
  return 2 * dt;
}

}  // namespace

SteadyScheme cone_scheme(const ConeCase& c) {
  require(c.side >= 2, "--side must be at least 2, not {}", c.side);
  require(c.k >= 2 && c.k <= 50, "--k must be from 2 to 50, not {}", c.k);
  constexpr double kBytesPerNode = 1000;  // Before any weight.
  require_memory(kBytesPerNode * static_cast<double>(c.nodes()),
                 fmt::format("a grid of side {}", c.side), "take a smaller --side");
  const Rational half = Rational(1) / 2;
  SteadyScheme scheme{.departure = rotation_departures({half, half}, turns_per_step(c)),
                      .kernel = fmt::format("polyharmonic:power={}", 2 * c.k - 2),
                      .degree = c.k - 1,
                      .neighbours = c.neighbours};
  for (int i = 0; i < c.side; ++i) {
    for (int j = 0; j < c.side; ++j) {
      scheme.nodes.push_back({Rational(i) / c.side, Rational(j) / c.side});
    }
  }
  return scheme;
}

Ball cone_height(const ExactPoint& x) {
  const Rational square = 4 * squared_distance(x, {Rational(1) / 4, Rational(1) / 2});
  if (16 * square >= 1) return 0;
  const Ball root = cos(2 * Ball::pi() * sqrt(Ball(square)));
  return root * root;
}

Ball cone_error(const ConeCase& c, const ProgressObserver& progress) {
  const SteadyScheme scheme = cone_scheme(c);
  const int steps = ceiling(1 / turns_per_step(c));
  const auto at_accuracy = [&](int accuracy) {
    const std::vector<Ball> u = enclose_run(scheme, cone_height, steps, accuracy, progress);
    Ball error;
    for (std::size_t i = 0; i < u.size(); ++i) {
      error = max(error, abs(u[i] - cone_height(scheme.nodes[i])));
    }
    return error;
  };
  constexpr int kRelativeBits = 36;
  // The first serves errors down to 1e-4, as are the thesis's.
  const Ball error = at_accuracy(kRelativeBits + 14);
  return error.accurate_bits() >= kRelativeBits ? error : at_accuracy(kRelativeBits + 170);
}

void check_cell(Check& check, const Ball& error, const Record& printed) {
  check.rounds_to(error, printed.at("error"), "the error");
  check.given(error.upper() - error.lower() < 1e-9_q * error.lower(),
              "more closely it is " + error.text(13) + ", of a relative width under 1e-9");
}

}  // namespace radialis::certify::proofs
