#include "radialis/io/detail/sample_checks.hpp"
#include "radialis/io/text.hpp"
#include "radialis/numeric/detail/some_rows.hpp"

#include <algorithm>

#include "radialis/geometry/neighbours.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/precision.hpp"

namespace radialis::detail {
namespace {

constexpr double kTwinGap = 1e-6;  // Of the typical gap: too close for chance, so likely a slip.
constexpr std::size_t kMostLinesNamed = 8;  // More would bury the rest of the message.

/// `line 5`, `lines 5 and 11`, `lines 1, 2, ... and 20 more`.
std::string describe_lines(const TextTable& table, std::span<const int> rows) {
  std::string text = rows.size() == 1 ? "line " : "lines ";
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (k == kMostLinesNamed) return fmt::format("{} and {} more", text, rows.size() - k);
    text += fmt::format("{}{}",
                        k == 0                ? ""
                        : k + 1 < rows.size() ? ", "
                                              : " and ",
                        table.line(rows[k]));
  }
  return text;
}

}  // namespace

void refuse_cell(const TextTable& table, std::size_t row, std::size_t column,
                 const Message& fault) {
  throw InvalidInput(Message(table.describe_cell(row, column), ": ",
                             quoted_excerpt(table.cell(row, column)), " ", fault));
}

void warn_of_missing_rows(const TextTable& table, std::span<const int> rows) {
  if (rows.empty()) return;
  const bool one = rows.size() == 1;
  warn(fmt::format("{}: {} {} a missing entry, and {} left out", table.source(),
                   describe_lines(table, rows), one ? "has" : "have", one ? "is" : "are"));
}

void warn_of_repeated_rows(const TextTable& table, std::span<const std::pair<int, int>> pairs) {
  if (pairs.empty()) return;
  std::string text;
  for (const auto& [kept, dropped] : pairs.first(std::min(pairs.size(), kMostLinesNamed))) {
    text += fmt::format("{}lines {} and {}", text.empty() ? "" : ", ", table.line(kept),
                        table.line(dropped));
  }
  if (pairs.size() > kMostLinesNamed) {
    text += fmt::format(", and {} more pairs,", pairs.size() - kMostLinesNamed);
  }
  warn(fmt::format("{}: {} give the same node, which is used once", table.source(), text));
}

NodeSpacing::NodeSpacing(const PointSet<double>& nodes) : box(nodes.bounding_box()) {
  if (nodes.size() < 2) return;
  const NeighbourSearch search(nodes);
  constexpr Index kSampled = 500;
  const PointSet<double> some = nodes.subset(some_rows(nodes.size(), kSampled));
  const NeighbourTable nearest = search.nearest(some, 2);
  std::vector<double> gaps(some.size());
  for (Index i = 0; i < some.size(); ++i) gaps[i] = (some[i] - nodes[nearest(1, i)]).norm();
  // An upper quantile, because most nodes may have a near twin.
  const auto quantile = gaps.begin() + 9 * std::ssize(gaps) / 10;
  std::ranges::nth_element(gaps, quantile);
  typical = *quantile;
  for (const auto& pair : search.closest_pairs(1, kTwinGap * typical)) {
    closest = pair;
    least = (nodes[pair.first] - nodes[pair.second]).norm();
  }
}

void check_node_spacing(const TextTable& table, const NodeSpacing& spacing,
                        std::span<const int> rows, RepeatedNodes repeated, int digits) {
  const auto& [box, closest, least, typical] = spacing;
  const double extent = (box.upper - box.lower).maxCoeff();
  require(extent == 0 || log10(extent) >= -kMostCoordinateExponent,
          "{}: the nodes span {:.3g}, and the limit is 1e-{}: change their units", table.source(),
          extent, kMostCoordinateExponent);
  if (rows.size() < 3) return;
  const double offset = std::max(max_norm(box.lower), max_norm(box.upper));
  const double left = digits - log10(offset / typical);
  if (typical > 0 && left < kDoubtfulDigits) {
    warn_message(
        Message(fmt::format("{}: coordinates near {:.2g} keep {:.0f} of {} digits of the nodes' "
                            "spacing, {:.2g}: subtract an offset, or try ",
                            table.source(), offset, std::max(0.0, floor(left)), digits, typical),
                Remedy{Setting::kPrecision, Precision::holding(2 * digits).name()}));
  }
  if (repeated == RepeatedNodes::kKeep || least > kTwinGap * typical) return;
  const std::vector<int> pair{rows[closest.first], rows[closest.second]};
  // The spacing is measured in `double`, whatever the precision of the nodes.
  const std::string gap = least > 0 ? fmt::format("only {:.2g}", least) : "next to nothing";
  warn_message(Message(fmt::format("{}: the nodes on {} are {} apart, where {:.2g} is usual. ",
                                   table.source(), describe_lines(table, pair), gap, typical),
                       "Any difference in their values is magnified: remove one, or give ",
                       Remedy{Setting::kSmoothing}));
}

}  // namespace radialis::detail
