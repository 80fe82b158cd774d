#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "radialis/numeric/matrix.hpp"
#include "radialis/numeric/precision.hpp"

namespace radialis {
namespace detail {
struct CaseData;
}

inline constexpr std::size_t kMostCaseBytes = 100'000;
/// In a sweep.
inline constexpr std::size_t kMostCaseRuns = 1'000;

/// One combination of the lists in a case. What is empty takes the method's default.
struct CaseRun {
  /// With a tolerance, at the start.
  std::optional<Index> nodes;
  /// The file of nodes, in place of their number, the layout and the seed.
  std::filesystem::path table;
  /// Empty for a problem without time.
  std::optional<int> steps;
  std::string layout = "fill";
  int seed = 1;
  std::string method;
  std::string kernel;
  std::optional<int> degree;
  std::optional<int> neighbours;
  /// Whether one stencil has all nodes.
  bool global = false;
  Precision precision;

  bool operator==(const CaseRun&) const = default;
};

/// A function of the caller's, which the formulas of a case in `double` name as they do a
/// parameter. Its derivatives are central differences, which reach up to 1/1000 of its extent
/// beyond the domain.
struct CaseFunction {
  /// Each is a coordinate, `t` or `u`; or `points`, which stands for all the coordinates.
  std::vector<std::string> arguments;
  /// From a row per point and a column per argument. It is called by one thread at a time.
  std::function<Vector<double>(const Matrix<double>&)> values;
};

using CaseFunctions = std::map<std::string, CaseFunction>;

/// A problem and the runs to make on it, from the text of a case file. Cheap to copy.
///
/// Reading finds what can be found without solving. It throws `InvalidInput`, with the file, line
/// and column and a caret under the fault, and warns of an exact solution that is none.
class Case {
 public:
  /// Each of the `settings` is `KEY=VALUE`, and overrides the file.
  static Case read(const std::filesystem::path& path, const std::vector<std::string>& settings = {},
                   const CaseFunctions& functions = {});
  /// The same from a file's `bytes`. Its `path` is for messages, and to find a table of nodes.
  static Case parse(const std::string& bytes, const std::filesystem::path& path = "case.toml",
                    const std::vector<std::string>& settings = {},
                    const CaseFunctions& functions = {});

  /// As they were read.
  [[nodiscard]] const std::string& bytes() const;
  /// Empty if it has none.
  [[nodiscard]] const std::string& title() const;
  /// The kind of problem and the methods, in one line.
  [[nodiscard]] std::string summary() const;
  [[nodiscard]] const std::vector<std::string>& coordinates() const;
  [[nodiscard]] const std::vector<CaseRun>& runs() const;

  [[nodiscard]] const detail::CaseData& data() const { return *data_; }

 private:
  explicit Case(std::shared_ptr<const detail::CaseData> data) : data_(std::move(data)) {}

  std::shared_ptr<const detail::CaseData> data_;
};

}  // namespace radialis
