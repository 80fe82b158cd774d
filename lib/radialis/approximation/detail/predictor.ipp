#include <atomic>

#include "radialis/approximation/detail/predictor.hpp"
#include "radialis/approximation/detail/stencil_tally.hpp"
#include "radialis/approximation/detail/unisolvence.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/approximation/native_space.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {

template <Real T>
Predictor<T>::Predictor(const PointSet<T>& nodes, Matrix<T> values,
                        const DataFitOptions<T>& options, bool may_fall_back)
    : axes_(nodes, options.axes, options.degree_or_default()),
      nodes_(axes_.flat(nodes)),
      values_(std::move(values)),
      space_{.kernel = options.kernel,
             .degree = options.degree_or_default(),
             .smoothing = options.smoothing,
             .choice = options.stencils} {
  const int degree = *space_.degree;
  if (options.partition) {
    require(!axes_.periodic() || degree <= 1,
            "on a periodic axis or the sphere, a partition of unity takes a degree of at most 1, "
            "not {}",
            degree);
    partition_.emplace(
        axes_.bent(nodes_), values_,
        PartitionOptions<T>{options.kernel, degree, options.neighbours, options.smoothing});
  } else if (options.neighbours) {
    stencils_ = stencils_of(*options.neighbours);
    return;
  } else if (options.is_sparse_on(nodes_)) {
    sparse_.emplace(axes_.bent(nodes_), values_, options.global());
  } else {
    global_ = std::make_shared<GlobalSolve<T>>(
        axes_.periodic() ? axes_.bent_polynomials(degree)
                         : basis_for(nodes.size(), nodes_.dimension(), degree),
        axes_.bent(nodes_), options.global(), may_fall_back);
    solution_ = global_->solve_once(values_);
    if (!solution_.fast) {
      dense_ = &global_->dense();
      return;
    }
  }
  const int d = nodes_.dimension();
  stencils_ = stencils_of(
      options.neighbours.value_or(options.partition ? patch_size(d, degree, nodes.size())
                                                    : proxy_neighbours(d, degree, nodes.size())));
}

template <Real T>
Stencils<T> Predictor<T>::stencils_of(int size) const {
  StencilOptions<T> options = space_;
  options.neighbours = size;
  return {nodes_, std::move(options), axes_.metric(nodes_)};
}

template <Real T>
std::optional<NeighbourSearch> Predictor<T>::search() const {
  return std::same_as<T, double> && stencils_ ? std::optional(stencils_->search()) : std::nullopt;
}

template <Real T>
NodeReach Predictor<T>::reach() const {
  return {or_euclidean(axes_.metric(nodes_), nodes_)->embedded(nodes_),
          values_.template cast<double>()};
}

template <Real T>
Matrix<T> Predictor<T>::evaluate(const PointSet<T>& points, const Operator& op) const {
  const PointSet<T> flat = axes_.flat(points);
  const Operator flat_op = axes_.flat(op);
  if (!is_smooth()) return apply_stencils(*stencils_, values_, flat, flat_op);
  const PointSet<T> bent = axes_.bent(flat);
  const auto global = [&](const Operator& each) {
    if (global_) return global_->evaluate(solution_, bent, each);
    return sparse_ ? sparse_->evaluate(bent, each) : partition_->evaluate(bent, each);
  };
  if (!axes_.periodic()) return global(flat_op);
  return sum_of_terms<T>(axes_.bent_terms(flat, flat_op), points.size(), columns(), global);
}

template <Real T>
auto Predictor<T>::local_variances(const StencilMatrix<T>& stencils, const PointSet<T>& flat_points,
                                   const Operator& flat_op) const -> Variances {
  Vector<T> values(flat_points.size());
  std::atomic<Index> lost = 0;
  parallel_for(flat_points.size(), 16, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      const GramSystem<T> system(stencils_->local_data(stencils.row(i).nodes, flat_points[i]),
                                 space_.kernel, space_.degree, space_.smoothing);
      const Variances own = system.error_variances({flat_points.slice(i, i + 1), flat_op});
      values[i] = own.values[0];
      lost += own.lost;
    }
  });
  return {std::move(values), lost};
}

template <Real T>
auto Predictor<T>::variances(const PointSet<T>& points, const Operator& op) const -> Variances {
  const int smoothness = space_.kernel.properties().smoothness;
  require(2 * op.order() <= smoothness,
          "a derivative of order {} has a standard deviation only under a kernel with {} "
          "continuous derivatives, and {} has {}",
          op.order(), 2 * op.order(), space_.kernel.properties().name, smoothness);
  const PointSet<T> flat = axes_.flat(points);
  const Operator flat_op = axes_.flat(op);
  if (dense_ == nullptr) {
    const StencilTally unreported;
    return local_variances(stencils_->weights(flat, flat_op), flat, flat_op);
  }
  Variances all{Vector<T>(points.size())};
  for_each_block(points.size(), targets_per_solve(*dense_), [&](Index begin, Index end) {
    const Variances some =
        dense_->error_variances(axes_.bent_targets(flat.slice(begin, end), flat_op));
    all.values.segment(begin, end - begin) = some.values;
    all.lost += some.lost;
  });
  return all;
}

template <Real T>
LeftOut<T> Predictor<T>::leave_out_locally(const Stencils<T>& stencils, std::vector<int> rows,
                                           bool with_variances) const {
  const StencilMatrix<T> weights = stencils.leave_out(rows);
  Matrix<T> errors = apply_to_columns(weights, values_);
  for (Index k = 0; k < errors.rows(); ++k) errors.row(k) = values_.row(rows[k]) - errors.row(k);
  Vector<T> variances;
  if (with_variances) {
    variances = local_variances(weights, nodes_.subset(rows), Operator::identity()).values;
    variances.array() += space_.smoothing;
  }
  return {std::move(rows), std::move(errors), std::move(variances)};
}

template <Real T>
LeftOut<T> Predictor<T>::leave_out(Index most, bool with_variances,
                                   std::span<const int> also) const {
  const Index n = nodes_.size();
  std::vector<int> rows = some_rows(n, most);
  rows.insert(rows.end(), also.begin(), also.end());
  std::ranges::sort(rows);
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  const auto keep_dispensable = [&](const PointSet<T>& nodes, const PolynomialBasis& basis) {
    const std::vector<int> spare = dispensable_rows<T>(nodes, space_.kernel, basis);
    std::erase_if(rows, [&](int row) { return n == 1 || !std::ranges::binary_search(spare, row); });
  };
  if (dense_ != nullptr) {
    keep_dispensable(axes_.bent(nodes_), axes_.bent_polynomials(*space_.degree));
    return rippa_errors(*dense_, values_, rows);
  }
  if (n <= std::max<Index>(1, polynomial_count(nodes_.dimension(), *space_.degree))) return {};
  const StencilTally unreported;
  std::optional<Stencils<T>> smaller;
  if (stencils_->options().neighbours == n) smaller = stencils_of(static_cast<int>(n) - 1);
  const Stencils<T>& stencils = smaller ? *smaller : *stencils_;
  try {
    return leave_out_locally(stencils, rows, with_variances);
  } catch (const NotUnisolvent&) {
    keep_dispensable(nodes_, PolynomialBasis(nodes_.dimension(), *space_.degree));
  }
  try {
    return rows.empty() ? LeftOut<T>() : leave_out_locally(stencils, rows, with_variances);
  } catch (const NotUnisolvent&) {
    return {};
  }
}

template <Real T>
LeftOut<T> Predictor<T>::leave_out_within(double radius, Index most) const {
  const Index n = nodes_.size();
  const int size = stencils_ ? stencils_->options().neighbours
                             : proxy_neighbours(nodes_.dimension(), *space_.degree, n);
  const Stencils<T> stencils = stencils_ ? *stencils_ : stencils_of(size);
  const std::vector<int> rows = some_rows(n, most);
  Matrix<T> errors(std::ssize(rows), columns());
  Vector<T> variances = Vector<T>::Constant(errors.rows(), T(-1));
  parallel_for(errors.rows(), 8, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      const PointSet<T> x = nodes_.slice(rows[k], rows[k] + 1);
      const std::vector<int> others = stencils.search().template surrounding<double>(
          stencils.metric().embedded(x)[0], size, 0.5, -1, radius);
      if (others.empty()) continue;
      try {
        const GramSystem<T> system(stencils.local_data(others, x[0]), space_.kernel, space_.degree,
                                   space_.smoothing);
        errors.row(k) = values_.row(rows[k]) -
                        transposed_product<T>(system.weights(x), values_(others, Eigen::all));
        variances[k] = system.error_variances(x).values[0] + space_.smoothing;
      } catch (const NotUnisolvent&) {
        continue;
      } catch (const SingularMatrix&) {
        continue;
      }
    }
  });
  std::vector<int> done;
  LeftOut<T> left;
  for (int k = 0; k < errors.rows(); ++k) {
    if (variances[k] < 0) continue;
    done.push_back(k);
    left.rows.push_back(rows[k]);
  }
  left.errors = errors(done, Eigen::all);
  left.variances = variances(done);
  return left;
}

template <Real T>
void Predictor<T>::require_variances() const {
  const int d = is_smooth() ? axes_.bent_polynomials(-1).dimension() : nodes_.dimension();
  require_native_space(space_.kernel, d, *space_.degree);
}

RADIALIS_INSTANTIATE_CLASS(Predictor)

}  // namespace radialis::detail
