#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/command_line.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/io/text_table.hpp"

// The groups of options that the subcommands share. `add_to` keeps references to the members.

namespace radialis::cli {

// Far beyond real use: a larger number is a slip, such as a table on its side.
inline constexpr int kMostDimensions = 1000;
inline constexpr int kMostDegree = 200;

/// Leaves `--precision auto` room to double its digits twice.
inline constexpr int kWorkingPerPrintedDigit = 5;

/// The precision, and where the answer goes.
struct OutputOptions {
  void add_to(CommandLine& line, const std::string& formats);
  /// Refuses what would fail only after the work: an unknown format, a file that cannot be
  /// written, or one that is among the `inputs`.
  void check(const std::vector<std::string>& inputs) const;

  /// `.csv`, `.vtu` or `.mtx`.
  [[nodiscard]] std::string format() const;
  [[nodiscard]] bool to_file() const { return !out.empty() && out != "-"; }
  [[nodiscard]] std::optional<int> rounding() const;

  std::string out;
  std::string plot;
  std::string precision = "double";
  std::string digits;
};

/// The table of nodes, and how to read it.
struct TableOptions {
  /// `name` is what the help calls the file.
  void add_to(CommandLine& line, const std::string& name, const std::string& help);
  [[nodiscard]] TextTable read() const;
  /// Another table, to which only `--decimal` and `--encoding` apply.
  [[nodiscard]] TextTable read_other(const std::string& path,
                                     std::optional<DateOrder> date_order) const;

  std::string file;
  std::vector<std::string> coordinates;
  std::vector<std::string> missing;
  std::string separator;
  std::string decimal;
  std::string encoding;
  std::string header;
  int skip = 0;
};

struct MethodOptions {
  void add_to(CommandLine& line);
  [[nodiscard]] std::optional<int> degree() const;
  /// Nothing for the global method.
  [[nodiscard]] std::optional<int> neighbours() const;
  [[nodiscard]] StencilChoice stencil_choice() const;
  /// Refuses a bad kernel, degree or stencil size.
  void check() const;
  /// For the commands that have no values to choose a scale from.
  void warn_if_unscaled() const;

  std::string kernel = "thin-plate";
  std::string degree_text;
  std::string neighbours_text;
  std::string stencils = "surrounding";
};

/// The position of `text` among the `choices` of an option. Throws `InvalidInput` if it has none.
int choice_of(const std::string& option, const std::string& text,
              const std::vector<std::string>& choices);

}  // namespace radialis::cli
