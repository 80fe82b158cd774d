#include "cli/column_names.hpp"

#include <algorithm>

#include "radialis/numeric/error.hpp"

namespace radialis::cli {

ColumnList paired_columns(const TextTable& nodes, const ColumnList& coordinates,
                          const TextTable& points, const ColumnList& columns) {
  ColumnList left = columns;
  std::vector<std::optional<std::size_t>> partners;
  for (const std::size_t j : coordinates) {
    const std::string meaning = meaning_of_name(nodes.names()[j]);
    const auto same = std::ranges::find_if(left, [&](std::size_t k) {
      return !meaning.empty() && meaning_of_name(points.names()[k]) == meaning;
    });
    partners.push_back(same == left.end() ? std::nullopt : std::optional(*same));
    if (same != left.end()) left.erase(same);
  }
  ColumnList paired;
  bool differ = false;
  auto next = left.begin();
  for (std::size_t axis = 0; axis < partners.size(); ++axis) {
    paired.push_back(partners[axis] ? *partners[axis] : *next++);
    const std::string& own = nodes.names()[coordinates[axis]];
    const std::string& other = points.names()[paired.back()];
    differ = differ || (!own.empty() && !other.empty() && own != other);
  }
  if (differ) {
    warn(fmt::format(
        "the columns {} of {} are taken for the coordinates {} of {}, in this order. To be "
        "sure, give them the same names",
        describe_columns(points, paired), points.source(), describe_columns(nodes, coordinates),
        nodes.source()));
  }
  return paired;
}

}  // namespace radialis::cli
