#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/pde/detail/collocation_system.hpp"

namespace radialis::detail {

/// Row `i` of each operator's weights, a column apiece. With an `own` node, the value is its alone.
template <Real T>
Matrix<T> stencil_table(const std::vector<StencilMatrix<T>>& weights, Index i,
                        const std::vector<bool>& is_value, std::optional<Index> own) {
  const std::span<const int> nodes = weights.front().row(i).nodes;
  Matrix<T> table(nodes.size(), weights.size());
  for (Index k = 0; k < table.cols(); ++k) {
    const std::span<const T> row = weights[k].row(i).weights;
    for (Index j = 0; j < table.rows(); ++j) {
      table(j, k) = own && is_value[k] ? T(nodes[j] == *own ? 1 : 0) : row[j];
    }
  }
  return table;
}

template <Real T>
void CollocationSystem<T>::collocate(const LocalMethod<T>& scheme, const PointSet<T>& points,
                                     std::optional<Index> first_node,
                                     const std::vector<DifferentialOperator<T>>& operators,
                                     const Equations& equations) {
  const Index count = std::ssize(operators);
  std::vector<bool> is_value(count);
  for (Index k = 0; k < count; ++k)
    is_value[k] = operators[k] == DifferentialOperator<T>::identity();
  scheme.for_each_block(points, operators, [&](Index first, const auto& weights) {
    // The entries are stored about four times over before a solver has them.
    const Index width = std::ssize(weights.front().row(0).nodes) * components_ * components_;
    require_memory(6 * array_bytes<T>(width, points.size()),
                   fmt::format("a sparse system on {} points", points.size()), "use fewer nodes");
    for (Index i = first; i < first + weights.front().rows(); ++i) {
      std::optional<Index> own;
      if (first_node && scheme.nodal()) own = *first_node + i;
      const std::span<const int> nodes = weights.front().row(i - first).nodes;
      const Matrix<T> table = stencil_table(weights, i - first, is_value, own);
      const Matrix<T> factors = equations(i);
      bool sound = isfinite(max_norm(factors));
      for (Index e = 0; e < factors.rows() && sound; ++e) {
        for (Index j = 0; j < table.rows(); ++j) {
          for (int c = 0; c < components_; ++c) {
            T entry = 0;
            for (Index k = 0; k < count; ++k) entry += factors(e, c * count + k) * table(j, k);
            if (entry == 0) continue;
            columns_.push_back(components_ * nodes[j] + c);
            entries_.push_back(std::move(entry));
          }
        }
        sound = end_row();
      }
      if (!sound) {
        throw InvalidInput(
            fmt::format("the equation at {} is zero, or has a coefficient that is not finite",
                        describe_point<T>(points[i])));
      }
    }
  });
}

template <Real T>
void CollocationSystem<T>::prescribe(int unknown) {
  columns_.push_back(unknown);
  entries_.emplace_back(1);
  end_row();
}

template <Real T>
bool CollocationSystem<T>::end_row() {
  require(entries_.size() < std::numeric_limits<int>::max(),
          "the sparse system has over 2^31 entries: use fewer nodes");
  const std::span<T> row = std::span(entries_).subspan(starts_.back());
  T largest = 0;
  for (const T& entry : row) largest = std::max<T>(largest, abs(entry));
  for (T& entry : row) entry /= largest;
  divisors_.push_back(largest);
  starts_.push_back(static_cast<int>(entries_.size()));
  return !row.empty();
}

template <Real T>
void CollocationSystem<T>::factor(bool iterate, const IterativeOptions& options) {
  const SparseMatrix<T> a = Eigen::Map<const Eigen::SparseMatrix<T, Eigen::RowMajor>>(
      std::ssize(divisors_), nodes_ * components_, std::ssize(entries_), starts_.data(),
      columns_.data(), entries_.data());
  columns_ = std::vector<int>();
  entries_ = std::vector<T>();
  if constexpr (std::same_as<T, double>) {
    if (iterate) {
      iterative_.emplace(a, options);
      return;
    }
  }
  // On LAPACK's dense kernels, QR overtakes LU once the fronts are large.
  if (a.rows() > a.cols() || (std::same_as<T, double> && a.nonZeros() > 150'000)) {
    qr_.emplace(a);
  } else {
    lu_.emplace(a);
  }
  require_solvable(*condition(), "the collocation matrix");
  warn_if_ill_conditioned(*condition(), "the collocation matrix");
}

template <Real T>
std::optional<T> CollocationSystem<T>::condition() const {
  if (iterative_) return std::nullopt;
  return lu_ ? lu_->condition() : qr_->condition();
}

template <Real T>
Vector<T> CollocationSystem<T>::solve(const Vector<T>& right,
                                      [[maybe_unused]] int& iterations) const {
  Vector<T> scaled = right;
  for (Index i = 0; i < scaled.size(); ++i) scaled[i] /= divisors_[i];
  if constexpr (std::same_as<T, double>) {
    if (iterative_) {
      IterativeSolution solution = iterative_->solve(scaled);
      iterations = solution.iterations;
      return std::move(solution.x);
    }
  }
  return lu_ ? lu_->solve(scaled) : qr_->least_squares(scaled);
}

RADIALIS_INSTANTIATE_CLASS(CollocationSystem)

}  // namespace radialis::detail
