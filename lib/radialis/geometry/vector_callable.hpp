#pragma once

#include <functional>

#include "radialis/geometry/point_set.hpp"
#include "radialis/numeric/detail/temporaries.hpp"

namespace radialis {

/// A `std::function` that returns a vector, and guards against Eigen's expressions, which refer to
/// their operands. Sums and multiples of temporaries, as in `cos(t) * swirl(x)`, are safe. For any
/// other expression the compiler warns, since it dangles if an operand is a local variable.
template <Real T, std::copyable... Arguments>
class VectorCallable : public std::function<Vector<T>(const Arguments&...)> {
  using Base = std::function<Vector<T>(const Arguments&...)>;

 public:
  VectorCallable() = default;
  VectorCallable(std::nullptr_t) {}  // NOLINT(google-explicit-constructor)

  template <class Callable>
  requires(!std::same_as<Callable, VectorCallable> &&
           std::is_invocable_r_v<Vector<T>, Callable&, const Arguments&...>)
      VectorCallable(Callable callable)  // NOLINT(google-explicit-constructor)
      : Base(std::move(callable)) {
    using Result = std::invoke_result_t<Callable&, const Arguments&...>;
    if constexpr (detail::kRefersToMatrix<std::remove_cv_t<Result>>) may_dangle<Result>();
  }

 private:
  template <class Result>
  [[deprecated(
      "this function returns an Eigen expression, which dangles if it uses a local variable: "
      "declare its result as `-> Point<T>`")]] static void
  may_dangle() {}
};

}  // namespace radialis
