#include "radialis/numeric/cholesky.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/transport_problem.hpp"

namespace radialis {

template <Real T>
Matrix<T> Diffusivity<T>::operator()(const Point<T>& x) const {
  const Index d = x.size();
  if (!function_) return Matrix<T>::Zero(d, d);
  Matrix<T> k = function_(x);
  const auto require_that = [&](bool sound, std::string_view what) {
    if (sound) return;
    throw InvalidInput(fmt::format("the diffusivity at {} must be {}", describe_point(x), what));
  };
  require_that(k.rows() == d && k.cols() == d,
               "a number, or a matrix with a row and a column per axis");
  const T size = max_norm(k);
  require_that(isfinite(size), "finite");
  if (size == 0) return k;
  // A tensor that was rotated or multiplied out carries some tens of roundings.
  const T rounding = 64 * epsilon<T>() * size;
  require_that(max_norm(k - k.transpose()) <= rounding, "symmetric");
  require_that(Cholesky<T>(k + rounding * Matrix<T>::Identity(d, d)).definite(),
               "0 or positive, in every direction");
  return k;
}

RADIALIS_INSTANTIATE_CLASS(Diffusivity)

}  // namespace radialis
