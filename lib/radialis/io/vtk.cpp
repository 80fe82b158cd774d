#include "radialis/io/vtk.hpp"

#include <array>
#include <bit>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <cstdint>
#include <set>

#include "radialis/io/files.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

/// The length of the UTF-8 character that starts `text`; 0 if it is malformed or XML forbids it.
std::size_t xml_character_length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  const std::size_t length = std::countl_one(first);
  if (length == 0) return 1;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  std::uint32_t code = first & (0x7fU >> length);
  for (const unsigned char next : text.substr(1, length - 1)) {
    if (std::countl_one(next) != 1) return 0;
    code = code << 6 | (next & 0x3fU);
  }
  constexpr std::array<std::uint32_t, 3> kLeast{0x80, 0x800, 0x10000};
  const bool allowed =
      code < 0xd800 || (code >= 0xe000 && code < 0xfffe) || (code >= 0x10000 && code <= 0x10ffff);
  return allowed && code >= kLeast[length - 2] ? length : 0;
}

/// Text for an attribute. Bytes that are not UTF-8 are read as Latin-1, and the control characters
/// that XML cannot hold become spaces.
std::string xml_attribute(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = xml_character_length(text);
    const int byte = static_cast<unsigned char>(text[0]);
    if (length == 0 || std::string_view("&<>\"'\t\n\r").find(text[0]) != std::string_view::npos) {
      result += fmt::format("&#{};", byte);
    } else {
      result += byte < 0x20 ? " " : text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string vtk_file_start(std::string_view type) {
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<VTKFile type=\"{0}\" version=\"1.0\" byte_order=\"{1}\" header_type=\"UInt64\">\n<{0}>\n",
      type, std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian");
}

void write_base64(std::ostream& out, std::string_view bytes) {
  namespace iterators = boost::archive::iterators;
  using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  std::string text;
  std::copy(Encoder(bytes.data()), Encoder(bytes.data() + bytes.size()), std::back_inserter(text));
  out << text << std::string((3 - bytes.size() % 3) % 3, '=');
}

/// A binary `DataArray`: its length in bytes, then `entry(0)` to `entry(count - 1)`.
template <std::invocable<Index> Entry>
void write_data_array(std::ostream& out, const std::string& attributes, Index count, Entry entry) {
  constexpr std::size_t kChunk = 3 << 14;  // Only a multiple of 3 bytes encodes without padding.
  std::string bytes;
  const auto put = [&](auto value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    if (bytes.size() < kChunk) return;
    write_base64(out, std::string_view(bytes).substr(0, kChunk));
    bytes.erase(0, kChunk);
  };
  out << "<DataArray " << attributes << " format=\"binary\">\n";
  put(static_cast<std::uint64_t>(count * sizeof entry(0)));
  for (Index k = 0; k < count; ++k) put(entry(k));
  write_base64(out, bytes);
  out << "\n</DataArray>\n";
}

void write_reals(std::ostream& out, const VtuArray& array, Index width) {
  std::string attributes = fmt::format(R"(type="Float64" Name="{}")", xml_attribute(array.name));
  if (width > 1) attributes += fmt::format(R"( NumberOfComponents="{}")", width);
  write_data_array(out, attributes, array.points * width, [&](Index k) {
    return k % width < array.components ? array.entry(k / width, k % width) : 0.0;
  });
}

void check_vtu_arrays(const VtuArray& coordinates, const std::vector<VtuArray>& fields,
                      const SimplexTable& simplices) {
  require(coordinates.components <= 3,
          "a VTK file holds at most 3 coordinates, and the points have {}: write CSV instead",
          coordinates.components);
  std::set<std::string> names;
  for (const VtuArray& field : fields) {
    require(!field.name.empty(), "a field of a VTK file needs a name");
    require(names.insert(field.name).second, "two fields have the name '{}'", field.name);
    require(field.points == coordinates.points && field.components > 0,
            "the field '{}' has {} rows of {} values for {} points", field.name, field.points,
            field.components, coordinates.points);
  }
  if (simplices.size() == 0) return;
  require(simplices.rows() <= 4, "a simplex of a VTK file has at most 4 corners, not {}",
          simplices.rows());
  require(simplices.minCoeff() >= 0 && simplices.maxCoeff() < coordinates.points,
          "a simplex names a point that is not among the {}", coordinates.points);
}

}  // namespace

void write_vtu_arrays(const std::filesystem::path& path, const VtuArray& coordinates,
                      const std::vector<VtuArray>& fields, const SimplexTable& simplices) {
  check_vtu_arrays(coordinates, fields, simplices);
  const bool cloud = simplices.size() == 0;
  const Index cells = cloud ? coordinates.points : simplices.cols();
  const Index corners = cloud ? 1 : simplices.rows();
  const bool scalar_first = !fields.empty() && fields[0].components == 1;
  AtomicFile file(path);
  std::ostream& out = file.stream();
  out << vtk_file_start("UnstructuredGrid")
      << fmt::format("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<PointData{}>\n",
                     coordinates.points, cells,
                     scalar_first ? " Scalars=\"" + xml_attribute(fields[0].name) + '"' : "");
  for (const VtuArray& field : fields) {
    write_reals(out, field, field.components == 2 ? 3 : field.components);
  }
  out << "</PointData>\n<Points>\n";
  write_reals(out, coordinates, 3);
  out << "</Points>\n<Cells>\n";
  write_data_array(out, R"(type="Int64" Name="connectivity")", cells * corners,
                   [&](Index k) -> std::int64_t { return cloud ? k : simplices.data()[k]; });
  write_data_array(out, R"(type="Int64" Name="offsets")", cells,
                   [&](Index k) -> std::int64_t { return (k + 1) * corners; });
  // VTK_VERTEX, VTK_LINE, VTK_TRIANGLE and VTK_TETRA.
  constexpr std::array<std::uint8_t, 4> kTypes{1, 3, 5, 10};
  write_data_array(out, R"(type="UInt8" Name="types")", cells,
                   [&](Index) { return kTypes[corners - 1]; });
  out << "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  file.commit();
}

VtkSeries::VtkSeries(std::filesystem::path path) : path_(std::move(path)) {
  require(path_.extension() == ".pvd", "the name of a VTK series must end in .pvd: {}",
          path_.string());
  if (path_.has_parent_path()) prepare_folder(path_.parent_path());
  write_list();
}

std::string VtkSeries::frame_name(Index frame) const {
  return fmt::format("{}-{:04}.vtu", path_.stem().string(), frame);
}

std::filesystem::path VtkSeries::next_frame(double time) const {
  require(isfinite(time) && (times_.empty() || time > times_.back()),
          "the times of a VTK series must be finite and increase, but frame {} is at {}", size(),
          time);
  return path_.parent_path() / frame_name(size());
}

void VtkSeries::write_list() const {
  std::string text = vtk_file_start("Collection");
  for (Index k = 0; k < size(); ++k) {
    text += fmt::format("<DataSet timestep=\"{}\" file=\"{}\"/>\n", times_[k],
                        xml_attribute(frame_name(k)));
  }
  write_file(path_, text + "</Collection>\n</VTKFile>\n");
}

}  // namespace radialis
