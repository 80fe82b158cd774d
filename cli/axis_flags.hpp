#pragma once

#include <string>
#include <vector>

#include "harness/command_line.hpp"
#include "radialis/approximation/axis_map.hpp"
#include "radialis/numeric/decimal.hpp"

namespace radialis::cli {

/// `--axis-scales`, `--periodic` and `--geographic`.
struct AxisFlags {
  /// `auto` is only for a command that has values to choose by.
  void add_to(CommandLine& line, bool has_values);

  [[nodiscard]] bool given() const { return !scales.empty() || !periodic.empty() || geographic; }
  [[nodiscard]] bool scales_are(std::string_view word) const;
  void refuse_auto() const;

  /// The text of each axis's period; empty where it does not wrap.
  [[nodiscard]] std::vector<std::string> periods(const std::vector<std::string>& names) const;
  [[nodiscard]] std::vector<bool> wrapping(const std::vector<std::string>& names) const;

  /// With `auto`, the scales are left out.
  template <Real T>
  [[nodiscard]] AxisOptions<T> read(const PointSet<T>& nodes,
                                    const std::vector<std::string>& names) const {
    AxisOptions<T> axes{.names = names, .geographic = geographic};
    axes.periods.resize(periodic.empty() ? 0 : nodes.dimension());
    const std::vector<std::string> texts = periods(names);
    for (int axis = 0; axis < axes.periods.size(); ++axis) {
      axes.periods[axis] = texts[axis].empty() ? T(0) : positive<T>(texts[axis], "--periodic");
    }
    if (scales_are("range")) {
      axes.scales = axis_ranges(nodes, axes.periods);
    } else if (!scales.empty() && !scales_are("auto")) {
      require_scale_for_each(names);
      axes.scales.resize(nodes.dimension());
      for (int axis = 0; axis < nodes.dimension(); ++axis) {
        axes.scales[axis] = positive<T>(scales[axis], "--axis-scales");
      }
    }
    return axes;
  }

  std::vector<std::string> scales;
  std::vector<std::string> periodic;
  bool geographic = false;

 private:
  void require_scale_for_each(const std::vector<std::string>& names) const;

  /// A number, or a multiple of pi such as `2pi`.
  template <Real T>
  static T positive(const std::string& text, std::string_view flag) {
    std::string_view number = text;
    const bool of_pi = number.ends_with("pi");
    if (of_pi) number.remove_suffix(number.ends_with("*pi") ? 3 : 2);
    T value = 0;
    try {
      value = of_pi && number.empty() ? T(1) : parse_real<T>(number);
    } catch (const InvalidInput&) {
      value = 0;
    }
    require(value > 0, "{} needs positive numbers, such as 360 or 2pi, not '{}'", flag, text);
    return of_pi ? T(value * pi<T>()) : value;
  }
};

}  // namespace radialis::cli
