#include "harness/report.hpp"

#include <iostream>

#include "harness/progress.hpp"
#include "radialis/io/escape.hpp"
#include "radialis/io/files.hpp"

namespace radialis {

Report::Report(std::filesystem::path folder, const std::string& title, std::string figure_format)
    : folder_(std::move(folder)),
      title_(escape_markdown(title)),
      figure_format_(std::move(figure_format)) {
  prepare_folder(folder_);
}

void Report::heading(const std::string& title) {
  text("## " + escape_markdown(title));
}

void Report::text(const std::string& markdown) {
  body_ += "\n" + markdown + (markdown.ends_with('\n') ? "" : "\n");
}

void Report::data(const std::string& name, const Table& table) {
  write_file(folder_ / (name + ".csv"), table.csv());
}

void Report::table(const std::string& name, const std::string& caption, const Table& table) {
  data(name, table);
  write_file(folder_ / (name + ".tex"), table.latex(caption));
  text(fmt::format("{0} ([CSV]({1}.csv), [LaTeX]({1}.tex))", escape_markdown(caption), name));
  text(table.markdown());
}

void Report::figure(const std::string& name, const std::string& caption, const Figure& figure) {
  picture(name + "." + figure_format_, caption,
          [&](const std::filesystem::path& path) { save_figure(figure, path); });
}

void Report::picture(const std::string& file, const std::string& caption,
                     const std::function<void(const std::filesystem::path&)>& draw) {
  if (!wants_figures()) return;
  try {
    draw(folder_ / file);
    text(fmt::format("{0}[{1}]({1})", file.ends_with(".pdf") ? "" : "!", file));
    text(escape_markdown(caption));
  } catch (const GnuplotMissing& error) {
    warn(fmt::format("{}, so there will be no plots; the tables are still written", error.what()));
    figure_format_.clear();
  } catch (const Error& error) {
    // The remaining tables are worth more than an early exit.
    print_message(error.what());
    figure_failed_ = true;
  }
}

void Report::score(Score score) {
  if (spoils_) {
    score.measured = std::numeric_limits<double>::quiet_NaN();
    scores_.push_back(score);
    score.measured = score.criterion.near_miss();
  }
  scores_.push_back(std::move(score));
}

int Report::finish() {
  Table table({"Claim", "Test", "Measured", "Verdict"});
  Table plain({"claim", "test", "measured", "shown", "verdict"});
  bool failed = figure_failed_;
  for (const Score& line : scores_) {
    const Verdict verdict = line.verdict();
    const std::string& test = line.criterion.text();
    table.add(
        {line.claim, test, line.measured,
         verdict_name(verdict) + (verdict == Verdict::kDiffers ? ": " + line.miss.cause : "")});
    plain.add({line.claim, test, line.measured, line.measured.shown, verdict_name(verdict)});
    if (verdict != Verdict::kFails) continue;
    failed = true;
    print_message(fmt::format("check failed: {}: must be {}, and is {}", line.claim, test,
                              line.measured.shown));
  }
  data("scores", plain);
  const std::string scores =
      scores_.empty() ? "No published claim covers these cases.\n" : table.markdown();
  write_file(folder_ / "scores.md", scores);
  write_file(folder_ / "README.md",
             fmt::format("# {}\n{}\n## Scores\n\n{}", title_, body_, scores));
  std::cout << scores << "\nResults are in " << folder_.string() << "\n";
  return failed ? 1 : 0;
}

int Report::finish_unscored() {
  write_file(folder_ / "README.md", fmt::format("# {}\n{}", title_, body_));
  std::cout << "\nResults are in " << folder_.string() << "\n";
  return figure_failed_ ? 1 : 0;
}

}  // namespace radialis
