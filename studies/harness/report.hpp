#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "harness/score.hpp"
#include "radialis/io/figure.hpp"
#include "radialis/io/table.hpp"

namespace radialis {

/// The folder of one study's results. Tables and figures are written as they come, and `README.md`
/// shows them in that order.
class Report {
 public:
  /// `figure_format` is `png`, `svg` or `pdf`; empty for no figures.
  Report(std::filesystem::path folder, const std::string& title, std::string figure_format);

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] bool wants_figures() const { return !figure_format_.empty(); }

  void heading(const std::string& title);
  /// A paragraph of Markdown.
  void text(const std::string& markdown);
  /// Writes `name.csv`.
  void data(const std::string& name, const Table& table);
  /// Writes `name.csv` and `name.tex`, and shows the table.
  void table(const std::string& name, const std::string& caption, const Table& table);
  /// Draws and shows the figure. Without gnuplot it warns, and the study goes on.
  void figure(const std::string& name, const std::string& caption, const Figure& figure);
  /// Shows a picture that `draw` saves at the given path, on the same terms.
  void picture(const std::string& file, const std::string& caption,
               const std::function<void(const std::filesystem::path&)>& draw);
  void score(Score score);
  [[nodiscard]] bool has_scores() const { return !scores_.empty(); }
  /// From now on each score gives two lines: one that measured NaN, and one that only just missed.
  void spoil_scores() { spoils_ = true; }

  /// Writes `README.md`, `scores.md` and `scores.csv`, prints the scores, and returns the exit
  /// status.
  int finish();
  /// The same for a report that makes no claims, and so has only `README.md`.
  int finish_unscored();

 private:
  std::filesystem::path folder_;
  std::string title_;
  std::string figure_format_;
  std::string body_;
  std::vector<Score> scores_;
  bool figure_failed_ = false;
  bool spoils_ = false;
};

}  // namespace radialis
