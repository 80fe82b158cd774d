#include "cli/solve/folder.hpp"

#include <set>

#include "radialis/io/files.hpp"

namespace radialis::cli {
namespace {

namespace fs = std::filesystem;

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code absent;
  return fs::equivalent(a, b, absent);
}

std::string unfinished_text() {
  return fmt::format("# Unfinished\n\n{}`.\n", kReportMark);
}

/// Without leaving anything behind, since the runs may yet fail.
void require_writable_folder(const fs::path& folder) {
  std::error_code absent;
  fs::path existing = fs::absolute(folder);
  while (!fs::exists(existing, absent) && existing.has_relative_path())
    existing = existing.parent_path();
  prepare_folder(existing);
}

}  // namespace

ReportFolder::ReportFolder(fs::path path, const Case& c, fs::path case_file,
                           const std::string& picture_format)
    : path_(std::move(path)), case_file_(std::move(case_file)), case_(c) {
  std::error_code absent;
  require(!fs::exists(path_, absent) || fs::is_directory(path_, absent),
          "{} is no folder: choose one with --out", path_.string());
  require_writable_folder(path_);
  const fs::path readme = path_ / "README.md";
  const std::string text = fs::is_regular_file(readme, absent) ? read_file(readme) : "";
  const std::size_t mark = text.find(fmt::format("\n\n{}", kReportMark));
  const bool is_report = mark != std::string::npos && mark == text.find('\n');
  for (const fs::path& file : present({"png", "svg", "pdf"})) {
    const std::string link =
        file.parent_path().filename() == "series" && file.parent_path() != path_
            ? "series/solution.pvd"
            : file.filename().string();
    const bool linked = file == readme || text == unfinished_text() ||
                        text.find("](" + link + ")") != std::string::npos;
    if (is_report && linked) earlier_.push_back(file);
  }
  for (const fs::path& file : present({picture_format})) {
    require(std::ranges::count(earlier_, file) > 0,
            "{} is no part of an earlier report, and might be replaced: choose another --out",
            file.string());
    const AtomicFile trial(file);  // It may be read-only.
    const auto reads_it = [&](const CaseRun& run) { return same_file(run.table, file); };
    require(!same_file(case_file_, file) && std::ranges::none_of(c.runs(), reads_it),
            "{} is an input, and would be replaced: choose another --out", file.string());
    require(file.filename() != "case.toml" ||
                fs::last_write_time(file) <= fs::last_write_time(readme) ||
                read_file(file) == c.bytes(),
            "{} was edited after its report, and would be replaced: choose another --out",
            file.string());
  }
}

std::vector<fs::path> ReportFolder::present(const std::vector<std::string>& formats) const {
  std::vector<fs::path> files{path_ / "README.md", path_ / "solution.vtu", path_ / "solution.gif",
                              path_ / "solution.csv"};
  if (!holds_original()) files.push_back(path_ / "case.toml");
  for (const std::string name : {"runs", "orders", "digits", "probes", "eigenvalues"}) {
    for (const char* ending : {".csv", ".tex"}) files.push_back(path_ / (name + ending));
  }
  for (const char* name : {"solution", "error", "nodes", "convergence"}) {
    for (const std::string& format : formats)
      files.push_back(path_ / fmt::format("{}.{}", name, format));
  }
  std::error_code absent;
  std::erase_if(files, [&](const fs::path& file) { return !fs::exists(file, absent); });
  for (const fs::directory_entry& entry : fs::directory_iterator(path_ / "series", absent)) {
    const std::string name = entry.path().filename().string();
    if (name == "solution.pvd" || (name.starts_with("solution-") && name.ends_with(".vtu"))) {
      files.push_back(entry.path());
    }
  }
  return files;
}

bool ReportFolder::holds_original() const {
  return same_file(case_file_, path_ / "case.toml");
}

void ReportFolder::renew() const {
  prepare_folder(path_);
  for (const fs::path& file : earlier_) {
    if (file.filename() != "README.md") fs::remove(file);
  }
  // If the writing is cut short, the folder still counts as a report.
  write_file(path_ / "README.md", unfinished_text());
  if (!holds_original()) write_file(path_ / "case.toml", case_.bytes());
  std::set<fs::path> tables;
  for (const CaseRun& run : case_.runs()) tables.insert(run.table);
  for (const fs::path& table : tables) {
    // The copy of the case finds a table that lay beside the original.
    const fs::path copy = path_ / table.filename();
    if (table.empty() || table.parent_path() != case_file_.parent_path()) continue;
    std::error_code absent;
    if (!fs::exists(copy, absent)) {
      write_file(copy, read_file(table));
    } else if (read_file(copy) != read_file(table)) {
      warn(fmt::format("{} differs from the table that was used, and is left as it is",
                       copy.string()));
    }
  }
}

}  // namespace radialis::cli
