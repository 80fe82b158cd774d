#include "radialis/distributed/vtk.hpp"

#include "radialis/io/files.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::distributed {
namespace {

std::string quoted_attribute(std::string_view text) {
  std::string result;
  for (const unsigned char letter : text) {
    require(letter >= ' ', "the names in a parallel VTK file cannot hold control characters");
    const bool special = letter == '&' || letter == '<' || letter == '"';
    result += special ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return '"' + result + '"';
}

std::string list_of_pieces(const std::string& folder, const VtkFields<double>& fields) {
  const auto array = [](const std::string& name, Index components) {
    return fmt::format("<PDataArray type=\"Float64\" Name={} NumberOfComponents=\"{}\"/>\n",
                       quoted_attribute(name), components == 2 ? 3 : components);
  };
  std::string text =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<VTKFile type=\"PUnstructuredGrid\" version=\"1.0\">\n"
      "<PUnstructuredGrid GhostLevel=\"0\">\n<PPointData>\n";
  for (const VtkField<double>& field : fields) text += array(field.name, field.values.cols());
  text += "</PPointData>\n<PPoints>\n" + array("Points", 3) + "</PPoints>\n";
  for (int r = 0; r < rank_count(); ++r) {
    text += "<Piece Source=" + quoted_attribute(fmt::format("{}/{}.vtu", folder, r)) + "/>\n";
  }
  return text + "</PUnstructuredGrid>\n</VTKFile>\n";
}

}  // namespace

void write_pvtu(const std::filesystem::path& path, const Nodes& nodes,
                const VtkFields<double>& fields) {
  require(path.extension() == ".pvtu", "the name of a parallel VTK file must end in .pvtu: {}",
          path.string());
  require(nodes.dimension() <= 3, "a VTK file holds at most 3 coordinates, and the nodes have {}",
          nodes.dimension());
  const std::string pieces = path.stem().string() + "_pieces";
  const std::filesystem::path folder = path.parent_path() / pieces;
  std::string list;
  together([&] { list = list_of_pieces(pieces, fields); });
  std::string first_list = list;
  broadcast(first_list);
  together([&] {
    require(list == first_list, "rank {} has other fields for {} than rank 0", rank(),
            path.string());
  });
  together([&] {
    if (rank() != 0) return;
    prepare_folder(folder);
    // An old list must not outlive its pieces, or it could show a mixture of two results.
    std::filesystem::remove(path);
  });
  together([&] { write_vtu(folder / fmt::format("{}.vtu", rank()), nodes.own(), fields); });
  together([&] {
    if (rank() == 0) write_file(path, list);
  });
}

}  // namespace radialis::distributed
