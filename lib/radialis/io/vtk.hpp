#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "radialis/geometry/delaunay.hpp"

namespace radialis {

/// Values at points: a row per point, and a column per component. A `Vector` is a scalar field.
template <Real T>
struct VtkField {
  std::string name;
  Matrix<T> values;
};

template <Real T>
using VtkFields = std::type_identity_t<std::vector<VtkField<T>>>;

/// Writes a VTK XML unstructured grid (`.vtu`), whole or not at all, and without a copy in memory:
///
///     write_vtu("u.vtu", nodes, {{"u", u}}, delaunay_simplices(nodes));
///
/// The cells are the `simplices`, or without any the points themselves. The format holds `double`
/// and three coordinates: numbers are rounded, points and vectors of the plane are padded with
/// zeros, and points of a higher dimension are refused.
template <Real T>
void write_vtu(const std::filesystem::path& path, const PointSet<T>& points,
               const VtkFields<T>& fields, const SimplexTable& simplices = {});

/// An array of a `.vtu` file, read entry by entry from wherever it is kept.
struct VtuArray {
  std::string name;
  Index points;
  Index components;
  std::function<double(Index point, Index component)> entry;
};

/// `write_vtu` for data that are not kept in a `PointSet` and matrices.
void write_vtu_arrays(const std::filesystem::path& path, const VtuArray& coordinates,
                      const std::vector<VtuArray>& fields, const SimplexTable& simplices);

/// A time series for ParaView: `NAME.pvd`, which lists `NAME-0000.vtu` and so on beside it. The
/// list is valid after every frame, so a run that fails keeps what it wrote.
class VtkSeries {
 public:
  /// Writes an empty list at `path`, which must end in `.pvd`, and makes its folder if need be.
  explicit VtkSeries(std::filesystem::path path);

  /// Appends a frame, whose `time` must be later than the last. The rest is as for `write_vtu`.
  template <Real T>
  void add(const std::type_identity_t<T>& time, const PointSet<T>& points,
           const VtkFields<T>& fields, const SimplexTable& simplices = {}) {
    write_vtu(next_frame(to_double(time)), points, fields, simplices);
    times_.push_back(to_double(time));
    write_list();
  }

  [[nodiscard]] Index size() const { return std::ssize(times_); }

 private:
  [[nodiscard]] std::string frame_name(Index frame) const;
  [[nodiscard]] std::filesystem::path next_frame(double time) const;
  void write_list() const;

  std::filesystem::path path_;
  std::vector<double> times_;
};

}  // namespace radialis
