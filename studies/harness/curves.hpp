#pragma once

#include <algorithm>
#include <string>

#include "radialis/io/figure.hpp"

namespace radialis {

/// The series of `panel` with this label, which is added if there is none yet.
inline Series& curve_of(Panel& panel, const std::string& label,
                        Series::Style style = Series::Style::kLinePoints) {
  const auto found = std::ranges::find(panel.series, label, &Series::label);
  return found != panel.series.end() ? *found : panel.series.emplace_back(Series{label, style});
}

/// The panel of `figure` with the title of `blank`, which is added if there is none yet.
inline Panel& panel_of(Figure& figure, const Panel& blank) {
  const auto found = std::ranges::find(figure.panels, blank.title, &Panel::title);
  return found != figure.panels.end() ? *found : figure.panels.emplace_back(blank);
}

}  // namespace radialis
