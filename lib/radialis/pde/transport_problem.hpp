#pragma once

#include "radialis/pde/boundary_value_problem.hpp"
#include "radialis/pde/flow.hpp"

namespace radialis {

template <class Callable, class T, class... Arguments>
concept ScalarFunctionOf = std::is_invocable_r_v<T, Callable&, const Arguments&...>;

/// `g(x, t)`, or `g(x, n, t)` of the outward unit normal too.
template <class Callable, class T>
concept TimedBoundarySource =
    !BoundarySource<Callable, T> && (ScalarFunctionOf<Callable, T, Point<T>, T> ||
                                     ScalarFunctionOf<Callable, T, Point<T>, Point<T>, T>);

/// What `BoundaryData` takes, or a function `g(x, t)` or `g(x, n, t)`.
template <Real T>
class TimedBoundaryData {
 public:
  template <class Source>
  requires TimedBoundarySource<Source, T> || std::convertible_to<Source, BoundaryData<T>>
  TimedBoundaryData(Source g) {  // NOLINT(google-explicit-constructor)
    using X = const Point<T>&;
    if constexpr (std::convertible_to<Source, BoundaryData<T>>) {
      function_ = [steady = BoundaryData<T>(std::move(g))](X x, X n, const T& /*t*/) {
        return steady(x, n);
      };
    } else if constexpr (ScalarFunctionOf<Source, T, Point<T>, T>) {
      function_ = [g = std::move(g)](X x, X /*n*/, const T& t) mutable -> T { return g(x, t); };
    } else {
      function_ = std::move(g);
    }
  }

  T operator()(const Point<T>& x, const Point<T>& normal, const T& t) const {
    return function_(x, normal, t);
  }

 private:
  std::function<T(const Point<T>&, const Point<T>&, const T&)> function_;
};

/// `alpha u + beta du/dn = g`, where `g` may depend on time. Make one with `dirichlet`, `neumann`,
/// `robin`, `diffusive_flux` or `inflow`.
template <Real T>
struct TransportCondition {
  enum class Kind {
    kNormal,
    kConormal,  ///< `n . K grad u` stands for `du/dn`.
    kInflow,    ///< Where the flow does not enter, `du/dn = 0` holds instead.
  };

  TransportCondition() = default;
  TransportCondition(BoundaryCondition<T> steady)  // NOLINT(google-explicit-constructor)
      : TransportCondition(std::move(steady.alpha), std::move(steady.beta), std::move(steady.g)) {}
  TransportCondition(Coefficient<T> of_value, Coefficient<T> of_slope, TimedBoundaryData<T> data,
                     Kind its_kind = Kind::kNormal)
      : alpha(std::move(of_value)), beta(std::move(of_slope)), g(std::move(data)), kind(its_kind) {}

  Coefficient<T> alpha = 1;
  Coefficient<T> beta = 0;
  TimedBoundaryData<T> g = 0;
  Kind kind = Kind::kNormal;
};

/// `u = g`.
template <Real T, TimedBoundarySource<T> Source>
TransportCondition<T> dirichlet(Source g) {
  return {1, 0, std::move(g)};
}

/// `du/dn = g`.
template <Real T, TimedBoundarySource<T> Source>
TransportCondition<T> neumann(Source g) {
  return {0, 1, std::move(g)};
}

/// `alpha u + beta du/dn = g`.
template <Real T, TimedBoundarySource<T> Source>
TransportCondition<T> robin(Coefficient<T> alpha, Coefficient<T> beta, Source g) {
  return {std::move(alpha), std::move(beta), std::move(g)};
}

/// `n . K grad u = g`: what diffusion carries in. A closed wall has `g = 0`.
template <Real T>
TransportCondition<T> diffusive_flux(TimedBoundaryData<T> g) {
  return {0, 1, std::move(g), TransportCondition<T>::Kind::kConormal};
}

/// An open boundary: `u = g` where the flow enters. Elsewhere diffusion sees `du/dn = 0`.
template <Real T>
TransportCondition<T> inflow(TimedBoundaryData<T> g) {
  return {1, 0, std::move(g), TransportCondition<T>::Kind::kInflow};
}

/// A constant, a function `f(x, t)`, or a function `f(x, t, u)`.
template <Real T>
class TransportSource {
 public:
  /// Zero.
  TransportSource() = default;

  template <class Source>
  requires std::convertible_to<Source, T> || ScalarFunctionOf<Source, T, Point<T>, T> ||
      ScalarFunctionOf<Source, T, Point<T>, T, T>
      TransportSource(Source f) {  // NOLINT(google-explicit-constructor)
    using X = const Point<T>&;
    if constexpr (std::convertible_to<Source, T>) {
      if (T(f) != 0) function_ = [value = T(f)](X, const T&, const T&) { return value; };
    } else if constexpr (ScalarFunctionOf<Source, T, Point<T>, T>) {
      function_ = [f = std::move(f)](X x, const T& t, const T&) mutable -> T { return f(x, t); };
    } else {
      function_ = std::move(f);
      depends_on_u_ = true;
    }
  }

  [[nodiscard]] bool is_zero() const { return !function_; }
  [[nodiscard]] bool depends_on_u() const { return depends_on_u_; }
  T operator()(const Point<T>& x, const T& t, const T& u) const {
    return function_ ? function_(x, t, u) : T(0);
  }

 private:
  std::function<T(const Point<T>&, const T&, const T&)> function_;
  bool depends_on_u_ = false;
};

/// A number or a symmetric positive semidefinite matrix, constant or a function of position.
template <Real T>
class Diffusivity {
 public:
  /// Zero.
  Diffusivity() = default;

  template <class Source>
  requires std::convertible_to<Source, Matrix<T>> || CoefficientSource<Source, T> ||
      std::is_invocable_r_v<Matrix<T>, Source&, const Point<T>&>
      Diffusivity(Source k) {  // NOLINT(google-explicit-constructor)
    if constexpr (std::convertible_to<Source, Matrix<T>>) {
      function_ = [tensor = Matrix<T>(k)](const Point<T>& /*x*/) { return tensor; };
    } else if constexpr (CoefficientSource<Source, T>) {
      if constexpr (std::convertible_to<Source, T>) {
        if (T(k) == 0) return;
      }
      function_ = [scalar = Coefficient<T>(std::move(k))](const Point<T>& x) -> Matrix<T> {
        return scalar(x) * Matrix<T>::Identity(x.size(), x.size());
      };
    } else {
      function_ = std::move(k);
    }
  }

  [[nodiscard]] bool is_zero() const { return !function_; }
  /// As a matrix. Throws `InvalidInput` if it is of another size, or not as above.
  Matrix<T> operator()(const Point<T>& x) const;

 private:
  std::function<Matrix<T>(const Point<T>&)> function_;
};

/// `u_t + a . grad u = div(K grad u) + f(x, t, u)` in a domain. What is left out of the flow, the
/// diffusivity and the source is zero. The callables are called from one thread.
template <Real T>
struct TransportProblem {
  Domain<T> domain;
  Flow<T> flow;
  Diffusivity<T> diffusivity;
  TransportSource<T> source;
  Function<T> initial;
  /// With diffusion, each label needs a condition. Without, only the values are read, and only
  /// where the flow enters.
  std::map<std::string, TransportCondition<T>> boundary;
};

}  // namespace radialis
