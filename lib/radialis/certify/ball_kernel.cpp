#include "radialis/certify/ball_kernel.hpp"

#include <mutex>

#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/detail/arb_matrix.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::certify {
namespace {

/// The bits that the rounding of a few dozen operations may cost.
constexpr int kRoundingBits = 16;

using KernelPieces = std::vector<BallKernel::Piece>;
using FormulaInSquare = std::function<Jet(const Jet&)>;

BallKernel::Expansion expansion_of(FormulaInSquare formula) {
  return [formula = std::move(formula)](const Ball& s, int length) {
    return formula(Jet::variable(s, length));
  };
}

/// The `q` for which `r^parity q(r^2)` is the even or the odd part of `p`.
RationalPolynomial part_of(const RationalPolynomial& p, int parity) {
  std::vector<Rational> q;
  for (int k = parity; k <= p.degree(); k += 2) q.push_back(p.coefficient(k));
  return RationalPolynomial(std::move(q));
}

/// The order of the zero of `p` at 0; nothing for the zero polynomial.
std::optional<Rational> lowest_power(const RationalPolynomial& p) {
  for (int k = 0; k <= p.degree(); ++k) {
    if (p.coefficient(k) != 0) return k;
  }
  return std::nullopt;
}

/// `p(sqrt s)`. Splitting it by parity keeps the root, and its growth near 0, out of the low terms.
FormulaInSquare polynomial_in_root(const RationalPolynomial& p) {
  return [even = part_of(p, 0), odd = part_of(p, 1)](const Jet& s) {
    return compose(even, s) + compose(odd, s) * sqrt(s);
  };
}

KernelPieces polynomial_pieces(const std::vector<Truncated>& terms) {
  KernelPieces pieces;
  RationalPolynomial sum;
  for (const Truncated& term : terms) {
    sum = sum + term.p;
    pieces.insert(pieces.begin(), {expansion_of(polynomial_in_root(sum)), term.end * term.end,
                                   lowest_power(term.p.shifted(term.end))});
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

/// The coefficients of `s^j` for `j < nu` are `(-1/4)^j Gamma(nu - j) / (j! Gamma(nu))`.
FormulaInSquare matern_analytic_part(const Rational& nu) {
  std::vector<Rational> c{1};
  for (int j = 1; j < nu; ++j) c.push_back(c.back() / (-4 * j * (nu - j)));
  return [p = RationalPolynomial(std::move(c))](const Jet& s) { return compose(p, s); };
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

}  // namespace

BallKernel::BallKernel(const KernelSpec& spec)
    : squared_scale_(raised(spec.scale.value_or(1), 2)),
      least_degree_(monotonicity_order(spec).value_or(0) - 1) {
  const int sign = least_degree_ % 2 == 0 ? -1 : 1;
  if (!monotonicity_order(spec)) {
    set_compact(spec);
  } else if (spec.family == "gaussian") {
    pieces_ = {{expansion_of([](const Jet& s) { return exp(-s); })}};
  } else if (spec.family == "matern") {
    const auto matern = std::make_shared<MaternExpansions>(spec.parameters.at("nu"));
    pieces_ = {{[matern](const Ball& s, int length) { return matern->on(s, length); }}};
    roughness_ = 2 * spec.parameters.at("nu");
    analytic_part_ = expansion_of(matern_analytic_part(spec.parameters.at("nu")));
  } else if (spec.family.ends_with("multiquadric")) {
    const Rational beta = spec.parameters.at("beta");
    at_origin_ = sign;
    pieces_ = {{expansion_of([=](const Jet& s) { return sign * pow(1 + s, beta); })}};
  } else {
    const Rational power = spec.family == "thin-plate" ? Rational(2) : spec.parameters.at("power");
    const bool logarithmic = is_integer(power / 2);
    at_origin_ = 0;
    if (logarithmic) logarithmic_power_ = power;
    if (is_integer(power)) whole_power_ = ceiling(power);
    pieces_ = {{expansion_of([=](const Jet& s) {
      return sign * pow(s, power / 2) * (logarithmic ? log(s) / 2 : Jet(1));
    })}};
    roughness_ = power;
    analytic_part_ = expansion_of([](const Jet& s) { return 0 * s; });
  }
  if (!analytic_part_) analytic_part_ = pieces_.front().formula;
}

void BallKernel::set_compact(const KernelSpec& spec) {
  const auto& key = spec.parameters;
  const auto set = [&](FormulaInSquare formula, std::optional<Rational> contact) {
    pieces_ = {{expansion_of(std::move(formula)), Rational(1), std::move(contact)}};
  };
  if (const auto terms = truncated_form(spec)) {
    pieces_ = polynomial_pieces(*terms);
    RationalPolynomial p;
    for (const Truncated& term : *terms) p = p + term.p;
    if (const auto odd = lowest_power(part_of(p, 1))) roughness_ = 2 * *odd + 1;
    analytic_part_ =
        expansion_of([even = part_of(p, 0)](const Jet& s) { return compose(even, s); });
  } else if (spec.family == "askey") {
    set([power = key.at("power")](const Jet& s) { return pow(1 - sqrt(s), power); },
        key.at("power"));
    roughness_ = 1;
  } else if (spec.family == "missing-wendland") {
    require(
        is_integer(key.at("mu")) && is_integer(2 * key.at("alpha")),
        "a missing Wendland function can be certified only if mu and 2 alpha are whole numbers");
    const auto form = missing_wendland_form(ceiling(key.at("mu")), ceiling(key.at("alpha")) - 1);
    const auto formula = [form](const Jet& s, const Jet& log_r) {
      const Jet root = sqrt(1 - s);
      return (compose(form.p, s) * (log_r - log(1 + root)) + compose(form.q, s) * root) / form.q(0);
    };
    set([formula](const Jet& s) { return formula(s, log(s) / 2); }, key.at("mu") + key.at("alpha"));
    roughness_ = 2 * lowest_power(form.p).value();
    analytic_part_ = expansion_of([formula](const Jet& s) { return formula(s, 0); });
  } else if (spec.family == "euclid-hat") {
    const auto hat = [q = even_hat_form(ceiling(key.at("d")))](const Jet& s) {
      return (acos(sqrt(s)) - sqrt(s) * sqrt(1 - s) * compose(q, s)) * (2 / Ball::pi());
    };
    set(hat, (key.at("d") + 1) / 2);
    roughness_ = 1;
  } else {
    require(spec.family == "mollifier", "the kernel '{}' cannot be certified", spec.family);
    set([](const Jet& s) { return exp(1 - 1 / (1 - s)); }, std::nullopt);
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

Ball BallKernel::over(const Ball& s) const {
  if (!s.finite() || s.negative()) return Ball::unknown();
  const Ball unit = squared_scale_ == 1 ? s : s / squared_scale_;
  if (whole_power_ && s.positive()) {
    Ball value;
    arb_pow_ui(value.get(), unit.get(), *whole_power_ / 2, working_bits());
    value *= logarithmic_power_ ? detail::scaled_by_two(log(unit), -1) : sqrt(unit);
    return least_degree_ % 2 == 0 ? -std::move(value) : value;
  }
  // On a wider ball a formula would overestimate, where the values at its ends do not.
  if (s.positive() && unit.accurate_bits() > working_bits() - kRoundingBits) {
    const auto piece = std::ranges::find_if(
        pieces_, [&](const Piece& p) { return !p.end || !(unit - *p.end).positive(); });
    if (piece == pieces_.end()) return 0;
    if (!piece->end || (unit - *piece->end).negative()) return piece->formula(unit, 1)[0];
  }
  return range(std::max<Rational>(s.lower(), 0), s.upper());
}

std::vector<Ball> BallKernel::coefficients(const Rational& s, int order) const {
  if (order == 0) return {of_square(s)};
  require(s >= 0 && order > 0, "there is no order {} at the squared distance {}", order,
          rational_text(s));
  std::optional<Rational> lost = s == 0 ? roughness_ : std::nullopt;
  for (const Piece& piece : pieces_) {
    if (piece.end && *piece.end * squared_scale_ == s) lost = piece.contact;
  }
  if (lost && order >= *lost) return std::vector<Ball>(order + 1, Ball::unknown());
  const Jet g = (s == 0 ? stretched(analytic_part_) : *formula_on(s, s))(s, order + 1);
  std::vector<Ball> all(order + 1);
  for (int k = 0; k <= order; ++k) all[k] = g[k];
  return all;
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

BallKernel::Expansion BallKernel::stretched(Expansion formula) const {
  return
      [formula = std::move(formula), shrink = Ball(1 / squared_scale_)](const Ball& s, int length) {
        Jet g = formula(s * shrink, length);
        Ball factor = 1;
        for (int k = 1; k < g.length(); ++k) g.set(k, g[k] * (factor *= shrink));
        return g;
      };
}

std::optional<BallKernel::Expansion> BallKernel::formula_on(const Rational& low,
                                                            const Rational& high) const {
  for (const Piece& piece : pieces_) {
    if (piece.end && low >= *piece.end * squared_scale_) continue;
    if (piece.end && high > *piece.end * squared_scale_) return std::nullopt;
    return stretched(piece.formula);
  }
  return [](const Ball& s, int length) { return 0 * Jet::variable(s, length); };
}

}  // namespace radialis::certify
