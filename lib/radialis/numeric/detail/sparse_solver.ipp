#include "radialis/numeric/detail/multigrid.hpp"
#include "radialis/numeric/detail/sparse_solver.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/sparse_lu.hpp"
#include "radialis/numeric/sparse_qr.hpp"

namespace radialis::detail {

template <Real T>
class SparseSolver<T>::Factors {
 public:
  Factors(const SparseMatrix<T>& a, const std::string& name) {
    // On LAPACK's dense kernels, QR overtakes LU once the fronts are large.
    constexpr Index kMostEntriesForLu = 150'000;
    if (a.rows() > a.cols() || (std::same_as<T, double> && a.nonZeros() > kMostEntriesForLu)) {
      qr_.emplace(a);
    } else {
      lu_.emplace(a);
    }
    require_solvable(condition(), name);
    warn_if_ill_conditioned(condition(), name);
  }

  [[nodiscard]] const T& condition() const { return lu_ ? lu_->condition() : qr_->condition(); }

  [[nodiscard]] Vector<T> solve(const Vector<T>& b) const {
    return lu_ ? lu_->solve(b) : qr_->least_squares(b);
  }

 private:
  std::optional<SparseLu<T>> lu_;
  std::optional<SparseQr<T>> qr_;
};

template <Real T>
SparseSolver<T>::SparseSolver(const SparseMatrix<T>& a, SolverPlan plan) : plan_(std::move(plan)) {
  const bool chooses = plan_.method == LinearSolver::kAutomatic;
  const bool pays =
      std::same_as<T, double> && a.rows() == a.cols() && a.rows() > plan_.iterate_above;
  if (plan_.method == LinearSolver::kIterative || (chooses && pays)) {
    check_iterative_options(plan_.iterative);
    try {
      precondition(a);
      return;
    } catch (const Error&) {
      if (!chooses) throw;
    }
  }
  row_scales_ = Vector<T>::Ones(a.rows());
  factors_ = std::make_shared<const Factors>(a, plan_.name);
}

template <Real T>
void SparseSolver<T>::precondition(const SparseMatrix<T>& a) {
  require(std::same_as<T, double>, "the iterative solver works in double: use the direct one");
  require(a.rows() == a.cols() && a.rows() > 0,
          "the iterative solver needs a square matrix that is not empty, not {} by {}", a.rows(),
          a.cols());
  if constexpr (std::same_as<T, double>) {
    CompressedRows rows = a;
    row_scales_.resize(a.rows());
    for (Index i = 0; i < rows.rows(); ++i) {
      const int* start = rows.outerIndexPtr() + i;
      Eigen::Map<Vector<double>> row(rows.valuePtr() + start[0], start[1] - start[0]);
      const double largest = max_norm(row);
      require<NumericalFailure>(isfinite(largest), "the matrix has an infinite or NaN entry");
      require<SingularMatrix>(largest > 0, "the matrix is singular: row {} is zero", i);
      row_scales_[i] = (rows.coeff(i, i) < 0 ? -1 : 1) / largest;
      row *= row_scales_[i];
    }
    multigrid_ = std::make_shared<const Multigrid>(
        rows, plan_.iterative.preconditioner == Preconditioner::kMultigrid);
  }
}

template <Real T>
LinearSolution<T> SparseSolver<T>::solve(const Vector<T>& b, const Vector<T>& guess) const {
  const Index n = row_scales_.size();
  require(b.size() == n, "the right-hand side has {} rows, not {}", b.size(), n);
  require(guess.size() == 0 || guess.size() == n, "the guess has {} rows, not {}", guess.size(), n);
  const Vector<T> right = row_scales_.cwiseProduct(b);
  if constexpr (std::same_as<T, double>) {
    if (!factors()) {
      require(isfinite(max_norm(b)) && isfinite(max_norm(guess)),
              "the right-hand side or the guess holds an infinite or NaN value");
      const LinearOperator<T> a{
          [&](const Vector<T>& x) { return multiply_rows(multigrid_->matrix(), x); },
          [&](const Vector<T>& x) { return multigrid_->cycle(x); }};
      try {
        return gmres(a, right, guess, plan_.iterative);
      } catch (const NumericalFailure&) {
        if (plan_.method == LinearSolver::kIterative) throw;
      }
      fall_back();
    }
  }
  return {factors()->solve(right)};
}

template <Real T>
void SparseSolver<T>::fall_back() const {
  if constexpr (std::same_as<T, double>) {
    const std::scoped_lock lock(mutex_);
    if (factors_) return;
    try {
      factors_ = std::make_shared<const Factors>(multigrid_->matrix(), plan_.name);
    } catch (const InvalidInput& obstacle) {
      throw NumericalFailure(Message("GMRES did not converge on ", plan_.name,
                                     ", and no direct solver can take over: ", obstacle.message()));
    }
    // Unstable equations stall GMRES too, and their exact solution is no better for being exact.
    warn(fmt::format(
        "GMRES did not converge on {}, so it was solved directly. That is usual for waves and "
        "strong convection. Otherwise the equations may be unstable: check the solution on a "
        "second set of nodes",
        plan_.name));
  }
}

template <Real T>
auto SparseSolver<T>::factors() const -> std::shared_ptr<const Factors> {
  const std::scoped_lock lock(mutex_);
  return factors_;
}

template <Real T>
std::optional<T> SparseSolver<T>::condition() const {
  const std::shared_ptr<const Factors> factored = factors();
  return factored ? std::optional<T>(factored->condition()) : std::nullopt;
}

RADIALIS_INSTANTIATE_CLASS(SparseSolver)

}  // namespace radialis::detail
