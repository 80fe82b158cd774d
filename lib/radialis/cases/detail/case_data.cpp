#include "radialis/cases/detail/case_data.hpp"

#include "radialis/cases/case_geometry.hpp"
#include "radialis/cases/detail/case_keys.hpp"
#include "radialis/cases/detail/formula_node.hpp"
#include "radialis/cases/detail/sweep.hpp"
#include "radialis/cases/detail/tokens.hpp"
#include "radialis/io/detail/text_encoding.hpp"
#include "radialis/io/text.hpp"

namespace radialis::detail {
namespace {

void warn_of_rounding(const CaseEntry& entry) {
  if (entry.is_rounded) {
    warn(entry.value.start.describe(fmt::format(
        "TOML rounds this number to {}. To keep all of it, put it in quotes", entry.value.text)));
  }
  std::ranges::for_each(entry.items, warn_of_rounding);
}

/// Fills in a case whose table and domain are read.
class CaseReader {
 public:
  explicit CaseReader(CaseData& data) : data_(data), scope_(data.table, data.variables) {}

  void read(const std::filesystem::path& folder, const CaseFunctions& functions) {
    for (const auto& [name, function] : functions) {
      const Box<double> box = domain_of<double>(data_).bounding_box();
      scope_.define(name, function, box.upper - box.lower);
    }
    if (const CaseEntry* title = find("title")) data_.title = printable(title->text().text);
    data_.exact = field("exact", "the exact solution");
    data_.manufactured = flag("manufactured", false);
    if (data_.manufactured && !data_.exact) {
      data_.spot_of("manufactured").refuse("a manufactured solution needs the key exact");
    }
    const auto made = data_.manufactured ? data_.exact : std::nullopt;
    data_.equation = data_.spot_of("equation").blamed_for([&] {
      return read_equation(*find("equation"), scope_, made);
    });
    require_keys_to_apply(data_.table, data_.equation);
    read_conditions(made);
    read_solutions();
    read_options();
    read_probes();
    data_.runs = read_runs(data_, scope_, folder);
    data_.uses_end_time = scope_.used().contains("end_time");
    data_.derivatives = scope_.derivatives();
    data_.variables = scope_.variables();
    scope_.check_unused(data_.shape.parameters);
    if (std::ranges::any_of(data_.runs,
                            [](const CaseRun& run) { return run.precision != Precision(); })) {
      warn_of_rounding(data_.table);
    }
  }

 private:
  [[nodiscard]] const CaseEntry* find(std::string_view key) const { return data_.table.find(key); }

  [[nodiscard]] bool flag(std::string_view key, bool otherwise) const {
    return find(key) ? find(key)->flag() : otherwise;
  }

  std::optional<StatedFormula> field(std::string_view key, const std::string& role) {
    if (!find(key)) return std::nullopt;
    return data_.spot_of(key).blamed_for([&] { return scope_.field(*find(key), role); });
  }

  std::optional<StatedFormula> constant(std::string_view key) {
    if (!find(key)) return std::nullopt;
    return data_.spot_of(key).blamed_for([&] { return scope_.constant(*find(key)); });
  }

  void read_conditions(const std::optional<StatedFormula>& made) {
    if (!find("boundary")) return;
    if (data_.shape.is_sphere()) find("boundary")->key_spot.refuse("the sphere has no boundary");
    if (data_.equation.space_order == 0) {
      warn(
          find("boundary")
              ->key_spot.describe(
                  "the conditions have no effect, since the equation has no derivatives in space"));
    }
    std::vector<std::string> labels = data_.shape.all_labels();
    labels.emplace_back("all");
    for (const CaseEntry& entry : find("boundary")->table()) {
      if (std::ranges::count(labels, entry.key) == 0) {
        entry.key_spot.refuse("the domain has no label {}{}{}", quoted_excerpt(entry.key),
                              find("periodic") ? ", and a periodic axis has no faces" : "",
                              suggestion(entry.key, labels));
      }
      data_.conditions[entry.key] = entry.value.start.blamed_for(
          [&] { return read_condition(entry, scope_, data_.equation, made); });
    }
  }

  /// That of the `key`, or else so many derivatives of the exact solution in time, at the start.
  std::optional<StatedFormula> start_value(std::string_view key, const std::string& role,
                                           int order) {
    std::optional<StatedFormula> value = field(key, role);
    if (!value && data_.exact) {
      value = {order == 0 ? data_.exact->formula : data_.exact->formula.derivative("t"),
               data_.exact->spot, order == 0 ? data_.exact->role : "the exact solution's rate"};
    }
    if (!value && order < data_.equation.time_order) {
      data_.spot_of("equation").refuse("{} is missing: add {} = \"...\", or give exact", role, key);
    }
    return value;
  }

  void read_solutions() {
    data_.initial = start_value("initial", "the initial value", 0);
    if (data_.equation.time_order == 2) {
      data_.initial_rate = start_value("initial_rate", "the initial rate", 1);
    }
    if (find("final") && find("exact")) {
      find("final")->key_spot.refuse("give exact or final, not both");
    }
    data_.expected = find("final") ? field("final", "the final solution") : data_.exact;
    for (const char* key : {"exact", "initial"}) {
      if (!find(key)) continue;
      const Syntax syntax = find(key)->formula();
      scope_.object(syntax, scope_.scalar(syntax), [&](const std::string& variable) {
        return objection_to_time(data_.equation, variable);
      });
    }
    if (data_.equation.time_order == 0 && data_.is_linear() && find("initial")) {
      warn(find("initial")->key_spot.describe(
          "initial has no effect, since the problem is steady and linear"));
    }
  }

  void read_options() {
    data_.end_time = constant("end_time");
    if (data_.equation.time_order > 0 && !data_.end_time) {
      data_.spot_of("equation").refuse("a problem in time needs the key end_time");
    }
    data_.tolerance = constant("tolerance");
    data_.mean = constant("mean");
    data_.shift = constant("shift");
    data_.limiter = flag("limiter", false);
    data_.conserve = flag("conserve", false);
    data_.adapt = flag("adapt", false);
    if (data_.adapt && data_.shape.is_sphere()) {
      data_.spot_of("adapt").refuse("nodes cannot adapt on the sphere");
    }
    data_.estimate = flag("estimate", true);
    if (data_.tolerance && !data_.estimate) {
      data_.spot_of("estimate").refuse("a tolerance needs the estimate");
    }
    if (data_.mean && !data_.has_free_constant()) {
      data_.spot_of("mean").refuse("a mean cannot be chosen, since the problem has a term in u");
    }
    if (const CaseEntry* count = find("eigenvalues")) {
      constexpr int kMostEigenvalues = 1000;
      data_.eigenvalues = whole_number(*count, scope_, 1, kMostEigenvalues);
    }
  }

  void read_probes() {
    if (!find("probes")) return;
    const Syntax all = find("probes")->formula();
    const Tensor points = scope_.constants(all);
    const std::size_t d = data_.shape.dimension;
    // One point may stand without a list around it, and on a line a point without brackets.
    if ((points.shape.empty() ? 1 : points.shape.back()) != d &&
        (d > 1 || points.shape.size() > 1)) {
      all.spot.refuse("probes takes a list of points, each with {} coordinates", d);
    }
    const std::size_t count = points.entries.size() / d;
    for (std::size_t k = 0; k < count; ++k) {
      const auto first = points.entries.begin() + k * d;
      const bool own_spot = all.kind == Syntax::Kind::kList && all.parts.size() == count;
      data_.probes.emplace_back(std::vector(first, first + d),
                                own_spot ? all.parts[k].spot : all.spot);
    }
  }

  CaseData& data_;
  CaseScope scope_;
};

/// Without spaces, and with the keys of a table in order.
std::string plain_spelling(const CaseEntry& entry) {
  std::vector<std::string> items;
  items.reserve(entry.items.size());
  for (const CaseEntry& item : entry.items) items.push_back(plain_spelling(item));
  if (entry.kind == CaseEntry::Kind::kTable) std::ranges::sort(items);
  std::string text = entry.key + "=";
  if (entry.items.empty()) {
    for (const Token& token : tokens_of(entry.value)) text += token.text;
  }
  for (const std::string& item : items) text += item;
  return text + ";";
}

}  // namespace

Spot CaseData::spot_of(std::string_view key) const {
  const CaseEntry* entry = table.find(key);
  return entry ? entry->value.start : table.key_spot;
}

const CaseCondition* CaseData::condition_on(const std::string& label) const {
  auto found = conditions.find(label);
  if (found == conditions.end()) found = conditions.find("all");
  return found == conditions.end() ? nullptr : &found->second;
}

bool CaseData::is_linear() const {
  return equation.is_linear &&
         std::ranges::all_of(conditions, [](const auto& entry) { return entry.second.is_linear; });
}

bool CaseData::has_free_constant() const {
  const auto anchors = [&](const std::string& label) {
    const CaseCondition* condition = condition_on(label);
    return condition && condition->residual.formula.depends_on("u");
  };
  return equation.time_order == 0 && !equation.rate.depends_on("u") &&
         std::ranges::none_of(shape.all_labels(), anchors);
}

bool CaseData::grades_nodes() const {
  return tolerance && equation.time_order == 0 && !equation.has_eigenvalue && is_linear() &&
         shape.dimension <= 3 && !shape.is_sphere();
}

std::string CaseData::identity() const {
  std::string text;
  for (const char* key : {"equation", "domain", "periodic", "boundary", "parameters", "initial",
                          "initial_rate", "exact"}) {
    if (const CaseEntry* entry = table.find(key)) text += plain_spelling(*entry);
  }
  if (uses_end_time) text += plain_spelling(*table.find("end_time"));
  return text + (manufactured ? "manufactured" : "");
}

CaseData read_case(const std::string& bytes, const std::filesystem::path& path,
                   const std::vector<std::string>& settings, const CaseFunctions& functions) {
  require(bytes.size() <= kMostCaseBytes, "{} is no case: a case file may have {} bytes",
          printable(path.string()), kMostCaseBytes);
  CaseEntry table = read_entries(bytes, path.string());
  for (const std::string& setting : settings) apply_setting(table, setting, listed_keys());
  require_known_keys(table);
  CaseShape shape = read_shape(table);
  const CaseVariables variables(shape.dimension, shape.is_sphere());
  CaseData data{bytes, std::move(table), std::move(shape), variables};
  data.table.key_spot.blamed_for([&] { CaseReader(data).read(path.parent_path(), functions); });
  return data;
}

}  // namespace radialis::detail
