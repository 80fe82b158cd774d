#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "radialis/numeric/matrix.hpp"
#include "radialis/numeric/message.hpp"

namespace radialis {

template <Real T>
using LinearMap = std::function<Vector<T>(const Vector<T>&)>;

/// A lower bound on the 1-norm of an `n` by `n` map, from a few products with it and its
/// transpose; rarely more than 3 times too small (Hager 1984; Higham 1988).
template <Real T>
T estimate_one_norm(Index n, const LinearMap<T>& map, const LinearMap<T>& transposed);

/// `-log10(condition * epsilon)`: the decimal digits that a solve can be trusted to keep.
template <Real T>
double digits_left(const T& condition);

/// Below this many digits left, a result comes with a warning.
inline constexpr int kDoubtfulDigits = 4;

/// A sentence on `what`: its condition estimate, the digits left, and a precision that would do.
template <Real T>
Message condition_message(const T& condition, std::string_view what);

/// The text of `condition_message`.
template <Real T>
std::string describe_condition(const T& condition, std::string_view what);

/// Throws `SingularMatrix` if no digit is left.
template <Real T>
void require_solvable(const T& condition, std::string_view what);

/// Warns if fewer than `kDoubtfulDigits` are left.
template <Real T>
void warn_if_ill_conditioned(const T& condition, std::string_view what);

}  // namespace radialis
