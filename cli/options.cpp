#include "cli/options.hpp"

#include <fmt/ranges.h>

#include "radialis/io/files.hpp"
#include "radialis/io/table_file.hpp"
#include "radialis/io/text.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/precision.hpp"

namespace radialis::cli {
namespace {

namespace fs = std::filesystem;

void require_writable(const std::string& path, const std::vector<std::string>& inputs) {
  std::error_code absent;
  // A pipe or a device can be opened only once.
  if (fs::is_other(path, absent)) return;
  for (const std::string& input : inputs) {
    require(!fs::equivalent(path, input, absent), "{} is an input: write to another file", path);
  }
  const AtomicFile trial(path);
}

TableFormat shared_format(const TableOptions& options) {
  TableFormat format{.encoding = options.encoding};
  if (!options.decimal.empty()) {
    const bool comma = choice_of("--decimal", options.decimal, {"point", "comma"}) == 1;
    format.decimal = comma ? DecimalMark::kComma : DecimalMark::kPoint;
  }
  return format;
}

}  // namespace

int choice_of(const std::string& option, const std::string& text,
              const std::vector<std::string>& choices) {
  for (int k = 0; k < std::ssize(choices); ++k) {
    if (same_but_for_case(text, choices[k])) return k;
  }
  throw InvalidInput(fmt::format("{} cannot be {}: use one of {}", option, quoted_excerpt(text),
                                 fmt::join(choices, ", ")));
}

void OutputOptions::add_to(CommandLine& line, const std::string& formats) {
  line.option("--out", out, "Write to this " + formats + " file (default: CSV on standard output)");
  line.option("--plot", plot, "Draw into this .png, .svg or .pdf file");
  line.option("--precision", precision,
              "double, quad, a number of decimal digits, or auto: as many as make the printed "
              "digits settle");
  line.option("--digits", digits, "Significant digits to print (default: all; with auto, 15)");
  line.threads_option();
}

std::string OutputOptions::format() const {
  const std::string extension = fs::path(out).extension();
  if (extension.empty()) return ".csv";
  const std::vector<std::string> formats{".csv", ".vtu", ".mtx"};
  return formats[choice_of("the extension of --out", extension, formats)];
}

std::optional<int> OutputOptions::rounding() const {
  if (digits.empty()) return std::nullopt;
  constexpr int kMost = Precision::kMaxDigits / kWorkingPerPrintedDigit;
  const int count = parse_integer(digits, "--digits");
  require(count >= 1 && count <= kMost, "--digits must be from 1 to {}, not {}", kMost, count);
  return count;
}

void OutputOptions::check(const std::vector<std::string>& inputs) const {
  const std::optional<int> printed = rounding();
  if (precision != "auto") {
    // A `double` needs two digits more than it holds to be read back exactly.
    const int held = Precision::parse(precision).digits + 2;
    require(printed.value_or(0) <= held,
            "--precision {} has no {} digits to print: raise it, or use --precision auto",
            precision, digits);
  }
  static_cast<void>(format());
  if (to_file()) require_writable(out, inputs);
  if (plot.empty()) return;
  const std::string extension = fs::path(plot).extension();
  require(extension == ".png" || extension == ".svg" || extension == ".pdf",
          "--plot needs a file that ends in .png, .svg or .pdf, not {}", plot);
  require_writable(plot, inputs);
}

void TableOptions::add_to(CommandLine& line, const std::string& name, const std::string& help) {
  line.option(name, file, help + "; - for standard input");
  line.option("--coordinates", coordinates, "Columns of the coordinates, by name or from 1");
  line.option("--missing", missing,
              "Numbers that mark a missing value in " + name + ", such as -9999");
  line.option("--separator", separator,
              "comma, semicolon, tab, space or bar (default: as " + name + " shows)");
  line.option("--decimal", decimal,
              "point or comma: the mark in 1,234 where a file leaves it open");
  line.option("--encoding", encoding, "Of files that are not Unicode (default: windows-1252)");
  line.option("--skip", skip, "Lines to pass over at the top of " + name);
  line.option("--header", header, "yes or no: whether the first row after those holds names");
}

TextTable TableOptions::read() const {
  require(!file.empty(), "name the file of the nodes, or - for standard input. See --help");
  require(skip >= 0, "--skip cannot be {}", skip);
  TableFormat format = shared_format(*this);
  format.skip = skip;
  if (!header.empty()) format.header = choice_of("--header", header, {"no", "yes"}) == 1;
  constexpr std::string_view kSeparators = ",;\t |";
  if (separator.size() == 1 && kSeparators.find(separator[0]) != std::string_view::npos) {
    format.separator = separator[0];
  } else if (!separator.empty()) {
    format.separator = kSeparators[choice_of("--separator", separator,
                                             {"comma", "semicolon", "tab", "space", "bar"})];
  }
  return read_table(file, format);
}

TextTable TableOptions::read_other(const std::string& path,
                                   std::optional<DateOrder> date_order) const {
  require(path != "-" || file != "-", "only one of the two tables can come from standard input");
  TableFormat format = shared_format(*this);
  format.date_order = date_order;
  return read_table(path, format);
}

void MethodOptions::add_to(CommandLine& line) {
  line.option("--kernel", kernel,
              "Such as wendland:d=3,k=1,scale=0.4; `radialis kernel` lists them");
  line.option("--degree", degree_text,
              "Of the polynomials; -1 for none (default: the least that the kernel needs)");
  line.option("--neighbours,--neighbors", neighbours_text, "Nodes per stencil (default: global)");
  line.option("--stencils", stencils,
              "surrounding: the nearest nodes, unless they lie along a line or far to one side; "
              "nearest: always those");
}

std::optional<int> MethodOptions::degree() const {
  if (degree_text.empty()) return std::nullopt;
  const int value = parse_integer(degree_text, "--degree");
  require(value >= -1 && value <= kMostDegree, "--degree must be from -1 (none) to {}, not {}",
          kMostDegree, value);
  return value;
}

std::optional<int> MethodOptions::neighbours() const {
  if (neighbours_text.empty() || neighbours_text == "global") return std::nullopt;
  const int value = parse_integer(neighbours_text, "--neighbours");
  require(value >= 1, "--neighbours must be at least 1, or global, not {}", value);
  return value;
}

StencilChoice MethodOptions::stencil_choice() const {
  return choice_of("--stencils", stencils, {"surrounding", "nearest"}) == 0
             ? StencilChoice::kSurrounding
             : StencilChoice::kNearest;
}

void MethodOptions::check() const {
  static_cast<void>(stencil_choice());
  KernelSpec::parse(kernel);
  static_cast<void>(degree());
  static_cast<void>(neighbours());
}

void MethodOptions::warn_if_unscaled() const {
  const KernelSpec spec = KernelSpec::parse(kernel);
  if (spec.scale || !spec.needs_scale()) return;
  warn(
      fmt::format("the kernel {} has no scale, so it gets 1 in the units of the nodes. To set "
                  "one, add {}scale=S",
                  spec.text(), spec.parameters.empty() ? ':' : ','));
}

}  // namespace radialis::cli
