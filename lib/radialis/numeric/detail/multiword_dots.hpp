#pragma once

#include <functional>
#include <memory>

#include "radialis/numeric/detail/multiword_conversion.hpp"

namespace radialis::detail {

/// The weights `weights[k * stride]` of the values `nodes[k]`, or without nodes of the values `k`.
template <Real T>
struct WeightedRow {
  const T* weights;
  Index length;
  const int* nodes = nullptr;
  Index stride = 1;
};

/// The weights of a matrix in multiword numbers. They are kept from its second product on, if the
/// memory allows: converting them takes longer than the product, and changes no result.
class KeptRows;
std::shared_ptr<KeptRows> make_kept_rows();

/// Null where `T` has no use for them.
template <Real T>
std::shared_ptr<KeptRows> kept_rows_for() {
  if constexpr (Wide<T>) return make_kept_rows();
  return nullptr;
}

/// Sets `out[i]` to the weighted sum of row `i` of the `count` values, a row per lane and on all
/// threads. Each row is scaled by its largest term, so no exponent is too large or too small.
/// `words_for<T>()` must be positive. `kept` is null, or always comes with the same rows.
template <Wide T>
void multiword_dots(Index rows, const std::function<WeightedRow<T>(Index)>& row, const T* values,
                    Index count, T* out, KeptRows* kept = nullptr);

}  // namespace radialis::detail
