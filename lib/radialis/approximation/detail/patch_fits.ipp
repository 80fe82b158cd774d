#include <map>

#include "radialis/approximation/detail/fast_solvers.hpp"
#include "radialis/approximation/detail/patch_fits.hpp"
#include "radialis/approximation/detail/patch_nodes.hpp"
#include "radialis/approximation/detail/unisolvence.hpp"
#include "radialis/approximation/gram_system.hpp"
#include "radialis/geometry/detail/extent.hpp"
#include "radialis/geometry/spacing.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

/// The quarter of the nodes that lie nearest to the middle one of the list.
template <Real T>
PointSet<T> stencil_core(const PointSet<T>& nodes) {
  const NeighbourTable near = NeighbourSearch(nodes).nearest(
      nodes.slice(nodes.size() / 2, nodes.size() / 2 + 1), static_cast<int>(nodes.size() / 4 + 1));
  return nodes.subset(std::span(near.data(), near.size()));
}

template <Real T>
PatchFits<T>::PatchFits(const PointSet<T>& nodes, const Matrix<T>& values,
                        const StencilOptions<T>& space)
    : frame_(nodes, space.kernel, *space.degree),
      polynomials_(basis_for(nodes.size(), nodes.dimension(), *space.degree)),
      columns_(values.cols()) {
  const T smoothing = frame_.diagonal_shift(space.smoothing, 0);
  const Stencils<T> stencils(frame_.functionals,
                             {frame_.kernel, space.degree, space.neighbours, smoothing});
  const PointSet<double> x = stencils.metric().embedded(frame_.functionals.points());
  cover_.emplace(x, stencils.search(), space.neighbours);
  if (cover_->crowded() && smoothing == 0) {
    throw SingularMatrix(Message(
        fmt::format("over {} nodes coincide, or all but: remove them, or fit between them with ",
                    space.neighbours - 1),
        Remedy{Setting::kSmoothing, "auto"}));
  }
  require_memory(array_bytes<T>(cover_->size(), (columns_ + 1) * space.neighbours),
                 fmt::format("a partition of unity with {} patches", cover_->size()),
                 "take fewer columns at a time");
  patches_.resize(cover_->size());
  // Even without polynomials, a patch on one line says little about the rest of its box.
  const PolynomialBasis shape(nodes.dimension(), std::max(1, *space.degree));
  parallel_for(cover_->size(), 64, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      patches_[k].nodes = patch_nodes(*cover_, k, x, stencils.search(), shape);
    }
  });
  std::map<Index, std::vector<int>> by_size;
  for (int k = 0; k < cover_->size(); ++k) by_size[std::ssize(patches_[k].nodes)].push_back(k);
  std::pair<T, int> worst{0, 0};
  for (const auto& entry : by_size) {
    const std::span<const int> all = entry.second;
    for_each_block(std::ssize(all), block_length<T>(8 * entry.first * columns_),
                   [&](Index begin, Index end) {
                     const auto some = all.subspan(begin, end - begin);
                     worst = std::max(worst, solve(stencils, values, some));
                   });
  }
  if (worst.first > 0) warn_if_ill_conditioned(worst.first, describe(worst.second));
  if (const auto first = std::ranges::find_if(patches_, &Patch::is_one_sided);
      first != patches_.end()) {
    warn(fmt::format(
        "{} of the patches, such as {}, leave no digit with nodes from across a gap, and so "
        "extrapolate into it: within the gap, trust only the global fit or a lower degree",
        std::ranges::count_if(patches_, &Patch::is_one_sided), describe(first - patches_.begin())));
  }
  const Derivative identity = derivative({});
  parallel_for(cover_->size(), 64, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) find_polynomial(patches_[k], values, smoothing, identity);
  });
}

template <Real T>
std::string PatchFits<T>::describe(Index patch) const {
  const std::vector<int>& nodes = patches_[patch].nodes;
  const Point<T> x = frame_.centre + frame_.radius * frame_.functionals.points()[nodes.front()];
  return fmt::format("the patch of {} nodes at {}", nodes.size(), describe_point<T>(x));
}

template <Real T>
void PatchFits<T>::place(Patch& patch) const {
  // The cell may lie far from its nodes, which would then be a speck in their frame.
  const Matrix<T> x = frame_.functionals.points().coordinates()(Eigen::all, patch.nodes);
  patch.centre = x.rowwise().sum() / T(x.cols());
  patch.radius = max_norm(x.colwise() - patch.centre);
  if (patch.radius == 0) patch.radius = 1;
}

template <Real T>
T PatchFits<T>::solve_alone(Index index, const Stencils<T>& stencils, const Matrix<T>& values) {
  Patch& patch = patches_[index];
  const auto fit = [&](const std::vector<int>& nodes) {
    const GramSystem<T> system(polynomials_, frame_.functionals.subset(nodes), frame_.kernel,
                               stencils.options().smoothing);
    patch.kernel_coefficients = system.kernel_coefficients(values(nodes, Eigen::all));
    return system.condition();
  };
  try {
    return fit(patch.nodes);
  } catch (const Error&) {
    const std::exception_ptr failure = std::current_exception();
    std::vector<int> few = one_sided_nodes(
        *cover_, index,
        [&](int i) -> Point<double> {
          return frame_.functionals.points()[i].template cast<double>();
        },
        stencils.search());
    try {
      T condition = fit(few);
      patch.nodes = std::move(few);
      patch.is_one_sided = true;
      place(patch);
      return condition;
    } catch (const Error&) {
      std::rethrow_exception(failure);
    }
  }
}

template <Real T>
std::pair<T, int> PatchFits<T>::solve(const Stencils<T>& stencils, const Matrix<T>& values,
                                      std::span<const int> patches) {
  const Index size = std::ssize(patches_[patches[0]].nodes);
  const Index count = std::ssize(patches);
  NeighbourTable table(size, count);
  Matrix<T> centres(polynomials_.dimension(), count);
  std::vector<Matrix<T>> data(columns_, Matrix<T>(size, count));
  constexpr Index kCopiesPerTask = 256;
  parallel_for(count, kCopiesPerTask, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      Patch& patch = patches_[patches[k]];
      std::ranges::copy(patch.nodes, &table(0, k));
      place(patch);
      centres.col(k) = patch.centre;
      for (Index j = 0; j < columns_; ++j) data[j].col(k) = values.col(j)(table.col(k));
    }
  });
  const std::vector<Index> left =
      fit_in_lanes(stencils, table, PointSet<T>(std::move(centres)), data, kDoubtfulDigits);
  parallel_for(count, kCopiesPerTask, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      Matrix<T>& coefficients = patches_[patches[k]].kernel_coefficients;
      coefficients.resize(size, columns_);
      for (Index j = 0; j < columns_; ++j) coefficients.col(j) = data[j].col(k);
    }
  });
  std::vector<std::pair<T, int>> conditions(left.size() + 1, {T(0), 0});
  // One task more than there are patches keeps even a single one off the threads of BLAS.
  parallel_for(std::ssize(conditions), 1, [&](Index k, Index /*end*/) {
    if (k == std::ssize(left)) return;
    const int index = patches[left[k]];
    Patch& patch = patches_[index];
    const auto in_patch = [&](const Error& error) {
      Message text("in " + describe(index) + ", ", error.message());
      const PointSet<T> x = frame_.functionals.points().subset(patch.nodes);
      if (extent_of(x) > 100 * extent_of(stencil_core(x))) {
        text.append(Message(
            ". The patch spans a wide gap: remove any stray node, or try the global fit or ",
            Remedy{Setting::kNeighbours, "30"}, " without a partition"));
      }
      return text;
    };
    try {
      conditions[k] = {solve_alone(index, stencils, values), index};
    } catch (const SingularMatrix& error) {
      if (closest_pair(frame_.functionals.points().subset(patch.nodes)).distance == 0) {
        throw SingularMatrix(Message(
            "in " + describe(index) + ", two coincide: remove one, or fit between them with ",
            Remedy{Setting::kSmoothing, "auto"}));
      }
      throw SingularMatrix(in_patch(error));
    } catch (const NotUnisolvent& error) {
      throw NotUnisolvent(in_patch(error));
    }
  });
  return *std::max_element(conditions.begin(), conditions.end());
}

template <Real T>
void PatchFits<T>::find_polynomial(Patch& patch, const Matrix<T>& values, const T& smoothing,
                                   const Derivative& identity) const {
  if (polynomials_.size() == 0) return;
  const PointSet<T> x = frame_.functionals.points().subset(patch.nodes);
  Matrix<T> rest = -kernel_part(patch, x, identity) - smoothing * patch.kernel_coefficients;
  for (Index i = 0; i < rest.rows(); ++i) rest.row(i) += values.row(patch.nodes[i]);
  const Matrix<T> local = (x.coordinates().colwise() - patch.centre) / patch.radius;
  patch.polynomial_coefficients =
      Qr<T>(monomial_table(polynomials_, local)).least_squares(std::move(rest));
}

template <Real T>
auto PatchFits<T>::derivative(const MultiIndex& alpha) const -> Derivative {
  const auto op = DifferentialOperator<T>::partial(alpha);
  Derivative result{alpha, KernelDerivative<T>(frame_.kernel, op), std::nullopt};
  if constexpr (std::same_as<T, double>) {
    constexpr Index kMostColumns = 4;  // More of them share the entries of a matrix.
    if (polynomials_.dimension() <= 3 && columns_ <= kMostColumns &&
        frame_.kernel.function().factors().empty()) {
      result.sum.emplace(frame_.kernel, op, polynomials_.dimension());
    }
  }
  return result;
}

template <Real T>
Matrix<T> PatchFits<T>::kernel_part(const Patch& patch, const PointSet<T>& points,
                                    const Derivative& derivative) const {
  const PointSet<T> nodes = frame_.functionals.points().subset(patch.nodes);
  if constexpr (std::same_as<T, double>) {
    if (derivative.sum) {
      Matrix<T> sums = Matrix<T>::Zero(points.size(), columns_);
      for (Index j = 0; j < columns_; ++j) {
        DirectSum::Accumulator sum(*derivative.sum, points.coordinates().data(),
                                   std::span(&sums(0, j), sums.rows()));
        sum.add(nodes.coordinates().data(),
                std::span(&patch.kernel_coefficients(0, j), nodes.size()));
        sum.flush();
      }
      return sums;
    }
  }
  // The nodes make the longer batch. With x and y exchanged, an odd derivative changes its sign.
  Matrix<T> entries(nodes.size(), points.size());
  for (Index i = 0; i < points.size(); ++i) {
    derivative.kernel.evaluate(nodes, 0, points[i], std::span<T>(&entries(0, i), nodes.size()));
  }
  if (total_degree(derivative.alpha) % 2 == 1) entries = -entries;
  return transposed_product(entries, patch.kernel_coefficients);
}

template <Real T>
Matrix<T> PatchFits<T>::evaluate(Index patch, const PointSet<T>& points,
                                 const Derivative& derivative) const {
  const Patch& own = patches_[patch];
  Matrix<T> values = kernel_part(own, points, derivative);
  const Matrix<T> local = (points.coordinates().colwise() - own.centre) / own.radius;
  const Matrix<T> table = monomial_table(polynomials_, local, derivative.alpha);
  const T unit = integer_power(own.radius, -total_degree(derivative.alpha));
  for (Index j = 0; j < columns_; ++j) {
    for (Index k = 0; k < table.cols(); ++k) {
      values.col(j) += table.col(k) * T(unit * own.polynomial_coefficients(k, j));
    }
  }
  return values;
}

RADIALIS_INSTANTIATE_CLASS(PatchFits)

}  // namespace radialis::detail
