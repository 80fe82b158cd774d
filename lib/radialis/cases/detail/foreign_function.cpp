#include "radialis/cases/detail/foreign_function.hpp"

#include <numeric>

#include "radialis/numeric/error.hpp"

namespace radialis::detail {
namespace {

constexpr double kStepsPerExtent = 4096;

}  // namespace

ForeignFunction::ForeignFunction(Values values, std::vector<double> extents, double noise)
    : values_(std::move(values)),
      extents_(std::move(extents)),
      noise_(noise),
      derivatives_(extents_.size()) {}

Vector<double> ForeignFunction::operator()(const Matrix<double>& operands) const {
  Vector<double> values = values_(operands);
  require(values.size() == operands.rows(), "a function gave {} values for {} points",
          values.size(), operands.rows());
  return values;
}

std::shared_ptr<const ForeignFunction> ForeignFunction::derivative(std::size_t k) const {
  const std::scoped_lock lock(mutex_);
  if (auto known = derivatives_[k].lock()) return known;
  auto made = std::make_shared<const ForeignFunction>(
      [f = shared_from_this(), k](const Matrix<double>& x) { return f->differences(x, k); },
      extents_, kStepsPerExtent * noise_);
  derivatives_[k] = made;
  return made;
}

Vector<double> ForeignFunction::differences(const Matrix<double>& operands, Index k) const {
  Vector<double> slopes(operands.rows());
  std::vector<Index> open(operands.rows());
  std::iota(open.begin(), open.end(), 0);
  constexpr int kMostShrinkings = 24;
  for (int shrinkings = 0; shrinkings <= kMostShrinkings && !open.empty(); ++shrinkings) {
    const Index n = std::ssize(open);
    const Eigen::ArrayXd a = operands(open, k);
    const Eigen::ArrayXd extent =
        extents_[k] > 0 ? Eigen::ArrayXd::Constant(n, extents_[k]).eval() : (1 + a.abs()).eval();
    const Eigen::ArrayXd h = extent * std::ldexp(1 / kStepsPerExtent, -4 * shrinkings);
    Matrix<double> shifted = operands(open, Eigen::all).replicate(4, 1);
    shifted.col(k) << a + h, a - h, a + 2 * h, a - 2 * h;
    const Matrix<double> f = (*this)(shifted).reshaped(n, 4);
    std::vector<Index> still_open;
    for (Index i = 0; i < n; ++i) {
      const double near = (f(i, 0) - f(i, 1)) / (2 * h[i]);
      const double far = (f(i, 2) - f(i, 3)) / (4 * h[i]);
      slopes[open[i]] = near + (near - far) / 3;
      // The error of order 4 is about the square of their relative difference.
      const double allowed = 1e-5 * abs(near) + 16 * noise_ * max_norm(f.row(i)) / h[i];
      const bool agree = isfinite(allowed) && abs(near - far) <= allowed;
      const bool can_shrink = h[i] > 0x1p-36 * abs(a[i]);
      if (!agree && can_shrink) still_open.push_back(open[i]);
    }
    open = std::move(still_open);
  }
  return slopes;
}

}  // namespace radialis::detail
