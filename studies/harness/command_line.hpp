#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace radialis {

/// Options and exit statuses, the same for every executable. It wraps CLI11, which is slow to
/// compile. Real numbers are taken as text, to be parsed in the working precision.
class CommandLine {
 public:
  /// Adds `--help`, which ends with `example`, and `--version`.
  CommandLine(const std::string& name, const std::string& description, const std::string& example);

  /// A subcommand. Its `given()` says whether the user chose it.
  CommandLine subcommand(const std::string& name, const std::string& description,
                         const std::string& example);

  void flag(const std::string& name, bool& value, const std::string& help);

  /// A name without dashes is a positional argument. A vector takes a comma-separated list.
  /// What `value` holds is the default.
  void option(const std::string& name, std::string& value, const std::string& help);
  void option(const std::string& name, int& value, const std::string& help);
  void option(const std::string& name, std::vector<std::string>& values, const std::string& help);
  void option(const std::string& name, std::vector<int>& values, const std::string& help);

  /// An option that may be given many times, and whose values may have commas.
  void repeated_option(const std::string& name, std::vector<std::string>& values,
                       const std::string& help);

  /// Adds `--threads`, which takes effect by itself.
  void threads_option();

  /// Makes `run` print no help, warning or error, as on all ranks of a job but one.
  void keep_silent() { silent_ = true; }

  [[nodiscard]] bool given() const;
  [[nodiscard]] bool given(const std::string& option) const;

  /// Parses the arguments and calls `body`, with warnings going to standard error. Returns the
  /// status of `body`, 1 if a computation failed, or 2 for bad usage or input.
  int run(int argc, char** argv, const std::function<int()>& body);

 private:
  explicit CommandLine(std::shared_ptr<CLI::App> app) : app_(std::move(app)) {}

  std::shared_ptr<CLI::App> app_;
  bool silent_ = false;
};

/// Reads a decimal integer. Throws `InvalidInput`, naming `what`, for any other text.
int parse_integer(const std::string& text, const std::string& what);

}  // namespace radialis
