#include "cli/axis_flags.hpp"

#include <fmt/ranges.h>

#include "radialis/io/text.hpp"

namespace radialis::cli {

void AxisFlags::add_to(CommandLine& line, bool has_values) {
  line.option("--axis-scales", scales,
              has_values ? "Divide the axes by their range, by factors chosen by leave-one-out "
                           "error, or by these: range, auto or S1,S2,..."
                         : "Divide the axes by their range, or by these: range or S1,S2,...");
  line.option("--periodic", periodic, "Axes that wrap, such as hour=24,phase=2pi");
  line.flag("--geographic", geographic,
            "The coordinates are longitude and latitude in degrees, found by name or else in that "
            "order. Lengths are then degrees of arc");
}

bool AxisFlags::scales_are(std::string_view word) const {
  return scales.size() == 1 && same_but_for_case(scales.front(), word);
}

void AxisFlags::refuse_auto() const {
  require(!scales_are("auto"),
          "--axis-scales auto needs values to choose by: give range, or the numbers that radialis "
          "interpolate reports");
}

void AxisFlags::require_scale_for_each(const std::vector<std::string>& names) const {
  require(
      scales.size() == names.size(),
      "--axis-scales takes range, auto, or a number for each of the {} coordinates ({}), not {}",
      names.size(), fmt::join(names, ", "),
      quoted_excerpt(fmt::format("{}", fmt::join(scales, ","))));
}

std::vector<std::string> AxisFlags::periods(const std::vector<std::string>& names) const {
  require(!geographic || (scales.empty() && periodic.empty()),
          "--geographic sets all distances: leave out --axis-scales and --periodic");
  std::vector<std::string> texts(names.size());
  for (const std::string& entry : periodic) {
    const std::size_t sign = entry.rfind('=');
    require(sign != std::string::npos && sign + 1 < entry.size(),
            "--periodic takes NAME=PERIOD, such as {}=360, not {}", names.front(),
            quoted_excerpt(entry));
    const std::string name = entry.substr(0, sign);
    auto axis = std::ranges::find(names, name);
    if (axis == names.end()) {
      axis = std::ranges::find_if(names,
                                  [&](const auto& each) { return same_but_for_case(each, name); });
    }
    require(axis != names.end(), "--periodic names {}, but the coordinates are {}",
            quoted_excerpt(name), fmt::join(names, ", "));
    std::string& text = texts[axis - names.begin()];
    require(text.empty(), "--periodic names {} twice", *axis);
    text = entry.substr(sign + 1);
  }
  return texts;
}

std::vector<bool> AxisFlags::wrapping(const std::vector<std::string>& names) const {
  std::vector<bool> wraps;
  for (const std::string& text : periods(names)) wraps.push_back(!text.empty());
  if (geographic) wraps[0] = true;
  return wraps;
}

}  // namespace radialis::cli
