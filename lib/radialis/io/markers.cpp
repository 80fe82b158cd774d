#include "radialis/io/markers.hpp"

#include <algorithm>
#include <array>

#include "radialis/numeric/decimal.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

constexpr double kHugeMarker = 1e20;

bool is_customary_marker(double x) {
  constexpr std::array kCustomary{99.0,      99.9,    99.99,   999.0,   999.25,  999.9,
                                  999.99,    9999.0,  9999.9,  9999.99, 99999.0, 999999.0,
                                  9999999.0, 32767.0, 32768.0, 65535.0, 7777.0,  8888.0};
  const double size = std::abs(x);
  return size >= kHugeMarker || (size >= 99 && std::ranges::count(kCustomary, size) > 0);
}

}  // namespace

void mark_missing(TextTable& table, const ColumnList& coordinates, const ColumnList& values,
                  const std::vector<double>& markers) {
  if (markers.empty()) return;
  for (const std::size_t column : values) table.set_markers(column, markers);
  for (const std::size_t column : coordinates) {
    table.set_markers(column, markers);
    double least = infinity<double>();
    double greatest = -least;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      if (const auto text = table.number(row, column)) {
        const auto x = to_double(parse_real<Quad>(*text));
        least = std::min(least, x);
        greatest = std::max(greatest, x);
      }
    }
    // A marker of 0 lies just outside the other nodes of a grid that starts there.
    const auto margin = [&](double x) { return is_customary_marker(x) ? 0 : greatest - least; };
    std::vector<double> outside = markers;
    std::erase_if(outside,
                  [&](double x) { return x >= least - margin(x) && x <= greatest + margin(x); });
    table.set_markers(column, outside);
  }
}

std::vector<int> suspected_markers(std::span<const double> numbers) {
  std::vector<int> found;
  double least = infinity<double>();
  double greatest = -least;
  for (int i = 0; i < std::ssize(numbers); ++i) {
    if (is_customary_marker(numbers[i])) {
      found.push_back(i);
    } else {
      least = std::min(least, numbers[i]);
      greatest = std::max(greatest, numbers[i]);
    }
  }
  std::erase_if(found, [&](int i) {
    const double gap = std::max(least - numbers[i], numbers[i] - greatest);
    // Data that span many decades may well reach 1e20.
    const double needed =
        std::abs(numbers[i]) >= kHugeMarker ? 1e6 * std::max(-least, greatest) : greatest - least;
    const bool only_negative = numbers[i] < 0 && least >= 0 && std::abs(numbers[i]) < kHugeMarker;
    return least > greatest || (gap <= needed && !only_negative);
  });
  return found;
}

}  // namespace radialis
