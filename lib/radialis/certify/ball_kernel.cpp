#include "radialis/certify/ball_kernel.hpp"

#include <mutex>

#include "radialis/certify/closed_forms.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::certify {
namespace {

/// The bits that the rounding of a few dozen operations may cost.
constexpr int kRoundingBits = 16;

using KernelPieces = std::vector<BallKernel::Piece>;
using FormulaInSquare = std::function<Jet(const Jet&)>;

BallKernel::Piece piece_of(FormulaInSquare formula, std::optional<Rational> end = std::nullopt) {
  return {[formula = std::move(formula)](const Ball& s, int length) {
            return formula(Jet::variable(s, length));
          },
          std::move(end)};
}

/// `p(sqrt s)`. Splitting it by parity keeps the root, and its growth near 0, out of the low terms.
FormulaInSquare polynomial_in_root(const RationalPolynomial& p) {
  std::array<std::vector<Rational>, 2> parts;
  for (int k = 0; k <= p.degree(); ++k) parts[k % 2].push_back(p.coefficient(k));
  return [even = RationalPolynomial(parts[0]), odd = RationalPolynomial(parts[1])](const Jet& s) {
    return compose(even, s) + compose(odd, s) * sqrt(s);
  };
}

KernelPieces polynomial_pieces(const std::vector<Truncated>& terms) {
  KernelPieces pieces;
  RationalPolynomial sum;
  for (const Truncated& term : terms) {
    sum = sum + term.p;
    pieces.insert(pieces.begin(), piece_of(polynomial_in_root(sum), term.end * term.end));
  }
  return pieces;
}

/// Coefficient `j` of `r^nu K_nu(r)` in `s = r^2` is `(-1/2)^j r^(nu - j) K_(nu - j)(r) / j!`.
Jet matern_at(const Rational& nu, const Ball& s, int length) {
  const int steps = ceiling(nu) - 1;
  const Rational base = nu - steps;
  const Ball r = sqrt(s);
  const auto scaled_bessel = [&](const Rational& order) {
    Ball k;
    if (2 * abs(order) == 1) {
      k = sqrt(Ball::pi() / (2 * r)) * exp(-r);
    } else {
      // Arb's power series cancels about 3r bits, until its asymptotic one takes over.
      const int lost = static_cast<int>(std::min(3 * r.estimate(), 2.0 * working_bits()));
      const ScopedBits guard(working_bits() + lost + kRoundingBits);
      arb_hypgeom_bessel_k(k.get(), Ball(order).get(), sqrt(s).get(), working_bits());
    }
    return k * pow(r, order);
  };
  // f_(a+1) = s f_(a-1) + 2 a f_a is stable in both directions from an order near 0.
  std::map<int, Ball> f{{0, scaled_bessel(base)}, {-1, scaled_bessel(base - 1)}};
  for (int k = 0; k < steps; ++k) f[k + 1] = s * f[k - 1] + 2 * (base + k) * f[k];
  for (int k = -1; k > steps - length + 1; --k) f[k - 1] = (f[k + 1] - 2 * (base + k) * f[k]) / s;

  Jet g = Jet::variable(s, length);
  Ball factor = pow(Ball(2), 1 - nu) / gamma(nu);
  for (int j = 0; j < length; ++j) {
    g.set(j, factor * f[steps - j]);
    factor /= -2 * (j + 1);
  }
  return g;
}

/// The function is completely monotone, so on an interval each coefficient lies between those at
/// the ends. Bessel functions are costly, so the ends are rounded outwards to a coarse grid, on
/// which the expansions are kept.
class MaternExpansions {
 public:
  explicit MaternExpansions(Rational nu) : nu_(std::move(nu)) {}

  Jet on(const Ball& s, int length) {
    if (!s.positive()) return log(Jet::variable(s, length));  // Which is not finite.
    if (s.accurate_bits() > working_bits() - kRoundingBits) return matern_at(nu_, s, length);
    Jet g = at_grid_point(s.lower(), Rounding::kDown, length);
    const Jet far = at_grid_point(s.upper(), Rounding::kUp, length);
    for (int j = 0; j < length; ++j) g.set(j, hull(g[j], far[j]));
    return g;
  }

 private:
  Jet at_grid_point(const Rational& s, Rounding rounding, int length) {
    const auto key = std::tuple(decimal_text(s, 2, rounding), length, working_bits());
    const std::scoped_lock lock(mutex_);
    if (!known_.contains(key)) {
      known_.emplace(key, matern_at(nu_, parse_rational(std::get<0>(key)), length));
    }
    return known_.at(key);
  }

  Rational nu_;
  std::mutex mutex_;
  std::map<std::tuple<std::string, int, int>, Jet> known_;
};

FormulaInSquare missing_wendland_formula(const Rational& mu, const Rational& alpha) {
  require(is_integer(mu) && is_integer(2 * alpha),
          "a missing Wendland function can be certified only if mu and 2 alpha are whole numbers");
  return [form = missing_wendland_form(ceiling(mu), ceiling(alpha) - 1)](const Jet& s) {
    const Jet root = sqrt(1 - s);
    return (compose(form.p, s) * (log(s) / 2 - log(1 + root)) + compose(form.q, s) * root) /
           form.q(0);
  };
}

FormulaInSquare compact_formula(const KernelSpec& spec) {
  const auto& key = spec.parameters;
  if (spec.family == "askey") {
    return [power = key.at("power")](const Jet& s) { return pow(1 - sqrt(s), power); };
  }
  if (spec.family == "missing-wendland") {
    return missing_wendland_formula(key.at("mu"), key.at("alpha"));
  }
  if (spec.family == "euclid-hat") {
    return [q = even_hat_form(ceiling(key.at("d")))](const Jet& s) {
      return (acos(sqrt(s)) - sqrt(s) * sqrt(1 - s) * compose(q, s)) * (2 / Ball::pi());
    };
  }
  require(spec.family == "mollifier", "the kernel '{}' cannot be certified", spec.family);
  return [](const Jet& s) { return exp(1 - 1 / (1 - s)); };
}

}  // namespace

BallKernel::BallKernel(const KernelSpec& spec)
    : squared_scale_(raised(spec.scale.value_or(1), 2)),
      least_degree_(monotonicity_order(spec).value_or(0) - 1) {
  const int sign = least_degree_ % 2 == 0 ? -1 : 1;
  if (const auto terms = truncated_form(spec)) {
    pieces_ = polynomial_pieces(*terms);
  } else if (!monotonicity_order(spec)) {
    pieces_ = {piece_of(compact_formula(spec), Rational(1))};
  } else if (spec.family == "gaussian") {
    pieces_ = {piece_of([](const Jet& s) { return exp(-s); })};
  } else if (spec.family == "matern") {
    const auto matern = std::make_shared<MaternExpansions>(spec.parameters.at("nu"));
    pieces_ = {{[matern](const Ball& s, int length) { return matern->on(s, length); }}};
  } else if (spec.family.ends_with("multiquadric")) {
    const Rational beta = spec.parameters.at("beta");
    at_origin_ = sign;
    pieces_ = {piece_of([=](const Jet& s) { return sign * pow(1 + s, beta); })};
  } else {
    const Rational power = spec.family == "thin-plate" ? Rational(2) : spec.parameters.at("power");
    const bool logarithmic = is_integer(power / 2);
    at_origin_ = 0;
    if (logarithmic) logarithmic_power_ = power;
    pieces_ = {piece_of([=](const Jet& s) {
      return sign * pow(s, power / 2) * (logarithmic ? log(s) / 2 : Jet(1));
    })};
  }
}

Ball BallKernel::of_square(const Rational& s) const {
  require(s >= 0, "a squared distance cannot be {}", rational_text(s));
  if (s == 0) return at_origin_;
  const Rational unit = s / squared_scale_;
  for (const Piece& piece : pieces_) {
    if (!piece.end || unit < *piece.end) return piece.formula(unit, 1)[0];
  }
  return 0;
}

Ball BallKernel::range(const Rational& low, const Rational& high) const {
  Ball values = hull(of_square(low), of_square(high));
  if (!logarithmic_power_) return values;
  // r^p log r has its one extremum, -1 / (e p), at r = exp(-1 / p).
  const Ball turn = exp(Ball(-2 / *logarithmic_power_)) * squared_scale_;
  if ((turn - low).negative() || (turn - high).positive()) return values;
  return hull(values, exp(Ball(-1)) / *logarithmic_power_ * (least_degree_ % 2 == 0 ? 1 : -1));
}

bool BallKernel::has_knot_at(const Rational& s) const {
  return std::ranges::any_of(
      pieces_, [&](const Piece& piece) { return piece.end && *piece.end * squared_scale_ == s; });
}

std::optional<BallKernel::Expansion> BallKernel::formula_on(const Rational& low,
                                                            const Rational& high) const {
  for (const Piece& piece : pieces_) {
    if (piece.end && low >= *piece.end * squared_scale_) continue;
    if (piece.end && high > *piece.end * squared_scale_) return std::nullopt;
    return [formula = piece.formula, shrink = Ball(1 / squared_scale_)](const Ball& s, int length) {
      Jet g = formula(s * shrink, length);
      Ball factor = 1;
      for (int k = 1; k < length; ++k) g.set(k, g[k] * (factor *= shrink));
      return g;
    };
  }
  return [](const Ball& s, int length) { return 0 * Jet::variable(s, length); };
}

}  // namespace radialis::certify
