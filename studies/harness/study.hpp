#pragma once

#include <string>
#include <vector>

#include "harness/command_line.hpp"
#include "harness/progress.hpp"
#include "harness/report.hpp"
#include "radialis/numeric/precision.hpp"

namespace radialis {

struct StudyInfo {
  std::string name;                  ///< As in `study-NAME` and `results/NAME`.
  std::string title;                 ///< The heading of its report, and the first line of `--help`.
  std::string example;               ///< Arguments for the example in `--help`.
  std::string precision = "double";  ///< Of the full run.
};

/// The frame of every study: common options, the choice of precision and of the output folder, the
/// report, the scoreboard and the exit status. docs/studies.md shows how to use it.
class Study {
 public:
  explicit Study(StudyInfo info);

  /// An option that selects cases or changes a parameter. Giving one makes the run partial.
  template <class Value>
  requires requires(CommandLine line, Value value) { line.option("", value, ""); }
  void case_option(const std::string& name, Value& value, const std::string& help) {
    command_line_.option(name, value, help);
    case_options_.push_back(name);
  }

  /// Whether `--quick` asks for the few small cases that the tests run.
  [[nodiscard]] bool quick() const { return quick_; }
  [[nodiscard]] bool given(const std::string& option) const { return command_line_.given(option); }
  /// Whether any case option was given.
  [[nodiscard]] bool has_case_options() const;
  [[nodiscard]] Precision precision() const { return Precision::parse(precision_); }

  /// Calls `body.operator()<T>(report)` in the chosen precision, and returns the exit status.
  template <class Body>
  requires requires(Body body, Report report) { body.template operator()<double>(report); }
  int run(int argc, char** argv, Body body) {
    return run_plain(argc, argv, [&](Report& report) {
      with_precision(precision(), [&]<Real T>() { body.template operator()<T>(report); });
    });
  }

  /// The same for a study that moves between precisions itself.
  int run_plain(int argc, char** argv, const std::function<void(Report&)>& body);

 private:
  [[nodiscard]] std::filesystem::path output_folder() const;

  StudyInfo info_;
  CommandLine command_line_;
  std::vector<std::string> case_options_;
  std::string precision_;
  std::string out_;
  std::string format_ = "png";
  bool quick_ = false;
  bool spoil_ = false;
  bool no_plots_ = false;
};

}  // namespace radialis
