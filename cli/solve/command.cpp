#include <fmt/ranges.h>

#include <iostream>

#include "cli/commands.hpp"
#include "cli/solve/comparisons.hpp"
#include "cli/solve/folder.hpp"
#include "cli/solve/gallery.hpp"
#include "cli/solve/pictures.hpp"
#include "cli/solve/warning_tap.hpp"
#include "harness/flag_wording.hpp"
#include "radialis/io/escape.hpp"
#include "radialis/io/files.hpp"

namespace radialis::cli {
namespace {

namespace fs = std::filesystem;

struct SolveOptions {
  std::string file;
  std::string out;
  std::vector<std::string> settings;
  std::string precision;
  std::string format = "png";
  std::string example;
  std::string checkpoint;
  int checkpoint_every = Checkpoints().every;
  bool no_plots = false;
};

Table runs_table(const std::vector<RunRecord>& records) {
  std::vector<std::string> columns{"nodes",   "steps",     "layout",     "seed",     "method",
                                   "degree",  "precision", "error",      "l2_error", "estimate",
                                   "minimum", "maximum",   "mass_change"};
  // These are shown only if the case chooses them.
  const CaseRun& first = records[0].run;
  const bool has_kernel = !first.kernel.empty();
  const bool has_size = first.neighbours || first.global;
  if (has_kernel) columns.emplace_back("kernel");
  if (has_size) columns.emplace_back("neighbours");
  Table table(columns);
  const auto cell = [](const auto& count) { return count ? Cell(*count) : Cell(); };
  for (const RunRecord& r : records) {
    const CaseRun& run = r.run;
    const bool placed = run.table.empty();
    std::vector<Cell> row{cell(run.nodes),
                          cell(run.steps),
                          placed ? run.layout : "",
                          placed ? Cell(run.seed) : Cell(),
                          run.method,
                          cell(run.degree),
                          run.precision.name(),
                          r.error,
                          r.l2_error,
                          r.estimate,
                          r.minimum,
                          r.maximum,
                          r.mass_change};
    if (has_kernel) row.emplace_back(run.kernel);
    if (has_size) row.push_back(run.global ? "global" : cell(run.neighbours));
    table.add(row);
  }
  return table;
}

/// As Markdown that shows it literally.
std::string code_block(const std::string& text) {
  std::string block = "    ";
  for (const char c : text) block += c == '\n' ? "\n    " : std::string(1, c);
  return block;
}

/// Makes the checkpoint's folder. Without the checkpoint itself, the files beside it are of no run.
void prepare_checkpoint(const fs::path& path) {
  const fs::path folder = fs::absolute(path).parent_path();
  prepare_folder(folder);
  if (fs::exists(path)) return;
  const std::string name = path.filename().string();

  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string other = entry.path().filename().string();
    const auto has = [&](const char* suffix) { return other.starts_with(name + suffix); };
    if (entry.is_regular_file() && (has(".run-") || has(".round-") || has(".estimate-")) &&
        read_file(entry.path()).starts_with("RADIALIS")) {
      fs::remove(entry.path());
    }
  }
}

void report_last_run(const Case& c, const LastRun& last, Report& report) {
  report.heading(c.runs().size() == 1 ? "The solution" : "The last run");
  write_file(report.folder() / "solution.csv", last.solution_csv);
  report.text("The values at the nodes are in [solution.csv](solution.csv).");
  report_vtk(c, last, report);
  for (const auto& [name, caption, table] :
       {std::tuple{"eigenvalues", "The eigenvalues.", last.eigenvalues},
        std::tuple{"probes", "The solution at the probes.", last.probes}}) {
    if (!table) continue;
    report.table(name, caption, *table);
    std::cout << "\n" << table->markdown();
  }
  report_pictures(c, last, report);
}

/// Throws once all is written, if a run or a picture failed.
void write_report(const SolveOptions& options, const Case& c, const std::string& summary,
                  const SweepResult& result, const std::vector<std::string>& warnings,
                  const ReportFolder& folder) {
  folder.renew();
  Report report(folder.path(),
                c.title().empty() ? fs::path(options.file).stem().string() : c.title(),
                options.no_plots ? "" : options.format);
  report.text(fmt::format("{}` from [this case]({}case.toml){}", kReportMark,
                          folder.holds_original() ? "./" : "",
                          options.settings.empty() ? "." : ", with these settings:"));
  if (!options.settings.empty()) {
    report.text(code_block(fmt::format("--set '{}'", fmt::join(options.settings, "' --set '"))));
  }
  report.text(escape_markdown(summary));
  report.heading("Runs");
  report.table("runs",
               "The error is the largest at a node, and the estimate is of that. The 2-norm of the "
               "error and the change of the mass are relative. The extremes are over all steps.",
               runs_table(result.records));
  int failures = 0;
  int misses = 0;
  for (const RunRecord& record : result.records) {
    misses += record.misses_tolerance ? 1 : 0;
    if (record.failure.empty()) continue;
    ++failures;
    report.text(escape_markdown(
        fmt::format("The run with {} failed:", describe_run(record.run, c.runs()))));
    report.text(code_block(record.failure));
  }
  if (!warnings.empty()) report.heading("Warnings");
  for (const std::string& warning : warnings) report.text(code_block(warning));
  report_orders(c, result.records, report);
  report_digits(c, result.records, report);
  if (result.last) report_last_run(c, *result.last, report);
  require<Error>(report.finish_unscored() == 0, "a picture could not be drawn");
  require<NumericalFailure>(failures == 0, "{} of {} runs failed", failures, result.records.size());
  require<NumericalFailure>(misses == 0, "the tolerance was not met");
}

void solve_case_file(SolveOptions options, const CommandLine& line, const Ranks* ranks) {
  const bool leads = !ranks || ranks->leads;
  const auto together = [&](const std::function<void()>& work) {
    ranks ? ranks->together(work) : work();
  };
  if (line.given("--example")) {
    require(options.file.empty(),
            "--example prints a case, and takes no file. Save it with > FILE");
    if (leads) std::cout << gallery_text(options.example);
    return;
  }
  require(!options.file.empty(),
          "name a case file. For one to start from, try: radialis solve --example list");
  require(options.format == "png" || options.format == "svg" || options.format == "pdf",
          "unknown --format '{}': use png, svg or pdf", options.format);
  require(!line.given("--out") || !options.out.empty(), "--out needs the name of a folder");
  require(options.checkpoint_every >= 1, "--checkpoint-every must be at least 1");
  if (line.given("--precision")) {
    require(!options.precision.empty(), "--precision needs a value");
    options.settings.push_back("precision=" + options.precision);
  }
  std::vector<std::string> warnings;
  const WarningTap log([&](const Message& warning) {
    const std::string text = warning.text(flag_wording());
    if (std::ranges::count(warnings, text) == 0) warnings.push_back(text);
    return warning;
  });
  std::optional<Case> c;
  std::optional<ReportFolder> folder;
  together([&] {
    c = Case::read(options.file, options.settings);
    if (ranks) ranks->require_supported(*c);
    if (!leads) return;
    folder.emplace(options.out.empty() ? fs::path(options.file).stem() : fs::path(options.out), *c,
                   options.file, options.no_plots ? "" : options.format);
    if (!options.checkpoint.empty() && c->runs()[0].steps) prepare_checkpoint(options.checkpoint);
  });
  const std::string summary =
      c->summary() +
      (ranks ? fmt::format(", on PETSc with {} rank{}.", ranks->count, ranks->count == 1 ? "" : "s")
             : ".");
  if (leads) std::cout << summary << std::endl;
  if (!options.checkpoint.empty() && !c->runs()[0].steps) {
    warn("a problem without time has no steps, so it writes no checkpoint");
  }
  const SweepResult result = run_sweep(*c, {options.checkpoint, options.checkpoint_every}, ranks);
  together([&] {
    if (leads) write_report(options, *c, summary, result, warnings, *folder);
  });
}

}  // namespace

Command solve_command(CommandLine& program, const Ranks* ranks) {
  const auto options = std::make_shared<SolveOptions>();
  CommandLine line = program.subcommand(
      "solve", "Solve the equation of a case file, and report on it",
      "radialis solve --example heat > heat.toml\n  radialis solve heat.toml --set nodes=500,2000");
  line.option("CASE", options->file, "A case file, in TOML");
  line.option("--out", options->out, "The folder of the report (default: the case's name)");
  line.repeated_option("--set", options->settings,
                       "KEY=VALUE, in place of the file's; also for a parameter, or as "
                       "boundary.LABEL=...");
  line.option("--precision", options->precision,
              "double, quad or a number of decimal digits; or a list of those");
  line.threads_option();
  line.flag("--no-plots", options->no_plots, "Draw no pictures");
  line.option("--format", options->format, "Of the pictures: png, svg or pdf");
  line.option("--checkpoint", options->checkpoint,
              "The file in which a run in time saves its state, and from which it resumes");
  line.option("--checkpoint-every", options->checkpoint_every,
              fmt::format("Steps between checkpoints (default: {})", options->checkpoint_every));
  line.option("--example", options->example, "Print this case of the gallery; list names them all");
  return {line, [=] { solve_case_file(*options, line, ranks); }};
}

}  // namespace radialis::cli
