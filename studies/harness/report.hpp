#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "radialis/io/figure.hpp"
#include "radialis/io/table.hpp"

namespace radialis {

/// A line of the scoreboard.
struct Score {
  enum class Verdict {
    kHolds,
    kFails,       ///< The program exits with status 1.
    kDiffers,     ///< The source is known to be wrong, and the report says why.
    kFallsShort,  ///< A target of our own that we know we miss.
  };

  static Verdict holds_if(bool condition) { return condition ? Verdict::kHolds : Verdict::kFails; }

  static Verdict reaches_if(bool condition) {
    return condition ? Verdict::kHolds : Verdict::kFallsShort;
  }

  std::string claim;  ///< The published table or theorem.
  Cell predicted;
  Cell measured;
  Verdict verdict;
};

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

  /// Writes `README.md` and `scores.md`, prints the scores, and returns the exit status.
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
};

/// Writes `results/README.md` from the `scores.md` of each folder in `results`.
void write_scoreboard(const std::filesystem::path& results);

}  // namespace radialis
