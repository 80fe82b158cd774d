#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/kernels/global_kernels.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/assembly.hpp"
#include "radialis/pde/detail/damping.hpp"
#include "radialis/pde/detail/limiting.hpp"

namespace radialis::detail {

template <Real T>
StencilOptions<T> damping_stencils(const Box<T>& box, int dimension, int degree, Index nodes,
                                   StencilUse use) {
  // A kernel far narrower than any spacing has the identity for its matrix. Smoothing by 1 then
  // gives the mean of a value and its least-squares fit, on every back end and metric.
  const Kernel<T> spike = gaussian<T>().with_scale(max_norm(box.upper - box.lower) / 1'000'000'000);
  StencilOptions<T> options = LocalSpace<T>{use, spike, degree}.stencils(dimension, nodes);
  options.smoothing = 1;
  options.warn_of_growth = false;
  return options;
}

template <Real T>
SparseRow<T> residual_row(const StencilWeights<T>& stencil, Index own) {
  Vector<T> residual =
      -Eigen::Map<const Vector<T>>(stencil.weights[0].data(), std::ssize(stencil.columns));
  const auto place = std::ranges::find(stencil.columns, own);
  if (place == stencil.columns.end()) return {};  // Among many nodes that coincide.
  residual[place - stencil.columns.begin()] += 1;
  const T length = sqrt(residual.squaredNorm());
  if (square(length) < epsilon<T>()) return {};
  SparseRow<T> row;
  row.reserve(residual.size());
  for (Index k = 0; k < residual.size(); ++k)
    row.emplace_back(stencil.columns[k], residual[k] / length);
  return row;
}

template <Real T>
Damping<T>::Damping(const WeightSource<T>& fits, const PointSet<T>& nodes, int dimension,
                    const MapFactory<T>& make_map)
    : inverse_spacings_(nodes.size()), strengths_(Vector<T>::Zero(nodes.size())) {
  const std::vector<int> all = indices_between(0, nodes.size());
  SparseRows<T> rows(nodes.size());
  const int d = nodes.dimension();
  fits.for_each(nodes, all, value_and_gradient<T>(d), [&](const StencilWeights<T>& stencil) {
    const auto weights = [&](int k) {
      return Eigen::Map<const Vector<T>>(stencil.weights[k].data(), std::ssize(stencil.columns));
    };
    T slopes = 0;
    for (int axis = 0; axis < d; ++axis) slopes += weights(1 + axis).squaredNorm();
    // Of the order of `1 / h`, and larger at the boundary, where more damping is needed.
    inverse_spacings_[stencil.target] = 3 * sqrt(slopes / dimension);
    rows[stencil.target] = residual_row(stencil, fits.first_column() + stencil.target);
  });

  // By Cauchy and Schwarz, |B^T C B|_2 <= max_i c_i (|B| |B|^T 1)_i. A norm of 2 would keep the
  // damping a contraction; BDF2, which applies it to one of its terms, allows 8/5.
  SparseRows<T> moduli = rows;
  for (auto& row : moduli) {
    for (auto& entry : row) entry.second = abs(entry.second);
  }
  const SparseMap<T> sizes = make_map(std::move(moduli));
  caps_ = sizes.apply(sizes.transposed(Vector<T>::Ones(nodes.size())));
  const Vector<T> sums = sizes.apply(Vector<T>::Ones(nodes.size())).cwiseMax(T(1));
  nearby_ = [apply = sizes.apply, sums](const Vector<T>& v) -> Vector<T> {
    return apply(v).cwiseQuotient(sums);
  };
  for (T& cap : caps_) cap = cap > 0 ? T(T(8) / 5 / cap) : T(0);
  residuals_ = make_map(std::move(rows));
}

template <Real T>
void Damping<T>::set_step(const Vector<T>& distances, const T& diffusion) {
  // Half a Courant number is stable on even nodes, but random ones need two.
  constexpr int kStrength = 2;
  // Up to this cell Peclet number the diffusion damps the roughest modes faster than they can grow.
  constexpr int kPeclet = 10;
  // A node at a stagnation point is moved by its neighbours' damping, and needs its own against
  // that.
  const Vector<T> ways = distances.cwiseMax(nearby_(distances));
  for (Index i = 0; i < strengths_.size(); ++i) {
    const T& inverse = inverse_spacings_[i];
    const T courant = (ways[i] - kPeclet * diffusion * inverse) * inverse;
    strengths_[i] = std::clamp<T>(kStrength * courant, 0, caps_[i]);
  }
}

template <Real T>
Vector<T> Damping<T>::operator()(const Vector<T>& u) const {
  return u - residuals_.transposed(strengths_.cwiseProduct(residuals_.apply(u)));
}

template <Real T>
Vector<T> Damping<T>::operator()(const Vector<T>& u, T& lost, const T& diffusion,
                                 const Backend& backend) const {
  const Vector<T> residuals = residuals_.apply(u);
  const Vector<T> removed = residuals_.transposed(strengths_.cwiseProduct(residuals));
  if (diffusion > 0) {
    // The longest waves that it takes have a wavenumber of about `1 / h`.
    const T wavenumber = 2 * ValueRange<T>::of(inverse_spacings_).over(backend).least;
    lost *= exp(-diffusion * square(wavenumber));
  }
  // The removals add up only to what was there: most of them take noise that the steps have made.
  lost = std::min<T>(lost + backend.largest(max_norm(removed)),
                     std::max<T>(lost, backend.largest(max_norm(residuals))));
  return u - removed;
}

RADIALIS_INSTANTIATE_FUNCTION(damping_stencils)
RADIALIS_INSTANTIATE_FUNCTION(residual_row)
RADIALIS_INSTANTIATE_CLASS(Damping)

}  // namespace radialis::detail
