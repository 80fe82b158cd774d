#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/implicit_system.hpp"
#include "radialis/pde/detail/limiting.hpp"

namespace radialis::detail {

template <Real T>
void ImplicitSystem<T>::pose(const SparseRows<T>* diffusion, SparseRows<T> coupling,
                             Vector<T> weights) {
  diffusion_ = diffusion;
  coupling_ = std::move(coupling);
  weights_ = std::move(weights);
  solver_ = nullptr;
}

template <Real T>
Vector<T> ImplicitSystem<T>::sample_source(const Vector<T>& z, const T& t) const {
  Vector<T> f = Vector<T>::Zero(z.size());
  if (source_.is_zero()) return f;
  nodes_.backend->together([&] {
    Point<T> x;
    for (Index i = 0; i < z.size(); ++i) {
      if (weights_[i] == 0) continue;
      x = nodes_.points[i];
      f[i] = source_(x, t, z[i]);
      if (isfinite(f[i])) continue;
      throw NumericalFailure(
          fmt::format("the source is infinite or NaN at {}, for t = {:g} and u = {:.3g}",
                      describe_point(x), to_double(t), to_double(z[i])));
    }
  });
  return f;
}

template <Real T>
void ImplicitSystem<T>::check_growth(const Vector<T>& slopes, const Step<T>& step) {
  growth_rate_ = std::max<T>(ValueRange<T>::of(slopes).over(step.backend).greatest, 0);
  if (warned_ ||
      step.backend.largest(ValueRange<T>::of(weights_.cwiseProduct(slopes)).greatest) < 1) {
    return;
  }
  const std::string fault = fmt::format(
      "at step {}, the source grows at the rate {:.3g}, which a step of {:.3g} cannot follow{}: "
      "take a step well below {:.3g}",
      step.number, to_double(growth_rate_), to_double(step.dt),
      diffusion_ ? " unless diffusion outweighs it" : "", to_double<T>(1 / growth_rate_));
  if (!diffusion_) throw NumericalFailure(fault);
  if (step.backend.leads()) warn(fault);
  warned_ = true;
}

template <Real T>
void ImplicitSystem<T>::linearise(const Vector<T>& z, const Step<T>& step) {
  // Towards the middle of the values, since `f` may end where they do.
  const auto [least, greatest] = ValueRange<T>::of(z).over(step.backend);
  const T size = std::max<T>(-least, greatest);
  Vector<T> shifts = Vector<T>::Constant(z.size(), sqrt(epsilon<T>()) * (size > 0 ? size : T(1)));
  for (Index i = 0; i < z.size(); ++i) {
    if (2 * z[i] > least + greatest) shifts[i] = -shifts[i];
  }
  Vector<T> slopes = (sample_source(z + shifts, step.t) - f_).cwiseQuotient(shifts);
  check_growth(slopes, step);
  bool stale = !diffusion_;
  for (Index i = 0; i < z.size() && !stale; ++i) {
    // Otherwise each iteration still gains a digit.
    stale = 10 * weights_[i] * abs(slopes[i] - slopes_[i]) > abs(1 - weights_[i] * slopes[i]);
  }
  if (!step.backend.any(stale)) return;
  slopes_ = std::move(slopes);
  solver_ = nullptr;
}

template <Real T>
Vector<T> ImplicitSystem<T>::solve_linear(const Vector<T>& b, const Vector<T>& guess,
                                          const Step<T>& step) {
  if (!diffusion_ || !solver_) {
    const Vector<T> diagonal = Vector<T>::Ones(b.size()) - weights_.cwiseProduct(slopes_);
    if (!diffusion_) return b.cwiseQuotient(diagonal);
    SparseRows<T> rows = *diffusion_;
    for (Index i = 0; i < b.size(); ++i) {
      for (auto& entry : rows[i]) entry.second *= -weights_[i];
      for (const auto& [column, weight] : coupling_[i]) entry_at<T>(rows[i], column) -= weight;
    }
    solver_ = implicit_solver<T>(std::move(rows), diagonal, first_column_, nodes_.make_solver,
                                 step.backend);
  }
  return solver_(b, guess).x;
}

template <Real T>
Vector<T> ImplicitSystem<T>::solve(const Vector<T>& b, Vector<T> z, const Step<T>& step) {
  // From the step before, Newton's method needs two or three. Far more mean that it cycles.
  constexpr int kMostIterations = 50;
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    f_ = sample_source(z, step.t);
    if (!source_.depends_on_u()) return solve_linear(b + weights_.cwiseProduct(f_), z, step);
    linearise(z, step);
    Vector<T> next = solve_linear(b + weights_.cwiseProduct(f_ - slopes_.cwiseProduct(z)), z, step);
    const Vector<T> change = next - z;
    z = std::move(next);
    f_ += slopes_.cwiseProduct(change);
    const T size = step.backend.largest(max_norm(z));
    if (!step.backend.any(max_norm(change) > sqrt(epsilon<T>()) * size)) return z;
  }
  throw NumericalFailure(fmt::format(
      "Newton's method did not converge on the source in step {} (t = {:g}). Take shorter steps, "
      "and make the source continuous in u",
      step.number, to_double(step.t)));
}

RADIALIS_INSTANTIATE_CLASS(ImplicitSystem)

}  // namespace radialis::detail
