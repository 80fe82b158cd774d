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
  Vector<double> doubts = Vector<double>::Constant(operands.rows(), infinity<double>());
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
      const double slope = near + (near - far) / 3;
      const double noise = 16 * noise_ * max_norm(f.row(i)) / h[i];
      // The error of order 4 is about the square of this.
      const double doubt = isfinite(slope) ? std::max(0.0, abs(near - far) - noise) /
                                                 std::max(abs(near) + abs(far), 0x1p-1000)
                                           : infinity<double>();
      // A smaller step magnifies the noise of a function, and in the end finds it flat.
      constexpr double kUnresolved = 0.05;
      double& least = doubts[open[i]];
      const bool flat = f.row(i).minCoeff() == f.row(i).maxCoeff();
      if (least < kUnresolved && (flat || doubt >= least)) continue;
      if (doubt <= least) {
        least = doubt;
        slopes[open[i]] = slope;
      }
      const bool settled = extents_[k] > 0 ? isfinite(doubt) : doubt <= 1e-5;
      if (!settled && h[i] > 0x1p-36 * abs(a[i])) still_open.push_back(open[i]);
    }
    open = std::move(still_open);
  }
  return slopes;
}

}  // namespace radialis::detail
