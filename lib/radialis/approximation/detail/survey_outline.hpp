#pragma once

#include "radialis/approximation/detail/fit_problem.hpp"
#include "radialis/geometry/detail/separation.hpp"
#include "radialis/geometry/sphere_spacing.hpp"

namespace radialis::detail {

/// Whether points lie beyond the nodes, along the axes that do not wrap, and along longitudes that
/// do not go round.
class SurveyOutline {
 public:
  explicit SurveyOutline(const FitProblem& problem)
      : axes_(problem.nodes,
              {axis_ranges(problem.nodes, problem.options.axes.wraps()),
               problem.options.axes.wraps()},
              1) {
    for (int k = 0; k < axes_.periods().size(); ++k) {
      const double period = axes_.periods()[k];  // The nodes span 1 of it.
      if (period == 0 || (problem.options.axes.geographic && !goes_round(360 / period))) {
        open_.push_back(k);
      }
    }
    nodes_ = axes_.flat(problem.nodes).coordinates()(open_, Eigen::all);
  }

  [[nodiscard]] bool outside_box(const Point<double>& x) const {
    constexpr double kSlack = 0.01;  // The nodes span 0 to 1.
    return (place(x).array() < -kSlack).any() || (place(x).array() > 1 + kSlack).any();
  }
  [[nodiscard]] bool outside_hull(const Point<double>& x) const {
    return !open_.empty() && detail::outside_hull(nodes_, place(x));
  }

 private:
  [[nodiscard]] Point<double> place(const Point<double>& x) const {
    Point<double> y = axes_.flat(PointSet<double>::single(x))[0];
    for (const int k : open_) {
      if (const double period = axes_.periods()[k]; 2 * y[k] > 1 + period) y[k] -= period;
    }
    return y(open_);
  }

  AxisMap<double> axes_;
  std::vector<int> open_;
  Matrix<double> nodes_;
};

}  // namespace radialis::detail
