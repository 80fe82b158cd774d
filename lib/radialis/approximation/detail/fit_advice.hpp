#pragma once

#include "radialis/approximation/detail/fit_problem.hpp"

namespace radialis::detail {

/// The axes of least and greatest extent, in the units that the kernel sees.
struct Extents {
  explicit Extents(const FitProblem& problem);

  double ratio = 1;
  std::string text;  ///< That names both, with their extents.
};

/// A change of options that was tried on one column of the data.
struct Advice {
  [[nodiscard]] Message sentences() const {
    return Message("The likeliest cause is that ", cause, ". Try ", remedy);
  }

  std::string cause;  ///< A clause.
  Message remedy;     ///< A noun phrase.
  double error;       ///< By leaving one out.
  double gain;        ///< The factor by which that fell.
};

/// Tries remedies on a fit that fails in one column of its values.
class FitAdviser {
 public:
  /// A remedy must also bring the result at the `focus`, if there is one, near the data's range.
  FitAdviser(const FitProblem& problem, Index column, std::optional<Point<double>> focus = {});

  /// Dividing each axis by its range, unless that fails.
  [[nodiscard]] std::optional<Advice> equal_ranges() const { return tried(ranges_trial()); }
  /// Of those with at least this gain, the best; but the likelier cause where they are close.
  [[nodiscard]] std::optional<Advice> best(double least_gain) const;

 private:
  /// What is chosen from the data after a change.
  enum class Then { kAsItIs, kRetune, kSmooth, kScaleAxes };

  struct Trial {
    std::string cause;
    Message remedy;
    std::function<void(DataFitOptions<double>&)> change;
    Then then = Then::kAsItIs;
  };

  /// Those that apply, the likeliest first.
  [[nodiscard]] std::vector<Trial> remedies() const;
  [[nodiscard]] Trial ranges_trial() const;

  /// The leave-one-out error; infinite if the fit fails.
  [[nodiscard]] double error_of(const FitProblem& trial, bool at_focus) const;
  [[nodiscard]] std::optional<Advice> tried(const Trial& plan) const;

  FitProblem problem_;
  std::optional<Point<double>> focus_;
  bool global_;
  double least_;
  double greatest_;
  double error_;
};

}  // namespace radialis::detail
