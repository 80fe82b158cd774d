#include "radialis/io/vtk.hpp"

#include "radialis/geometry/nodes.hpp"
#include "radialis/io/detail/process.hpp"
#include "radialis/io/files.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

/// Reads the files back with meshio and Python's XML parser.
class VtkPeer : public testing::Test {
 protected:
  void SetUp() override {
    // Debian's meshio belongs to its own Python, which need not be the first on the path.
    for (const char* candidate : {"/usr/bin/python3", "python3"}) {
      const auto found = detail::run_process(
          {candidate, "-c", "import importlib.util as u; assert u.find_spec('meshio')"});
      if (!found || found->status != 0) continue;
      python_ = candidate;
      return;
    }
    GTEST_SKIP() << "meshio is not installed (Debian: python3-meshio)";
  }

  void expect_python(const std::string& script) const {
    const auto result = detail::run_process({python_, "-c", script}, folder_.path());
    ASSERT_TRUE(result.has_value());
    EXPECT_EQ(result->status, 0) << result->err;
  }

  TemporaryFolder folder_;
  std::string python_;
};

TEST_F(VtkPeer, ReadsPointsCellsAndFieldsToTheLastBit) {
  for (int d = 1; d <= 3; ++d) {
    const auto nodes = jittered_nodes(Box<double>::cube(d), std::vector(d, 4));
    const Vector<double> u = sample([](const Point<double>& x) { return x[0] / 3; }, nodes);
    write_vtu(folder_.path() / fmt::format("{}.vtu", d), nodes,
              {{"u", u}, {"x", nodes.coordinates().transpose()}}, delaunay_simplices(nodes));
  }
  write_vtu(folder_.path() / "cloud.vtu", grid_nodes(Box<Quad>::cube(1, 0, 20000), {20001}), {});
  expect_python(R"(
import meshio, numpy
for d, kind in (1, 'line'), (2, 'triangle'), (3, 'tetra'):
    mesh = meshio.read(f'{d}.vtu')
    assert mesh.points.shape == (4**d, 3) and not mesh.points[:, d:].any()
    assert (mesh.point_data['u'] == mesh.points[:, 0] / 3).all()
    assert (mesh.point_data['x'] == (mesh.points if d > 1 else mesh.points[:, 0])).all()
    corners = mesh.points[mesh.cells_dict[kind], :d]
    volume = numpy.linalg.det(corners[:, 1:] - corners[:, :1]).sum() / (1, 2, 6)[d - 1]
    assert abs(volume - 1) < 1e-12, volume
cloud = meshio.read('cloud.vtu')
assert (cloud.points[:, 0] == cloud.cells_dict['vertex'][:, 0]).all() and len(cloud.points) == 20001
)");
}

TEST_F(VtkPeer, ASeriesIsValidAfterEveryFrameWhateverItsNames) {
  const PointSet<double> nodes{{0, 0}, {1, 0}};
  VtkSeries series(folder_.path() / "new/a&<b>.pvd");
  for (int frames = 0; frames <= 2; ++frames) {
    expect_python(fmt::format(R"(
import xml.etree.ElementTree as xml
frames = xml.parse('new/a&<b>.pvd').findall('Collection/DataSet')
assert [float(frame.get('timestep')) for frame in frames] == [k / 4 for k in range({})]
for frame in frames:
    array = xml.parse('new/' + frame.get('file')).find('.//PointData/DataArray')
    assert array.get('Name') == '"/><\'&amp;\u03b5 \xb5\n', array.get('Name')
)",
                              frames));
    series.add(frames / 4.0, nodes, {{"\"/><'&amp;ε\x01\xb5\n", Vector<double>::Ones(2)}});
  }
  EXPECT_ERROR(InvalidInput, "increase", series.add(0.5, nodes, {}));
  EXPECT_EQ(series.size(), 3);
}

TEST(Vtk, BadInputLeavesNoFile) {
  const TemporaryFolder folder;
  const auto path = folder.path() / "a.vtu";
  const PointSet<double> nodes{{0, 0}, {1, 0}};
  const Vector<double> u = Vector<double>::Ones(2);
  EXPECT_ERROR(InvalidInput, "at most 3", write_vtu(path, PointSet<double>{{0, 0, 0, 0}}, {}));
  EXPECT_ERROR(InvalidInput, "1 rows", write_vtu(path, nodes, {{"u", u.head(1)}}));
  EXPECT_ERROR(InvalidInput, "two fields", write_vtu(path, nodes, {{"u", u}, {"u", u}}));
  EXPECT_ERROR(InvalidInput, "not among", write_vtu(path, nodes, {}, SimplexTable{{0}, {2}}));
  EXPECT_ERROR(InvalidInput, ".pvd", VtkSeries(path));
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

}  // namespace
}  // namespace radialis
