#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <mutex>

#include "radialis/approximation/detail/fit_problem.hpp"
#include "radialis/geometry/neighbours.hpp"

namespace radialis::detail {

inline double median_of(Vector<double> numbers) {
  std::nth_element(numbers.begin(), numbers.begin() + numbers.size() / 2, numbers.end());
  return numbers[numbers.size() / 2];
}

/// The warnings of a `DataFit`. Values are in the problem's units.
class FitCheck {
 public:
  /// The fit at a node plus each column of offsets.
  using Probe = std::function<Matrix<double>(Index node, const Matrix<double>& offsets)>;

  explicit FitCheck(FitProblem problem);

  [[nodiscard]] const FitProblem& problem() const { return problem_; }

  /// `search` is as for `find_twins`.
  void check_fit(const std::optional<NeighbourSearch>& search,
                 const std::optional<LeftOut<double>>& left, const Probe& probe);
  /// A column of `points` for each row of `results`.
  void check_results(const Matrix<double>& points, const Matrix<double>& results,
                     const std::function<std::string(Index)>& describe) const;

 private:
  [[nodiscard]] bool warn_of_twins(const std::optional<NeighbourSearch>& search,
                                   const Probe& probe) const;
  /// A `clearance` is that by which the nodes were `left` out.
  bool warn_of_large_errors(const LeftOut<double>& left, double clearance = 0) const;
  void check_between_lines(const Matrix<double>& points) const;
  [[nodiscard]] bool warn_of_strays(const Matrix<double>& points, const Matrix<double>& results,
                                    const std::function<std::string(Index)>& describe) const;
  [[nodiscard]] bool warn_of_units(const std::optional<LeftOut<double>>& left) const;
  /// What follows the symptom of a stray result. Empty if no remedy helps.
  [[nodiscard]] std::optional<Message> advice_at(const Point<double>& x, Index column,
                                                 bool beyond) const;
  [[nodiscard]] std::string name(Index column) const;
  /// The distance from the data's range, over that range.
  [[nodiscard]] double excess(double value, Index column) const;

  FitProblem problem_;
  Vector<double> least_;
  Vector<double> greatest_;
  bool has_twins_ = false;
  std::optional<NeighbourSearch> search_;
  /// Whether the fit as a whole has drawn a warning, or has been tried between its lines.
  mutable std::atomic<bool> judged_ = false;
  /// Trials take thousands of times as long as a result, so each kind of stray gets them once.
  mutable std::map<std::pair<Index, bool>, std::optional<Message>> advice_;
  mutable std::mutex mutex_;
};

}  // namespace radialis::detail
