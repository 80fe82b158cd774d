#include "radialis/io/detail/gnuplot_script.hpp"

#include <fmt/ranges.h>
#include <gnuplot-iostream.h>

#include <array>
#include <span>

#include "radialis/io/detail/gnuplot_axes.hpp"
#include "radialis/io/escape.hpp"

namespace radialis::detail {
namespace {

// Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
constexpr std::array kColours{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                              "#E69F00", "#56B4E9", "#555555", "#B8A900"};
constexpr std::array kMarkers{7, 5, 9, 13, 11, 6, 4, 8};
constexpr const char* kViridis =
    "(0 '#440154', 1 '#472d7b', 2 '#3b528b', 3 '#2c728e', 4 '#21918c', 5 '#28ae80', 6 '#5ec962', "
    "7 '#addc30', 8 '#fde725')";

std::string terminal(const std::string& extension, int width, int height) {
  if (extension == ".png") {
    return fmt::format("pngcairo size {},{} font 'DejaVu Sans,11'", width, height);
  }
  if (extension == ".svg") {
    return fmt::format("svg size {},{} font 'DejaVu Sans,14' background 'white'", width, height);
  }
  require(extension == ".pdf", "a figure can be .png, .svg or .pdf, not '{}'", extension);
  constexpr double kPixelsPerInch = 125.0;  // Sets how large the text is beside the panels.
  return fmt::format("pdfcairo size {}in,{}in font 'DejaVu Sans,11'", width / kPixelsPerInch,
                     height / kPixelsPerInch);
}

/// The panel with its slopes turned into series. Each spans the middle of the abscissae, a little
/// below every point there.
Panel with_guides(Panel panel) {
  const DataRange x = range_of(panel, &Series::x, true);
  if (!(x.low < x.high)) return panel;
  const double margin = pow(x.high / x.low, 0.2);
  std::vector<Series> guides;
  for (const Slope& slope : panel.slopes) {
    double level = infinity<double>();
    for (const Series& series : panel.series) {
      for (std::size_t i = 0; i < series.x.size(); ++i) {
        if (series.y[i] <= 0) continue;
        level = std::min(level, series.y[i] / pow(series.x[i], slope.exponent));
      }
    }
    Series& guide = guides.emplace_back(Series{slope.label, Series::Style::kDashed});
    guide.colour = -static_cast<int>(guides.size());
    for (const double end : {x.low * margin, x.high / margin}) {
      guide.add(end, level / 2 * pow(end, slope.exponent));
    }
  }
  panel.series.insert(panel.series.end(), guides.begin(), guides.end());
  return panel;
}

std::string series_clause(const Series& series, int position) {
  const int index = series.colour.value_or(position);
  const char* colour = index < 0 ? "black" : kColours[index % kColours.size()];
  const int marker = kMarkers[abs(index) % kMarkers.size()];
  const std::array<std::string, 5> styles{
      fmt::format("linespoints lw 1.6 pt {} ps 0.9", marker), "lines lw 1.8",
      fmt::format("lines lw 1.4 dt {}", index < -1 ? 1 - index : 2),
      fmt::format("points pt {} ps 0.8", marker), "points pt 7 ps 0.2"};
  return fmt::format("with {} lc rgb '{}' title {} noenhanced",
                     styles[static_cast<int>(series.style)], colour, escape_gnuplot(series.label));
}

/// Three or four ticks, since perspective shortens an axis.
std::string sparse_tick_step(const std::vector<double>& values) {
  DataRange range;
  range.include(values, false);
  return tick_step(range, 3.2);
}

/// Sends the field as a data block, and returns how to plot it.
std::string send_field(Gnuplot& out, const Field& field) {
  const bool grid = field.style != Field::Style::kScatter;
  require(!grid || (field.line_length > 0 && field.value.size() % field.line_length == 0),
          "a field of {} points is not a grid of lines of {}", field.value.size(),
          field.line_length);
  out << "$field << e\n";
  for (std::size_t i = 0; i < field.value.size(); ++i) {
    if (grid && i > 0 && i % field.line_length == 0) out << "\n";
    out << fmt::format("{} {} {}\n", field.x[i], field.y[i], field.value[i]);
  }
  out << "e\nset palette defined " << kViridis << "\nunset grid\n";
  DataRange values;
  values.include(field.value, field.colour.log);
  set_axis(out, "cb", field.colour, values);
  if (field.style == Field::Style::kSurface) {
    set_axis(out, "z", field.colour, values);
    const DataRange heights{field.colour.min.value_or(values.low),
                            field.colour.max.value_or(values.high)};
    out << fmt::format("set view 60, {}, 1.05\n", field.azimuth)
        << "set xyplane 0\nset pm3d depthorder\nunset colorbox\n"
           "set border 31\nset xlabel offset 0,-0.6\nset ylabel offset 0,-0.6\n"
        << fmt::format("set xtics {} offset 0,-0.5\nset ytics {} offset 0,-0.5\n",
                       sparse_tick_step(field.x), sparse_tick_step(field.y))
        << fmt::format(
               "set ztics {} offset 0,0.3\n",
               field.colour.log || !field.colour.ticks.empty() ? "" : tick_step(heights, 5));
    return "$field using 1:2:3 with pm3d notitle";
  }
  out << "set autoscale xfix\nset autoscale yfix\nset tics out\n";
  if (grid) return "$field using 1:2:3 with image notitle";
  // Dots shrink with the spacing, so that they about cover the panel.
  const double size = std::clamp(28 / sqrt(static_cast<double>(field.value.size())), 0.15, 1.2);
  return fmt::format("$field using 1:2:3 with points pt 7 ps {} lc palette notitle", size);
}

/// About how many pixels the abscissa of a flat panel gets.
double abscissa_pixels(const Panel& panel, const Figure& figure) {
  const double room = figure.panel_width - (panel.field ? 200 : 110);
  if (!(panel.true_aspect || panel.field) || panel.stretched) return room;
  const DataRange x = range_of(panel, &Series::x, false);
  const DataRange y = range_of(panel, &Series::y, false);
  return std::min(room, (figure.panel_height - 100) * (x.high - x.low) / (y.high - y.low));
}

void draw_panel(Gnuplot& out, const Panel& panel, const Figure& figure) {
  constexpr std::array kLegends{"top right", "top left Left reverse", "bottom right",
                                "bottom left Left reverse", "below Left reverse height 1"};
  const bool surface = panel.field && panel.field->style == Field::Style::kSurface;
  out << "set title " << escape_gnuplot(panel.title) << " noenhanced\n"
      << "set key " << kLegends[static_cast<int>(panel.legend)] << " samplen 2 font ',9'\n"
      << "set grid lc rgb '#dddddd' lt 1\n";
  if ((panel.true_aspect || panel.field) && !surface && !panel.stretched)
    out << "set size ratio -1\n";
  std::vector<std::string> clauses;
  if (panel.field) clauses.push_back(send_field(out, *panel.field));
  if (!surface) {
    space_abscissa(out, panel.x, range_of(panel, &Series::x, false),
                   abscissa_pixels(panel, figure));
  }
  set_axis(out, "x", panel.x, range_of(panel, &Series::x, panel.x.log));
  set_axis(out, "y", panel.y, range_of(panel, &Series::y, panel.y.log));
  if (panel.bare) out << "unset border\nunset xtics\nunset ytics\nunset grid\n";
  for (int k = 0; k < std::ssize(panel.series) && !surface; ++k) {
    const Series& series = panel.series[k];
    if (series.x.empty()) continue;
    out << "$series" << k << " << e\n";
    out.send1d(std::make_pair(series.x, series.y));
    clauses.push_back(fmt::format("$series{} using 1:2 {}", k, series_clause(series, k)));
  }
  require(!clauses.empty(), "the panel '{}' has nothing to show", panel.title);
  out << fmt::format("{} {}\n", surface ? "splot" : "plot", fmt::join(clauses, ", "));
}

void require_equal_lengths(const Panel& panel) {
  for (const Series& series : panel.series) {
    require(series.x.size() == series.y.size(), "the series '{}' has {} x and {} y", series.label,
            series.x.size(), series.y.size());
  }
  if (const auto& field = panel.field) {
    require(field->x.size() == field->value.size() && field->y.size() == field->value.size(),
            "the field of the panel '{}' has {} x, {} y and {} values", panel.title,
            field->x.size(), field->y.size(), field->value.size());
  }
}

/// The labelled series of a figure with a shared legend, once each and with their colours.
std::vector<Series> legend_entries(const Figure& figure) {
  std::vector<Series> entries;
  if (!figure.shared_legend) return entries;
  for (const Panel& panel : figure.panels) {
    for (const Series& series : panel.series) {
      if (series.label.empty() || series.x.empty() ||
          std::ranges::count(entries, series.label, &Series::label) > 0) {
        continue;
      }
      entries.push_back(
          {series.label, series.style, series.colour.value_or(static_cast<int>(entries.size()))});
    }
  }
  return entries;
}

/// The panel without the labels that stand in the shared legend, and in its colours.
Panel deferring_to(const std::vector<Series>& entries, Panel panel) {
  for (Series& series : panel.series) {
    const auto entry = std::ranges::find(entries, series.label, &Series::label);
    if (entry == entries.end()) continue;
    series.colour = entry->colour;
    series.label.clear();
  }
  return panel;
}

int legend_rows(const std::vector<Series>& entries, int width) {
  std::ptrdiff_t longest = 0;
  for (const Series& entry : entries) {
    const auto starts_character = [](unsigned char byte) { return byte >> 6 != 2; };
    longest = std::max(longest, std::ranges::count_if(entry.label, starts_character));
  }
  const double columns = floor(width / (kCharacterPixels * static_cast<double>(longest + 8)));
  return static_cast<int>(ceil(static_cast<double>(entries.size()) / std::max(columns, 1.0)));
}

struct PanelGrid {
  explicit PanelGrid(const Figure& figure) : count(static_cast<int>(figure.panels.size())) {
    require(count > 0 && figure.columns > 0, "a figure needs at least one panel and one column");
    for (const Panel& panel : figure.panels) require_equal_lengths(panel);
    columns = std::min(figure.columns, count);
    rows = (count + columns - 1) / columns;
    width = columns * figure.panel_width;
    legend = legend_entries(figure);
    constexpr int kLinePixels = 23;
    legend_height = legend.empty() ? 0 : kLinePixels * legend_rows(legend, width) + 12;
    height = rows * figure.panel_height + legend_height;
  }

  int count;
  int columns;
  int rows;
  int width;
  int height;
  std::vector<Series> legend;
  int legend_height;
};

/// An empty plot along the bottom, of which only the key shows.
void draw_legend(Gnuplot& out, const PanelGrid& grid) {
  std::vector<std::string> clauses;
  clauses.reserve(grid.legend.size());
  for (const Series& entry : grid.legend) clauses.push_back("keyentry " + series_clause(entry, 0));
  out << "reset\nset size 1,1\nset origin 0,0\nunset border\nunset tics\n"
      << fmt::format("set key at screen 0.5,{} center center vertical maxrows {} Left reverse ",
                     0.5 * grid.legend_height / grid.height, legend_rows(grid.legend, grid.width))
      << fmt::format("samplen 2 width 1 font ',10'\nplot [0:1][0:1] 2 notitle, {}\n",
                     fmt::join(clauses, ", "));
}

/// A script that draws a page per figure.
void write_pages(std::span<const Figure> figures, const std::string& device,
                 const std::filesystem::path& script, const std::filesystem::path& output) {
  // A script file, because a pipe to gnuplot fails silently.
  Gnuplot out(">" + script.string());
  out.imbue(std::locale::classic());
  out << "set encoding utf8\nset terminal " << device << "\nset output "
      << escape_gnuplot(output.string()) << "\n";
  for (const Figure& figure : figures) {
    const PanelGrid grid(figure);
    out << "set multiplot\n";
    const double bottom = static_cast<double>(grid.legend_height) / grid.height;
    const double panel_height = (1 - bottom) / grid.rows;
    for (int k = 0; k < grid.count; ++k) {
      const double column = k % grid.columns;
      const int row = grid.rows - 1 - k / grid.columns;
      // gnuplot leaves no room for the label of a colour bar.
      const auto& field = figure.panels[k].field;
      const bool labelled =
          field && field->style != Field::Style::kSurface && !field->colour.label.empty();
      const double share = labelled ? 1 - 40.0 / figure.panel_width : 1;
      out << fmt::format("reset\nset size {},{}\nset origin {},{}\n", share / grid.columns,
                         panel_height, column / grid.columns, bottom + row * panel_height);
      // A GIF has 256 colours, and text needs some.
      if (output.extension() == ".gif") out << "set palette maxcolors 32\n";
      draw_panel(out, with_guides(deferring_to(grid.legend, figure.panels[k])), figure);
    }
    if (!grid.legend.empty()) draw_legend(out, grid);
    out << "unset multiplot\n";
  }
  out << "unset output\n" << std::flush;
  require<Error>(out.good(), "cannot write the gnuplot script {}", script.string());
}

}  // namespace

void write_gnuplot_script(const Figure& figure, const std::filesystem::path& script,
                          const std::filesystem::path& output) {
  const PanelGrid grid(figure);
  write_pages({&figure, 1}, terminal(output.extension().string(), grid.width, grid.height), script,
              output);
}

void write_animation_script(const std::vector<Figure>& frames, int milliseconds_per_frame,
                            const std::filesystem::path& script,
                            const std::filesystem::path& output) {
  require(!frames.empty(), "an animation needs at least one frame");
  const PanelGrid first(frames[0]);
  for (const Figure& frame : frames) {
    const PanelGrid grid(frame);
    require(grid.width == first.width && grid.height == first.height,
            "the frames of an animation must have one size");
  }
  write_pages(frames,
              fmt::format("gif animate delay {} loop 0 size {},{} font 'DejaVu Sans,9'",
                          milliseconds_per_frame / 10, first.width, first.height),
              script, output);
}

}  // namespace radialis::detail
