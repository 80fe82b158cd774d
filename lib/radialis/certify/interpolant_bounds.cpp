#include "radialis/certify/interpolant_bounds.hpp"

#include <fmt/ranges.h>

#include <mutex>
#include <numeric>

#include "radialis/certify/detail/decimal_bounds.hpp"
#include "radialis/certify/detail/interpolation_system.hpp"
#include "radialis/certify/maximise.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::certify {
namespace {

/// The precision doubles so often at most, which bounds the time spent on a singular system.
constexpr int kDoublings = 4;

struct ExactData {
  ExactNodes nodes;
  ExactNodes values;
  BallKernel kernel;
  int degree;
  Rational smoothing;
  std::vector<MultiIndex> partials;  ///< Each has an order for every axis.
  int order = 0;
};

ExactData read_data(const std::vector<std::vector<std::string>>& nodes,
                    const std::vector<std::vector<std::string>>& values,
                    const InterpolantBoundsOptions& options) {
  require(std::ssize(nodes) <= InterpolantBoundsOptions::kMaxNodes,
          "an interpolant on at most {} nodes can be certified, not on {}",
          InterpolantBoundsOptions::kMaxNodes, nodes.size());
  require(values.size() == nodes.size(), "there are {} nodes, but {} rows of values", nodes.size(),
          values.size());
  const BallKernel kernel(options.kernel);
  ExactData data{detail::parse_rows(nodes),
                 detail::parse_rows(values),
                 kernel,
                 options.degree.value_or(kernel.least_degree()),
                 parse_rational(options.smoothing),
                 options.partials};
  const int d = dimension_of(data.nodes);
  for (const ExactPoint& row : data.values) {
    require(!row.empty() && row.size() == data.values[0].size(),
            "every node needs the same number of values, and at least one");
  }
  require(data.degree >= -1, "the degree must be at least -1, not {}", data.degree);
  require(data.smoothing >= 0, "the smoothing cannot be {}", options.smoothing);
  if (data.smoothing == 0 && nodes.size() > 1) separation(data.nodes);
  for (MultiIndex& alpha : data.partials) {
    require(std::ssize(alpha) <= d && std::ranges::all_of(alpha, [](int k) { return k >= 0; }),
            "a derivative has an order from 0 up for each of the {} axes", d);
    alpha.resize(d);
    data.order = std::max(data.order, total_degree(alpha));
  }
  return data;
}

/// The interpolants of all columns, at the working precision.
class BallInterpolant {
 public:
  BallInterpolant(const ExactData& data, const ProgressObserver& progress)
      : data_(data),
        global_(data.kernel, data.nodes, data.degree, data.smoothing, progress),
        taylor_(dimension_of(data.nodes), data.order),
        coefficients_(std::ssize(data.values[0]), global_.size()),
        floors_(coefficients_.rows()) {
    const Rational side = ExactBox::around(data.nodes).longest_side();
    for (int k = 0; k < coefficients_.rows(); ++k) {
      for (int j = 0; j < std::ssize(data.nodes); ++j) coefficients_(k, j) = data.values[j][k];
      floors_[k] = detail::largest_modulus(&coefficients_(k, 0), global_.size()) / 1'000'000 /
                   pow(Ball(side > 0 ? side : 1), data.order);
    }
    coefficients_ = global_.system().solve(coefficients_);
  }

  /// Nothing unless each has so many bits.
  [[nodiscard]] std::optional<std::vector<Ball>> at(const ExactPoint& y, int bits) const {
    std::vector<Ball> basis(global_.size());
    if (data_.partials.empty()) {
      global_.basis({y.begin(), y.end()}, basis.data());
    } else {
      basis = global_.derivatives(y, data_.partials, taylor_);
    }
    if (!std::ranges::all_of(basis, &Ball::finite)) {
      std::vector<std::string> shown(y.size());
      std::ranges::transform(y, shown.begin(), rational_text);
      throw InvalidInput(fmt::format(
          "at ({}) the kernel of a node has no derivatives of order {}, as the point is that node "
          "or lies on a knot of its kernel: take a smoother kernel, or leave the point out",
          fmt::join(shown, ", "), data_.order));
    }
    std::vector<Ball> values(coefficients_.rows());
    for (int k = 0; k < coefficients_.rows(); ++k) {
      values[k] = detail::dot(&coefficients_(k, 0), basis.data(), global_.size());
      const Ball excess = detail::scaled_by_two(detail::radius(values[k]), bits) -
                          max(abs(detail::midpoint(values[k])), floors_[k]);
      if (!excess.finite() || excess.positive()) return std::nullopt;
    }
    return values;
  }

 private:
  const ExactData& data_;
  detail::InterpolationSystem global_;
  detail::RadialTaylor<> taylor_;
  BallMatrix coefficients_;
  /// A result below its floor, such as an exact zero, needs its digits only against that.
  std::vector<Ball> floors_;
};

/// Fills in those rows of `bounds` that are empty and that the working precision can settle.
void bound_at_working_bits(const ExactData& data, const ExactNodes& points, int bits,
                           const InterpolantBoundsOptions& options,
                           std::vector<std::vector<Bounds>>& bounds) {
  const ProgressObserver solving = [&](double done) {
    if (options.progress) options.progress(fmt::format("solving at {} bits", working_bits()), done);
  };
  solving(0);
  const BallInterpolant interpolant(data, solving);
  const auto first = std::ranges::find_if(bounds, &std::vector<Bounds>::empty) - bounds.begin();
  if (!interpolant.at(points[first], bits)) return;  // Then most others would fail too.
  std::mutex mutex;
  double done = 0;
  constexpr Index kPointsPerTask = 8;
  parallel_for(std::ssize(points), kPointsPerTask, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      if (!bounds[i].empty()) continue;
      for (const Ball& value : interpolant.at(points[i], bits).value_or(std::vector<Ball>())) {
        bounds[i].push_back(detail::bounds_of(value, options.digits));
      }
    }
    const std::scoped_lock lock(mutex);
    done += static_cast<double>(end - begin);
    if (options.progress) options.progress("bounding", done / static_cast<double>(points.size()));
  });
}

}  // namespace

std::vector<std::vector<Bounds>> bound_interpolant(
    const std::vector<std::vector<std::string>>& nodes,
    const std::vector<std::vector<std::string>>& values,
    const std::vector<std::vector<std::string>>& points, const InterpolantBoundsOptions& options) {
  const ExactData data = read_data(nodes, values, options);
  require(options.digits >= 1 && options.digits <= 100'000,
          "bounds have from 1 to 100000 digits, not {}", options.digits);
  const ExactNodes places = detail::parse_rows(points);
  for (const ExactPoint& y : places) {
    require(y.size() == data.nodes[0].size(), "a point has {} coordinates, but the nodes have {}",
            y.size(), data.nodes[0].size());
  }
  const int wanted = options.digits * 10 / 3 + 4;
  std::vector<std::vector<Bounds>> bounds(places.size());
  int bits = (wanted / 64 + 3) * 64;  // Two words for the condition and for small results.
  for (int attempt = 0; std::ranges::any_of(bounds, &std::vector<Bounds>::empty); ++attempt) {
    require<SingularMatrix>(
        attempt <= kDoublings,
        "the interpolation matrix is singular, or too nearly so for {} bits: check that the kernel "
        "suits this dimension and degree, or lower its scale",
        bits / 2);
    const ScopedBits scope(std::exchange(bits, 2 * bits));
    try {
      bound_at_working_bits(data, places, wanted, options, bounds);
    } catch (const SingularMatrix&) {
      continue;
    }
  }
  return bounds;
}

}  // namespace radialis::certify
