#include "radialis/approximation/detail/global_solve.hpp"
#include "radialis/approximation/detail/unisolvence.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {

template <Real T>
struct Interpolant<T>::Parts {
  Parts(const Functionals<T>& data, const Matrix<T>& values, const InterpolantOptions<T>& options)
      : system(detail::basis_for(data.size(), data.dimension(),
                                 options.degree.value_or(options.kernel.least_degree())),
               data, options),
        solution(system.solve_once(values)) {}

  detail::GlobalSolve<T> system;
  typename detail::GlobalSolve<T>::Solution solution;
};

template <Real T>
Interpolant<T>::Interpolant(const Functionals<T>& data, const Matrix<T>& values,
                            const InterpolantOptions<T>& options)
    : parts_(std::make_shared<const Parts>(data, values, options)) {
  require(values.cols() > 0, "there is no column of values to interpolate");
}

template <Real T>
T Interpolant<T>::operator()(const Point<T>& x) const {
  return evaluate(PointSet<T>::single(x))(0, 0);
}

template <Real T>
Matrix<T> Interpolant<T>::evaluate(const PointSet<T>& points,
                                   const DifferentialOperator<T>& op) const {
  return parts_->system.evaluate(parts_->solution, points, op);
}

template <Real T>
const GramSystem<T>& Interpolant<T>::system() const {
  return parts_->system.dense();
}

template <Real T>
std::optional<FastSolve> Interpolant<T>::fast_solve() const {
  return parts_->solution.report();
}

RADIALIS_INSTANTIATE_CLASS(Interpolant)

}  // namespace radialis
