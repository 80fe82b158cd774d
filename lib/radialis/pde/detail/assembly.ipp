#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/pde/detail/assembly.hpp"

namespace radialis::detail {

template <Real T>
Assembly<T>::Assembly(const WeightSource<T>& source, const PointSet<T>& points, bool at_nodes,
                      int components)
    : source_(source),
      points_(points),
      knows_values_(at_nodes && source.nodal()),
      components_(components),
      rows_(components * points.size()) {}

template <Real T>
Matrix<T> Assembly<T>::weight_table(const StencilWeights<T>& stencil,
                                    const std::vector<bool>& is_value) const {
  const Index own = source_.first_column() + stencil.target;
  Matrix<T> table(stencil.columns.size(), stencil.weights.size());
  for (Index k = 0; k < table.cols(); ++k) {
    for (Index j = 0; j < table.rows(); ++j) {
      table(j, k) = is_value[k] ? T(stencil.columns[j] == own ? 1 : 0) : stencil.weights[k][j];
    }
  }
  return table;
}

template <Real T>
void Assembly<T>::collocate(const std::vector<int>& chosen, const OperatorList<T>& operators,
                            const Equations& equations) {
  const Index count = std::ssize(operators);
  std::vector<bool> is_value(count);
  for (Index k = 0; k < count; ++k) {
    is_value[k] = knows_values_ && operators[k] == DifferentialOperator<T>::identity();
  }
  bool sized = false;
  source_.for_each(points_, chosen, operators, [&](const StencilWeights<T>& stencil) {
    const Index width = std::ssize(stencil.columns) * components_;
    if (!std::exchange(sized, true)) {
      // With their indices, the entries are stored about four times over before a solver has them.
      require_memory(6 * array_bytes<T>(width * components_, std::ssize(chosen)),
                     fmt::format("a sparse system on {} points", chosen.size()), "use fewer nodes");
    }
    const Matrix<T> table = weight_table(stencil, is_value);
    const Matrix<T> factors = equations(stencil.target);
    require_sound(isfinite(max_norm(factors)), stencil.target);
    for (int e = 0; e < components_; ++e) {
      auto& row = rows_[Index{components_} * stencil.target + e];
      row.reserve(width);
      for (Index j = 0; j < table.rows(); ++j) {
        for (int c = 0; c < components_; ++c) {
          T entry = 0;
          for (Index k = 0; k < count; ++k) entry += factors(e, c * count + k) * table(j, k);
          if (entry != 0) row.emplace_back(components_ * stencil.columns[j] + c, std::move(entry));
        }
      }
      // On the sphere, `u_x` alone has an empty row where the x axis is normal.
      require_sound(!row.empty() || max_norm(factors.row(e)) != 0, stencil.target);
    }
  });
}

template <Real T>
void Assembly<T>::prescribe(int point, const T& factor) {
  require_sound(factor != 0 && isfinite(factor), point);
  rows_[point] = {{source_.first_column() + point, factor}};
}

template <Real T>
void Assembly<T>::require_sound(bool sound, int point) const {
  if (sound) return;
  throw InvalidInput(
      fmt::format("the equation at {} is zero, or has a coefficient that is not finite",
                  describe_point<T>(points_[point])));
}

RADIALIS_INSTANTIATE_CLASS(Assembly)

}  // namespace radialis::detail
