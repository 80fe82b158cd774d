#include "radialis/approximation/detail/fast_solvers.hpp"
#include "radialis/numeric/detail/elimination.hpp"
#include "radialis/numeric/detail/interrupt.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

/// One stencil at a time, by compound assignments only: any other operator of MPFR allocates.
template <Real T>
class InPlaceSolver {
 public:
  InPlaceSolver(const PolyharmonicPlan<T>& plan, int dimension, Index nodes)
      : plan_(plan),
        n_(nodes),
        order_(nodes + std::ssize(plan.monomials)),
        x_(dimension, nodes),
        a_(order_, order_ + std::ssize(plan.operators)),
        least_pivot_(sqrt(epsilon<T>())) {}

  /// False if the weights cannot be trusted.
  bool solve(const Stencils<T>& stencils, const int* stencil, const T* target) {
    load(stencils, stencil, target);
    assemble_matrix();
    for (Index k = 0; k < std::ssize(plan_.operators); ++k) {
      assemble_right_side(plan_.operators[k], &a_(0, order_ + k));
    }
    eliminate(a_, swaps_, scratch_);
    Index largest = 0;
    for (Index i = 0; i < order_; ++i) {
      if (exceeds_in_modulus(a_(i, i), a_(largest, largest))) largest = i;
    }
    assign_product(value_, a_(largest, largest), least_pivot_);
    for (Index i = 0; i < order_; ++i) {
      if (!exceeds_in_modulus(a_(i, i), value_)) return false;
    }
    for (Index k = order_; k < a_.cols(); ++k) {
      substitute<Eigen::Upper, false>(a_, &a_(0, k), scratch_);
      for (Index i = 0; i < n_; ++i) {
        if (!isfinite(a_(i, k))) return false;
      }
    }
    return true;
  }

  [[nodiscard]] const T& weight(Index node, Index op) const { return a_(node, order_ + op); }

 private:
  /// Sets `x_` to the nodes less the target, scaled to unit radius.
  void load(const Stencils<T>& stencils, const int* stencil, const T* target) {
    stencils.metric().offsets(stencils.data().points(), std::span(stencil, n_), target,
                              {x_.data(), x_.rows(), 1});
    radius_ = 0;
    for (Index i = 0; i < n_; ++i) {
      set_r2(i, -1);
      if (r2_ > radius_) radius_ = r2_;
    }
    assign_sqrt(radius_, radius_);
    for (Index k = 0; k < x_.size(); ++k) x_.data()[k] /= radius_;
  }

  /// The squared distance from node `i` to node `j`, or to the target if `j` is -1.
  void set_r2(Index i, Index j) {
    r2_ = 0;
    for (Index axis = 0; axis < x_.rows(); ++axis) {
      scratch_ = x_(axis, i);
      if (j >= 0) scratch_ -= x_(axis, j);
      scratch_ *= scratch_;
      r2_ += scratch_;
    }
  }

  /// `log r` for an even power, else `r`.
  void set_root() {
    if (!even()) return assign_sqrt(root_, r2_);
    assign_log(root_, r2_);
    root_ /= 2;
  }

  [[nodiscard]] bool even() const { return plan_.power % 2 == 0; }

  static void multiply_by_power(T& value, const T& base, int exponent) {
    for (int i = 0; i < exponent; ++i) value *= base;
    for (int i = 0; i > exponent; --i) value /= base;
  }

  void assemble_matrix() {
    for (Index j = 0; j < n_; ++j) {
      a_(j, j) = plan_.smoothing;
      multiply_by_power(a_(j, j), radius_, -plan_.power);
      for (Index i = j + 1; i < n_; ++i) {
        set_r2(i, j);
        set_root();  // of a repeated node: the NaN that follows fails the pivots
        assign_product(a_(i, j), root_, plan_.sign);
        multiply_by_power(a_(i, j), r2_, plan_.power / 2);
      }
      a_(n_, j) = 1;
      for (Index i = n_ + 1; i < order_; ++i) {
        const auto& monomial = plan_.monomials[i - n_];
        assign_product(a_(i, j), a_(n_ + monomial.parent, j), x_(monomial.axis, j));
      }
      for (Index i = j + 1; i < order_; ++i) a_(j, i) = a_(i, j);
    }
    for (Index j = n_; j < order_; ++j) {
      for (Index i = n_; i < order_; ++i) a_(i, j) = 0;
    }
  }

  void assemble_right_side(const typename PolyharmonicPlan<T>::Operator& op, T* b) {
    for (Index i = 0; i < n_; ++i) {
      set_r2(i, -1);
      b[i] = op.limit;
      if (r2_ == 0) continue;
      b[i] = 0;
      set_root();
      for (const auto& term : op.terms) {
        assign_product(value_, root_, even() ? term.logarithmic : term.plain);
        if (even()) value_ += term.plain;
        multiply_by_power(value_, r2_, plan_.power / 2 - term.j);
        multiply_by_power(value_, radius_, static_cast<int>(term.axes.size()) - 2 * term.j);
        for (const int axis : term.axes) value_ *= x_(axis, i);
        b[i] += value_;
      }
    }
    for (Index i = n_; i < order_; ++i) {
      b[i] = op.moments[i - n_];
      multiply_by_power(b[i], radius_, -plan_.monomials[i - n_].degree);
    }
  }

  const PolyharmonicPlan<T>& plan_;
  Index n_;
  Index order_;
  Matrix<T> x_;
  Matrix<T> a_;  ///< The system, and after it a right-hand side per operator.
  std::vector<int> swaps_;
  T least_pivot_;
  T radius_ = 0, r2_ = 0, root_ = 0, value_ = 0, scratch_ = 0;
};

template <Real T>
std::vector<Index> solve_in_place(const Stencils<T>& stencils, const NeighbourTable& table,
                                  const PointSet<T>& targets,
                                  const std::vector<DifferentialOperator<T>>& operators,
                                  std::vector<Matrix<T>>& weights) {
  const Functionals<T>& data = stencils.data();
  const auto plan = plan_polyharmonic(stencils.options(), stencils.tangent_dimension(), operators);
  if (!plan || !data.all_values() || data.smoothing().size() > 0)
    return all_indices(targets.size());
  // Each task allocates a workspace. These stencils are slow, so a few repay it.
  constexpr Index kStencilsPerTask = 16;
  return failures_of(targets.size(), kStencilsPerTask, [&](Index begin, Index end) {
    InPlaceSolver<T> solver(*plan, stencils.tangent_dimension(), table.rows());
    std::vector<Index> failed;
    for (Index i = begin; i < end; ++i) {
      stop_if_interrupted();
      if (!solver.solve(stencils, &table(0, i), targets[i].data())) failed.push_back(i);
      for (Index k = 0; k < std::ssize(weights); ++k) {
        for (Index node = 0; node < table.rows(); ++node) {
          weights[k](node, i) = solver.weight(node, k);
        }
      }
    }
    return failed;
  });
}

RADIALIS_INSTANTIATE_FUNCTION(solve_in_place)

}  // namespace radialis::detail
