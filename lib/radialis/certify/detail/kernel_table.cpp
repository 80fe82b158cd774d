#include "radialis/certify/detail/kernel_table.hpp"

namespace radialis::certify::detail {
namespace {

/// A bin then reaches at most 1/32 of the way to the origin, where most kernels are singular.
constexpr int kBinsPerOctave = 16;
/// So each term gains 5 bits, and these give 53.
constexpr int kSpareTerms = 11;
/// Beyond this many bins, one call of the formula is as quick, and the expansion is of little use.
constexpr int kMostBins = 8 * kBinsPerOctave;
/// The table reaches from `2^-kOctaves` to `2^kOctaves`.
constexpr int kOctaves = 128;

/// Lines are kept for intervals whose ends are multiples of so many bins, or 0 beyond so many of
/// those.
constexpr int kBinsPerEnd = 2;
constexpr int kLengths = 48;

bool is_tabulated(double low, double high) {
  return low >= std::scalbn(1.0, -kOctaves) && high < std::scalbn(1.0, kOctaves);
}

/// The first `length` coefficients of `p(t + x)`, by Horner's scheme.
template <class Number>
requires std::same_as<Number, double> || std::same_as<Number, FloatBall> std::vector<Number>
shifted(const std::vector<Number>& p, const Number& t, int length) {
  std::vector<Number> c(length);
  for (auto next = p.rbegin(); next != p.rend(); ++next) {
    for (int k = length - 1; k > 0; --k) c[k] = c[k] * t + c[k - 1];
    c[0] = c[0] * t + *next;
  }
  return c;
}

/// For a positive `s` in the normal range. All its operations are exact, as are those of
/// `start_of`.
int bin_of(double s) {
  const int octave = std::ilogb(s);
  return octave * kBinsPerOctave + static_cast<int>((std::scalbn(s, -octave) - 1) * kBinsPerOctave);
}

double start_of(int bin) {
  const int part = (bin % kBinsPerOctave + kBinsPerOctave) % kBinsPerOctave;
  return std::scalbn(1 + static_cast<double>(part) / kBinsPerOctave, (bin - part) / kBinsPerOctave);
}

std::vector<FloatBall> rounded(const Jet& g, int length) {
  std::vector<FloatBall> c(length);
  for (int k = 0; k < length; ++k) c[k] = FloatBall(g[k]);
  return c;
}

bool all_finite(const std::vector<FloatBall>& c) {
  return std::ranges::all_of(c, &FloatBall::finite);
}

}  // namespace

KernelTable::KernelTable(BallKernel kernel, int length)
    : kernel_(std::move(kernel)),
      length_(length),
      bits_(working_bits()),
      bins_(2 * kOctaves * kBinsPerOctave),
      lines_(bins_.size() / kBinsPerEnd * kLengths) {}

void KernelTable::fill(Bin& bin, int number) const {
  const ScopedBits bits(bits_);
  const double low = start_of(number), high = start_of(number + 1);
  const int terms = length_ + kSpareTerms;
  bin.middle = (low + high) / 2;
  bin.starts_at_knot = kernel_.has_knot_at(Rational(low));
  bin.anywhere = untabulated(low, high, terms);
  // With its last coefficient taken anywhere, the polynomial holds Lagrange's remainder, and the
  // shift gives that the binomial which each derivative needs.
  std::vector<FloatBall> doubts = untabulated(bin.middle, bin.middle, terms);
  doubts.back() = bin.anywhere.back();
  for (FloatBall& c : doubts) {
    bin.polynomial.push_back(c.mid);
    // No term passes through more than two roundings for each coefficient.
    c = {0, FloatBall::above(c.rad + (2 * terms + 2) * FloatBall::kUnit * std::abs(c.mid), 2)};
  }
  for (const FloatBall& error : shifted(doubts, {(high - low) / 2, 0}, length_)) {
    bin.errors.push_back(error.size());
  }
  const double size = std::abs(kernel_.of_square(0).estimate()) + std::abs(bin.polynomial[0]) +
                      std::abs(bin.polynomial[1]) * bin.middle;
  bin.serves = bin.errors[0] < 0x1p-42 * size;
}

const KernelTable::Bin& KernelTable::bin(int number) const {
  Bin& known = bins_[number + kOctaves * kBinsPerOctave];
  std::call_once(known.filled, [&] { fill(known, number); });
  return known;
}

std::vector<FloatBall> KernelTable::untabulated(double low, double high, int length) const {
  if (!(low >= 0 && std::isfinite(high))) return std::vector<FloatBall>(length, {0, INFINITY});
  const Rational from(low), to(high);
  const auto formula = kernel_.formula_on(from, to);
  if (!formula) return std::vector<FloatBall>(length, {0, INFINITY});
  return rounded((*formula)(hull(from, to), length), length);
}

std::vector<FloatBall> KernelTable::anywhere(double low, double high, int length) const {
  if (!is_tabulated(low, high)) return untabulated(low, high, length);
  const int first = bin_of(low), last = bin_of(high);
  if (last - first > kMostBins || !bin(first).serves) return untabulated(low, high, length);
  std::vector<FloatBall> all(bin(first).anywhere.begin(), bin(first).anywhere.begin() + length);
  for (int number = first + 1; number <= last; ++number) {
    const Bin& next = bin(number);
    // Each side of a knot is analytic, but no Taylor polynomial holds across it.
    if (next.starts_at_knot || !next.serves) return untabulated(low, high, length);
    for (int k = 0; k < length; ++k) all[k] = hull(all[k], next.anywhere[k]);
  }
  return all_finite(all) ? all : untabulated(low, high, length);
}

std::vector<FloatBall> KernelTable::at(const FloatBall& s, int length) const {
  const double low = s.lower(), high = s.upper();
  if (!is_tabulated(low, high) || bin_of(low) != bin_of(high))
    return untabulated(low, high, length);
  const Bin& known = bin(bin_of(low));
  if (!known.serves) return untabulated(low, high, length);
  // The difference is exact, as the two are so close.
  const std::vector<double> middles = shifted(known.polynomial, s.mid - known.middle, length);
  std::vector<FloatBall> c(length);
  for (int k = 0; k < length; ++k) {
    const double slope = (k + 1) * known.anywhere[k + 1].size();
    c[k] = {middles[k], FloatBall::above(known.errors[k] + slope * s.rad, 3)};
  }
  return all_finite(c) ? c : untabulated(low, high, length);
}

KernelTable::Line KernelTable::line(double low, double high) const {
  const auto level = [&]() -> Line {
    if (!std::isfinite(low) || !std::isfinite(high)) return {};
    const FloatBall range(kernel_.range(Rational(std::max(low, 0.0)), Rational(high)));
    return {range.mid, 0, range.finite() ? range.rad : INFINITY};
  };
  if (!is_tabulated(high, high)) return level();
  const auto end_of = [](double s) {
    return (bin_of(s) + kOctaves * kBinsPerOctave) / kBinsPerEnd;
  };
  const auto start = [](int end) {
    return start_of(end * kBinsPerEnd - kOctaves * kBinsPerOctave);
  };
  const int last = end_of(high);
  const int length =
      is_tabulated(low, low) ? std::min(last - end_of(low), kLengths - 1) : kLengths - 1;
  KnownLine& known = lines_[last * kLengths + length];
  std::call_once(known.fitted, [&] {
    known.line = fit_line(length == kLengths - 1 ? 0 : start(last - length), start(last + 1));
  });
  if (length > 1) return known.line;
  // That line is for whole bins, so it does not improve as a short interval shrinks.
  const Line flat = level();
  return flat.error < known.line.error ? flat : known.line;
}

KernelTable::Line KernelTable::fit_line(double low, double high) const {
  const ScopedBits bits(bits_);
  const auto range = [&](double a, double b) {
    return FloatBall(kernel_.range(Rational(a), Rational(b)));
  };
  const double slope = (range(high, high).mid - range(low, low).mid) / (high - low);
  constexpr int kParts = 32;
  std::optional<FloatBall> rest;  // `g(s) - slope s`.
  double from = low;
  for (int part = 1; part <= kParts; ++part) {
    // The parts are shortest where the kernel is roughest.
    const double to =
        part == kParts ? high : low + (high - low) * (part * part) / (kParts * kParts);
    const FloatBall s = FloatBall::between(from, to);
    FloatBall here = at({s.mid, 0}, 1)[0] - FloatBall(slope, 0) * FloatBall(s.mid, 0);
    here.widen((anywhere(from, to, 2)[1] - FloatBall(slope, 0)) * FloatBall(s.rad, 0));
    if (!here.finite()) here = range(from, to) - FloatBall(slope, 0) * s;
    rest = rest ? hull(*rest, here) : here;
    from = to;
  }
  return {rest->mid, slope, rest->rad};
}

}  // namespace radialis::certify::detail
