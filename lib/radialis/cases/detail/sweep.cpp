#include "radialis/cases/detail/sweep.hpp"

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/cases/detail/case_methods.hpp"
#include "radialis/cases/detail/formula_node.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/io/text.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/pde/collocation.hpp"

namespace radialis::detail {
namespace {

constexpr int kMostCaseNodes = 50'000'000;
constexpr int kMostCaseSteps = 100'000'000;
constexpr int kMostCaseDegree = 40;
constexpr int kDefaultSteps = 100;

using RunChange = std::function<void(CaseRun&)>;

class Sweep {
 public:
  Sweep(const CaseData& data, CaseScope& scope, std::filesystem::path folder)
      : data_(data), scope_(scope), folder_(std::move(folder)) {}

  std::vector<CaseRun> runs() {
    CaseRun plain{.method = default_method(data_)};
    if (data_.equation.time_order > 0) plain.steps = kDefaultSteps;
    if (!data_.table.find("method")) require_method(data_, plain.method);
    runs_ = {plain};
    vary_sizes();
    vary("seed", [&](const CaseEntry& item) -> RunChange {
      return [seed = whole_number(item, scope_, 0, INT_MAX)](CaseRun& run) { run.seed = seed; };
    });
    vary("layout", [&](const CaseEntry& item) { return layout(item); });
    vary("neighbours", [&](const CaseEntry& item) -> RunChange {
      if (item.value.text == "global") return [](CaseRun& run) { run.global = true; };
      return
          [n = whole_number(item, scope_, 1, kMostCaseNodes)](CaseRun& run) { run.neighbours = n; };
    });
    vary("degree", [&](const CaseEntry& item) -> RunChange {
      return
          [p = whole_number(item, scope_, -1, kMostCaseDegree)](CaseRun& run) { run.degree = p; };
    });
    vary("kernel", [](const CaseEntry& item) -> RunChange {
      return [k = KernelSpec::parse(item.text().text).text()](CaseRun& run) { run.kernel = k; };
    });
    vary("method", [&](const CaseEntry& item) -> RunChange {
      require_method(data_, item.text().text);
      return [name = item.value.text](CaseRun& run) { run.method = name; };
    });
    vary("precision", [](const CaseEntry& item) -> RunChange {
      return [p = Precision::parse(item.value.text)](CaseRun& run) { run.precision = p; };
    });
    for (const CaseRun& run : runs_) check(run);
    for (const char* key : {"layout", "seed"}) {
      if (data_.table.find(key) && !runs_[0].table.empty() && !runs_.back().table.empty()) {
        data_.spot_of(key).refuse("nodes from a table have no {}", key);
      }
    }
    return runs_;
  }

 private:
  template <std::invocable<const CaseEntry&> Read>
  std::vector<RunChange> changes(std::string_view key, Read read) {
    std::vector<RunChange> found;
    if (const CaseEntry* entry = data_.table.find(key)) {
      for (const CaseEntry& item : entry->one_or_more()) {
        found.push_back(item.value.start.blamed_for([&] { return read(item); }));
      }
    }
    return found;
  }

  void multiply(std::string_view key, const std::vector<RunChange>& changes) {
    if (changes.empty()) return;
    if (runs_.size() * changes.size() > kMostCaseRuns) {
      data_.spot_of(key).refuse("a sweep may have {} runs, and with this list it has {} or more",
                                kMostCaseRuns, runs_.size() * changes.size());
    }
    std::vector<CaseRun> product;
    for (const RunChange& change : changes) {
      for (const CaseRun& run : runs_) change(product.emplace_back(run));
    }
    runs_ = std::move(product);
  }

  template <std::invocable<const CaseEntry&> Read>
  void vary(std::string_view key, Read read) {
    multiply(key, changes(key, read));
  }

  void vary_sizes() {
    std::vector<RunChange> nodes =
        changes("nodes", [&](const CaseEntry& item) { return size(item); });
    const std::vector<RunChange> steps = changes("steps", [&](const CaseEntry& item) -> RunChange {
      return [n = whole_number(item, scope_, 1, kMostCaseSteps)](CaseRun& run) { run.steps = n; };
    });
    if (nodes.size() <= 1 || steps.size() <= 1) {
      multiply("nodes", nodes);
      return multiply("steps", steps);
    }
    if (nodes.size() != steps.size()) {
      data_.spot_of("steps").refuse("nodes and steps go in pairs, but there are {} and {}",
                                    nodes.size(), steps.size());
    }
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      nodes[k] = [first = nodes[k], second = steps[k]](CaseRun& run) {
        first(run);
        second(run);
      };
    }
    multiply("nodes", nodes);
  }

  /// A text is the name of a table, unless it is a formula of the parameters.
  RunChange size(const CaseEntry& item) {
    if (item.kind == CaseEntry::Kind::kText) {
      try {
        scope_.constant(item);
      } catch (const PlacedFault&) {
        if (item.value.text.find_first_of("^*") != std::string::npos || item.value.text.empty())
          throw;
        require(!data_.tolerance && !data_.adapt, "nodes from a table cannot adapt: give a count");
        // The dot keeps "-" from meaning standard input.
        const std::filesystem::path folder =
            folder_.empty() && item.value.text == "-" ? "." : folder_;
        return [path = folder / item.value.text](CaseRun& run) { run.table = path; };
      }
    }
    return [n = whole_number(item, scope_, 3, kMostCaseNodes)](CaseRun& run) { run.nodes = n; };
  }

  [[nodiscard]] RunChange layout(const CaseEntry& item) const {
    const std::string& name = item.text().text;
    std::vector<std::string> names;
    names.reserve(kLayouts.size() + 1);
    for (const Layout known : kLayouts) names.push_back(layout_name(known));
    names.emplace_back(kLattice);
    for (const Layout round : {Layout::kFibonacci, Layout::kIcosahedral}) {
      require(name != layout_name(round) || data_.shape.is_sphere(),
              "the layout {} is for the sphere alone", name);
      if (data_.shape.is_sphere()) names.push_back(layout_name(round));
    }
    require(std::ranges::count(names, name) > 0, "unknown layout {}{}", quoted_excerpt(name),
            suggestion(name, names));
    require(name != kLattice ||
                (data_.shape.kind == CaseShape::Kind::kBox && data_.shape.periodic.empty()),
            "a lattice needs a box without periodic axes: try grid");
    require(name == "fill" || !data_.tolerance || data_.shape.is_sphere(),
            "nodes that adapt to a tolerance have the layout fill");
    return [name](CaseRun& run) { run.layout = name; };
  }

  /// What a later run of a sweep would be refused for.
  void check(const CaseRun& run) const {
    const int d = data_.shape.intrinsic_dimension();
    const bool advects = run.method == kThesisScheme && !data_.equation.transport->diffuses();
    const bool dense = !advects && (run.method == kThesisScheme || run.method == kStatedScheme ||
                                    (!run.steps && !is_local(parse_method(run.method))));
    if (run.global && !advects && !dense) {
      data_.spot_of("neighbours").refuse("the method {} has no global form", run.method);
    }
    if (run.degree && !dense && !advects) {
      const int least = std::max(1, data_.equation.space_order);
      if (*run.degree < least) {
        data_.spot_of("degree").refuse("the method {} needs a degree of at least {} here",
                                       run.method, least);
      }
    }
    const std::optional<int> degree = run.degree ? run.degree : default_degree(data_, run.method);
    if (degree && run.nodes) {
      data_.spot_of(run.degree ? "degree" : "nodes").blamed_for([&] {
        require_enough_nodes(*run.nodes, d, *degree, "nodes");
      });
    }
    if (!run.neighbours || dense) return;
    data_.spot_of("neighbours").blamed_for([&] {
      if (degree) require_enough_nodes(*run.neighbours, d, *degree, "neighbours");
      require(*run.neighbours <= run.nodes.value_or(*run.neighbours),
              "there are more neighbours than nodes");
    });
  }

  const CaseData& data_;
  CaseScope& scope_;
  std::filesystem::path folder_;
  std::vector<CaseRun> runs_;
};

}  // namespace

int whole_number(const CaseEntry& entry, CaseScope& scope, int least, int most) {
  std::optional<Rational> value;
  if (entry.kind == CaseEntry::Kind::kNumber || entry.kind == CaseEntry::Kind::kText) {
    value = number_of(scope.constant(entry).formula);
  }
  if (!value || !is_integer(*value) || *value < least || *value > most) {
    entry.value.start.refuse("{} takes a whole number from {} to {}", entry.key, least, most);
  }
  return value->convert_to<int>();
}

std::vector<CaseRun> read_runs(const CaseData& data, CaseScope& scope,
                               const std::filesystem::path& folder) {
  return Sweep(data, scope, folder).runs();
}

}  // namespace radialis::detail
