// Any text, as a formula and as a case file, is read or refused with `InvalidInput`. A formula that
// is read prints to a text that reads back to it, and can be differentiated and evaluated.

#include <cstdint>
#include <cstdlib>

#include "radialis/cases/compiled_formulas.hpp"
#include "radialis/cases/detail/case_data.hpp"

namespace {

using namespace radialis;

void evaluate_somewhere(const Formula& f) {
  const std::set<std::string> names = f.variables();
  CompiledFormulas<double> compiled({f, f.derivative("x")}, {names.begin(), names.end()});
  std::ranges::fill(compiled.inputs(), 0.7);
  compiled.run();
}

void try_formula(const std::string& text) {
  Formula f;
  std::string printed;
  try {
    f = Formula::parse(text);
    evaluate_somewhere(f);
    printed = f.text();
  } catch (const InvalidInput&) {
    return;
  }
  try {
    if (Formula::parse(printed) != f) std::abort();
  } catch (const InvalidInput& error) {
    // Written out, it may exceed the limits on a text.
    if (std::string_view(error.what()).find("a formula may") == std::string_view::npos)
      std::abort();
  }
}

void try_case(const std::string& text) {
  // What follows a last line that starts with '!' is a setting.
  const std::size_t mark = text.rfind("\n!");
  std::vector<std::string> settings;
  if (mark != std::string::npos) settings.push_back(text.substr(mark + 2));
  try {
    const detail::CaseData data = detail::read_case(text.substr(0, mark), "case.toml", settings);
    if (data.runs.empty() || data.runs.size() > kMostCaseRuns || data.identity().empty())
      std::abort();
    evaluate_somewhere(data.equation.rate);
  } catch (const InvalidInput&) {
    return;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(reinterpret_cast<const char*>(data), size);
  HeldWarnings warnings;
  try_formula(text);
  // The files of the corpus have their formulas in quotes.
  if (const std::size_t quote = text.rfind("= \""); quote != std::string::npos) {
    try_formula(text.substr(quote + 3, text.find('"', quote + 3) - quote - 3));
  }
  try_case(text);
  warnings.discard();
  return 0;
}
