#include <algorithm>

#include "radialis/numeric/differential_operator.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {

template <Real T>
void DifferentialOperator<T>::add(MultiIndex alpha, const T& coefficient) {
  require(isfinite(coefficient), "a differential operator has an infinite or NaN coefficient");
  while (!alpha.empty() && alpha.back() == 0) alpha.pop_back();
  auto term = std::find_if(terms_.begin(), terms_.end(),
                           [&](const Term& other) { return other.alpha >= alpha; });
  if (term != terms_.end() && term->alpha == alpha) {
    term->coefficient += coefficient;
  } else {
    term = terms_.insert(term, Term{std::move(alpha), coefficient});
  }
  if (term->coefficient == 0) terms_.erase(term);
}

template <Real T>
DifferentialOperator<T> DifferentialOperator<T>::identity() {
  return partial({});
}

template <Real T>
DifferentialOperator<T> DifferentialOperator<T>::partial(MultiIndex alpha) {
  for (const int order : alpha) require(order >= 0, "a derivative cannot have order {}", order);
  DifferentialOperator result;
  result.add(std::move(alpha), 1);
  return result;
}

template <Real T>
DifferentialOperator<T> DifferentialOperator<T>::along(int axis, int order) {
  require(axis >= 0, "axes are counted from 0, so there is no axis {}", axis);
  MultiIndex alpha(axis, 0);
  alpha.push_back(order);
  return partial(std::move(alpha));
}

template <Real T>
DifferentialOperator<T> DifferentialOperator<T>::directional(const Vector<T>& direction) {
  DifferentialOperator result;
  for (int axis = 0; axis < direction.size(); ++axis) {
    result = result + along(axis) * direction[axis];
  }
  return result;
}

template <Real T>
DifferentialOperator<T> DifferentialOperator<T>::laplacian(int dimension) {
  require(dimension >= 1, "a Laplacian needs a dimension of at least 1, not {}", dimension);
  DifferentialOperator result;
  for (int axis = 0; axis < dimension; ++axis) result = result + along(axis, 2);
  return result;
}

template <Real T>
int DifferentialOperator<T>::order() const {
  int highest = 0;
  for (const Term& term : terms_) highest = std::max(highest, total_degree(term.alpha));
  return highest;
}

template <Real T>
void DifferentialOperator<T>::require_dimension(int dimension) const {
  for (const Term& term : terms_) {
    require(std::ssize(term.alpha) <= dimension,
            "the operator differentiates along coordinate {}, but the points have only {}",
            term.alpha.size(), dimension);
  }
}

template <Real T>
DifferentialOperator<T> DifferentialOperator<T>::adjoint() const {
  return in_units_of(-1);
}

template <Real T>
DifferentialOperator<T> DifferentialOperator<T>::in_units_of(const T& length) const {
  DifferentialOperator result = *this;
  for (Term& term : result.terms_) {
    term.coefficient /= integer_power(length, total_degree(term.alpha));
  }
  return result;
}

template <Real T>
DifferentialOperator<T> DifferentialOperator<T>::operator+(
    const DifferentialOperator& other) const {
  DifferentialOperator result = *this;
  for (const Term& term : other.terms_) result.add(term.alpha, term.coefficient);
  return result;
}

template <Real T>
DifferentialOperator<T> DifferentialOperator<T>::operator-(
    const DifferentialOperator& other) const {
  return *this + -other;
}

template <Real T>
DifferentialOperator<T> DifferentialOperator<T>::operator-() const {
  return *this * T(-1);
}

template <Real T>
DifferentialOperator<T> DifferentialOperator<T>::operator*(
    const DifferentialOperator& other) const {
  DifferentialOperator result;
  for (const Term& left : terms_) {
    for (const Term& right : other.terms_) {
      MultiIndex alpha = left.alpha;
      alpha.resize(std::max(alpha.size(), right.alpha.size()));
      for (std::size_t axis = 0; axis < right.alpha.size(); ++axis) {
        alpha[axis] += right.alpha[axis];
      }
      result.add(std::move(alpha), left.coefficient * right.coefficient);
    }
  }
  return result;
}

template <Real T>
DifferentialOperator<T> DifferentialOperator<T>::operator*(const T& factor) const {
  DifferentialOperator result;
  for (const Term& term : terms_) result.add(term.alpha, term.coefficient * factor);
  return result;
}

RADIALIS_INSTANTIATE_CLASS(DifferentialOperator)

}  // namespace radialis
