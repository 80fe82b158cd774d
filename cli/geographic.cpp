#include "cli/geographic.hpp"

#include "harness/progress.hpp"
#include "radialis/io/sphere_map.hpp"

namespace radialis::cli {

Panel geographic_panel(const Probe& f, const PointSet<double>& points,
                       const PointSet<double>& nodes, const std::string& label, bool fine,
                       const std::vector<Point<double>>& features) {
  const SphereMap map = SphereMap::around(from_geographic(points), fine ? 280 : 80);
  Panel panel = map.panel(f(to_geographic(map.places())), {label});
  if (const std::optional<Series> marks = node_marks(nodes.size())) {
    panel.series.push_back(map.marked(from_geographic(nodes), *marks));
  }
  for (std::size_t k = 0; k < features.size(); ++k) {
    panel.series.push_back(
        map.marked(from_geographic(PointSet<double>::single(features[k])), feature_marks(k)));
  }
  return panel;
}

void tell_of_geographic_derivatives() {
  print_message("derivatives are per degree of arc: x points east, and y north");
}

}  // namespace radialis::cli
