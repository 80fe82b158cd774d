#include "radialis/approximation/detail/fast_system.hpp"
#include "radialis/approximation/detail/global_solve.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"

namespace radialis::detail {

template <Real T>
bool takes_fast_solver(const PolynomialBasis& polynomials, const Functionals<T>& data,
                       const InterpolantOptions<T>& options) {
  require(options.tolerance >= epsilon<double>() && options.tolerance < 1,
          "the tolerance must be from 2.3e-16 to below 1, not {}", options.tolerance);
  const bool demanded = options.solver == GlobalSolver::kFast;
  if (!demanded && (options.solver == GlobalSolver::kDense || data.size() <= kMostDenseNodes)) {
    return false;
  }
  std::string obstacle = "it works in double precision alone";
  if constexpr (std::same_as<T, double>) {
    obstacle = obstacle_to_fast_solver(data, options);
    if (polynomials.size() != polynomial_count(data.dimension(), polynomials.degree())) {
      obstacle = "on a periodic axis or the sphere it takes a degree of at most 1";
    }
  }
  if (demanded && !obstacle.empty()) {
    throw InvalidInput(Message("the fast solver cannot take this system: ", obstacle, ". Try ",
                               Remedy{Setting::kSolver, "dense"}, " or ",
                               Remedy{Setting::kMethod, "partition"}));
  }
  return obstacle.empty();
}

template <Real T>
std::optional<FastSolve> GlobalSolve<T>::Solution::report() const {
  return fast ? std::optional(fast->report) : std::nullopt;
}

template <Real T>
GlobalSolve<T>::GlobalSolve(PolynomialBasis polynomials, Functionals<T> data,
                            InterpolantOptions<T> options, bool may_fall_back)
    : polynomials_(std::move(polynomials)),
      data_(std::move(data)),
      options_(std::move(options)),
      may_fall_back_(may_fall_back) {
  if (takes_fast_solver(polynomials_, data_, options_)) {
    try {
      if constexpr (std::same_as<T, double>) fast_ = std::make_shared<FastSystem>(data_, options_);
    } catch (const NumericalFailure& failure) {
      fall_back(failure);
    }
  }
  if (!fast_) static_cast<void>(dense());
}

template <Real T>
void GlobalSolve<T>::fall_back(const NumericalFailure& failure) {
  fast_.reset();
  const Index order = data_.size() + polynomials_.size();
  if (!may_fall_back_ || array_bytes<T>(order, order) > memory_limit()) throw;
  warn_message(Message("the dense solver takes over, because ", failure.message()));
}

template <Real T>
auto GlobalSolve<T>::solve(const Matrix<T>& values) -> Solution {
  if constexpr (std::same_as<T, double>) {
    try {
      if (fast_) return {{}, std::make_shared<const FastInterpolant>(fast_->solve(values))};
    } catch (const NumericalFailure& failure) {
      fall_back(failure);
    }
  }
  return {dense().coefficients(values), nullptr};
}

template <Real T>
auto GlobalSolve<T>::solve_once(const Matrix<T>& values) -> Solution {
  Solution solution = solve(values);
  fast_.reset();
  return solution;
}

template <Real T>
Matrix<T> GlobalSolve<T>::evaluate(const Solution& solution, const PointSet<T>& points,
                                   const DifferentialOperator<T>& op) const {
  if constexpr (std::same_as<T, double>) {
    if (solution.fast) return solution.fast->evaluate(points, op);
  }
  return dense().evaluate(solution.coefficients, points, op);
}

template <Real T>
const GramSystem<T>& GlobalSolve<T>::dense() const {
  const std::scoped_lock lock(mutex_);
  if (!dense_) dense_.emplace(checked_system(polynomials_, data_, options_));
  return *dense_;
}

RADIALIS_INSTANTIATE_FUNCTION(takes_fast_solver)
RADIALIS_INSTANTIATE_CLASS(GlobalSolve)

}  // namespace radialis::detail
