#include "radialis/io/vtk.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {

template <Real T>
void write_vtu(const std::filesystem::path& path, const PointSet<T>& points,
               const VtkFields<T>& fields, const SimplexTable& simplices) {
  std::vector<VtuArray> arrays;
  arrays.reserve(fields.size());
  for (const VtkField<T>& field : fields) {
    arrays.push_back({field.name, field.values.rows(), field.values.cols(),
                      [&field](Index i, Index k) { return to_double(field.values(i, k)); }});
  }
  const auto coordinate = [&](Index i, Index k) { return to_double(points.coordinates()(k, i)); };
  write_vtu_arrays(path, {"Points", points.size(), points.dimension(), coordinate}, arrays,
                   simplices);
}

RADIALIS_INSTANTIATE_FUNCTION(write_vtu)

}  // namespace radialis
