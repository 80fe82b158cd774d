#include "radialis/cases/detail/scope.hpp"

#include <fmt/ranges.h>

#include "radialis/cases/detail/foreign_function.hpp"
#include "radialis/cases/detail/formula_field.hpp"
#include "radialis/cases/detail/formula_node.hpp"
#include "radialis/cases/detail/tokens.hpp"
#include "radialis/io/text.hpp"

namespace radialis::detail {
namespace {

/// Formulas may use them as they use parameters.
constexpr std::array kNamedKeys{"exact", "initial", "end_time"};

bool is_key(const std::string& name) {
  return std::ranges::count(kNamedKeys, name) > 0;
}

int nesting_of(const Syntax& syntax) {
  int deepest = 0;
  for (const Syntax& part : syntax.parts) deepest = std::max(deepest, nesting_of(part));
  return deepest + 1;
}

}  // namespace

CaseScope::CaseScope(const CaseEntry& table, CaseVariables variables)
    : variables_(std::move(variables)),
      vocabulary_{[this](const Syntax& name) { return value_of(name); }, variables_.coordinates,
                  [this](const Formula& f, const std::string& x, const Spot& spot) {
                    return differentiated(f, x, spot);
                  },
                  [this](const std::vector<Formula>& v, const Spot& spot) {
                    for (std::size_t k = 0; k < v.size(); ++k) {
                      note_derivative(v[k], variables_.coordinates[k], spot);
                    }
                    return variables_.divergence(v);
                  }} {
  for (const char* key : kNamedKeys) {
    if (const CaseEntry* entry = table.find(key)) definitions_[key] = entry;
  }
  const CaseEntry* parameters = table.find("parameters");
  if (!parameters) return;
  for (const CaseEntry& entry : parameters->table()) {
    const std::string name = plain_name(entry.key);
    if (name.empty() || name == "and" || name == "or") {
      entry.key_spot.refuse("a parameter's name has letters, digits and '_', and a letter first");
    }
    const bool taken = name == "pi" || name == "t" || name == "u_n" || variables_.axis_of(name) ||
                       variables_.orders_of(name);
    if (taken || !definitions_.emplace(name, &entry).second) {
      entry.key_spot.refuse("{} has a meaning already: give the parameter another name", name);
    }
  }
}

void CaseScope::define(const std::string& name, const CaseFunction& function,
                       const Vector<double>& extents) {
  require(!definitions_.contains(name) && !built_in(name),
          "{} has a meaning already: give the function another name", name);
  std::vector<std::string> arguments;
  for (const std::string& given : function.arguments) {
    const auto names = given == "points" ? variables_.coordinates : std::vector{given};
    arguments.insert(arguments.end(), names.begin(), names.end());
  }
  require(!arguments.empty(), "{} needs an argument", name);
  std::vector<double> spans;
  std::vector<Formula> operands;
  for (const std::string& argument : arguments) {
    const std::optional<int> axis = variables_.axis_of(argument);
    const bool angle = variables_.on_sphere && (argument == "lon" || argument == "lat");
    require(axis || angle || argument == "t" || argument == "u",
            "{} takes the argument {}, which is none of {}, t and u", name, argument,
            fmt::join(variables_.coordinates, ", "));
    operands.push_back(built_in(argument)->entries[0]);
    spans.push_back(axis ? extents[*axis] : 0);
    if (argument == "t" && definitions_.contains("end_time")) {
      spans.back() = constant_value<double>(constant(*definitions_.at("end_time")));
    }
  }
  functions_[name] = called(name, std::make_shared<const ForeignFunction>(function.values, spans),
                            std::move(operands));
}

std::set<std::string> CaseScope::used() const {
  std::set<std::string> names;
  for (const auto& [name, entry] : definitions_) {
    if (values_.contains(entry)) names.insert(name);
  }
  return names;
}

void CaseScope::check_unused(const std::set<std::string>& used_elsewhere) {
  const std::set<std::string> needed = used();
  for (const auto& [name, entry] : definitions_) defined(*entry, entry->key_spot);
  for (const auto& [name, entry] : definitions_) {
    if (needed.contains(name) || used_elsewhere.contains(name) || is_key(name)) continue;
    warn(entry->key_spot.describe(fmt::format(
        "nothing uses the parameter {}. If it is meant as a key, it must stand above all tables",
        name)));
  }
}

Tensor CaseScope::defined(const CaseEntry& entry, const Spot& use) {
  if (const auto found = values_.find(&entry); found != values_.end()) return found->second;
  if (const auto first = std::ranges::find(pending_, entry.key); first != pending_.end()) {
    use.refuse("the parameters form a cycle: {} -> {}", fmt::join(first, pending_.end(), " -> "),
               entry.key);
  }
  const Syntax syntax = entry.formula();
  const int nesting = nesting_of(syntax);
  if (nesting_ + nesting > 4 * kMostFormulaNesting) {
    use.refuse("with the parameters that they use, formulas may nest {} levels deep",
               4 * kMostFormulaNesting);
  }
  pending_.push_back(entry.key);
  nesting_ += nesting;
  const auto leave = [&] {
    nesting_ -= nesting;
    pending_.pop_back();
  };
  try {
    values_[&entry] = expanded(syntax, vocabulary_);
  } catch (const PlacedFault&) {
    leave();
    throw;
  }
  leave();
  for (Formula& f : values_[&entry].entries) {
    if (entry.key == "initial") f = f.with("t", 0);
    if (!is_key(entry.key))
      variables_.parameters.push_back({f, entry.value.start, "the parameter " + entry.key});
  }
  return values_[&entry];
}

std::optional<Tensor> CaseScope::built_in(const std::string& name) {
  const auto variable = [](const std::string& own) { return Tensor{{Formula::variable(own)}}; };
  if (functions_.contains(name)) return Tensor{{functions_.at(name)}};
  if (name == "pi") return Tensor{{applied(Operation::kPi, {})}};
  if (name == "e") return Tensor{{applied(Operation::kExp, {1})}};
  if (name == "t" || name == "u" || name == "u_n" || name == "lambda") return variable(name);
  if (const auto axis = variables_.axis_of(name)) return variable(variables_.coordinates[*axis]);
  if (variables_.on_sphere && (name == "lon" || name == "lat")) {
    return Tensor{{Formula::parse(name == "lon" ? "atan2(y, x)" : "atan2(z, sqrt(x^2 + y^2))")}};
  }
  if (name.starts_with("n_")) {
    if (const auto axis = variables_.axis_of(name.substr(2))) {
      return variable(variables_.normals[*axis]);
    }
  }
  if (name != "n" || variables_.dimension() == 0) return std::nullopt;
  Tensor normal{{}, {variables_.normals.size()}};
  for (const std::string& part : variables_.normals)
    normal.entries.push_back(Formula::variable(part));
  return normal;
}

Tensor CaseScope::value_of(const Syntax& name) {
  const auto known = [&](const std::string& text) -> std::optional<Tensor> {
    const auto found = definitions_.find(text);
    return found == definitions_.end() ? built_in(text) : defined(*found->second, name.spot);
  };
  if (std::optional<Tensor> value = known(name.text)) return *value;
  const std::size_t mark = name.text.rfind('_');
  const auto orders = variables_.orders_in(name.text.substr(mark + 1));
  if (mark == std::string::npos || !orders) refuse_unknown(name);
  std::optional<Tensor> value = known(name.text.substr(0, mark));
  if (!value) refuse_unknown(name);
  // Only on the sphere does their order count. Elsewhere `f_xy` and `f_yx` must be one formula.
  const std::vector<std::string> steps = variables_.on_sphere
                                             ? variables_.steps_in(name.text.substr(mark + 1))
                                             : variables_.steps_of(*orders);
  for (Formula& entry : value->entries) {
    for (const std::string& step : steps) entry = differentiated(entry, step, name.spot);
  }
  // On paper, such a name is more often that of a component.
  if (std::ranges::all_of(value->entries, [](const Formula& f) { return f == 0; })) {
    const std::string owner = name.text.substr(0, mark);
    const std::string fault = fmt::format(
        "{} is not defined, and as a derivative of {} it would be 0. Define it, or use diff",
        name.text, owner);
    // A formula may vanish for one choice of its parameters only.
    const auto found = definitions_.find(owner);
    if (found == definitions_.end() || found->second->kind != CaseEntry::Kind::kText)
      name.spot.refuse("{}", fault);
    warn(name.spot.describe(fault));
  }
  return *value;
}

void CaseScope::note_derivative(const Formula& f, const std::string& along, const Spot& spot) {
  const auto same = [&](const TakenDerivative& other) {
    return other.of == f && other.along == along;
  };
  if (!f->operands.empty() && std::ranges::none_of(derivatives_, same))
    derivatives_.push_back({f, along, spot});
}

Formula CaseScope::differentiated(const Formula& f, const std::string& along, const Spot& spot) {
  note_derivative(f, along, spot);
  return variables_.derivative(f, along);
}

void CaseScope::refuse_unknown(const Syntax& name) const {
  constexpr int kAnyDimension = 99;
  const CaseVariables any(kAnyDimension);
  if (any.axis_of(name.text) || any.orders_of(name.text)) {
    if (variables_.dimension() == 0) name.spot.refuse("the domain cannot depend on {}", name.text);
    name.spot.refuse("{} needs an axis that the domain lacks: its coordinates are {}", name.text,
                     fmt::join(variables_.coordinates, ", "));
  }
  std::vector<std::string> names;
  names.reserve(definitions_.size());
  for (const auto& definition : definitions_) names.push_back(definition.first);
  names.insert(names.end(), variables_.coordinates.begin(), variables_.coordinates.end());
  names.insert(names.end(), {"t", "pi", "u", "u_t", "u_tt", "u_n", "lambda"});
  for (int axis = 0; axis < variables_.dimension(); ++axis) {
    names.insert(names.end(), {variables_.name_along({axis}), variables_.name_along({axis, axis})});
  }
  if (variables_.on_sphere && (name.text == "u_lon" || name.text == "u_lat")) {
    name.spot.refuse("write {} as {}", name.text,
                     name.text == "u_lon" ? "x*u_y - y*u_x" : "u_z/cos(lat)");
  }
  if (name.text == "Δu" || name.text == "Δ") name.spot.refuse("write laplacian(u)");
  const auto calls = named_operations();
  if (std::ranges::count(calls, name.text, &NamedOperation::name) > 0 || name.text == "laplacian") {
    name.spot.refuse("{0} is a function: write {0}(...)", name.text);
  }
  name.spot.refuse("unknown name {}, which [parameters] does not define{}",
                   quoted_excerpt(name.text), suggestion(name.text, names));
}

Spot CaseScope::source_of(const Syntax& syntax, const std::string& variable) {
  const auto brings_it = [&](const Syntax& part) {
    return part.kind != Syntax::Kind::kSign &&
           std::ranges::any_of(expanded(part, vocabulary_).entries,
                               [&](const Formula& f) { return f.depends_on(variable); });
  };
  const auto part = std::ranges::find_if(syntax.parts, brings_it);
  return part == syntax.parts.end() ? syntax.spot : source_of(*part, variable);
}

void CaseScope::object(const Syntax& syntax, const Formula& f, const Objection& objection) {
  for (const std::string& variable : f.variables()) {
    const std::string reason = objection(variable);
    if (!reason.empty()) source_of(syntax, variable).refuse("{}", reason);
  }
}

Tensor CaseScope::constants(const Syntax& syntax) {
  Tensor value = expanded(syntax, vocabulary_);
  for (const Formula& entry : value.entries) {
    object(syntax, entry, [](const std::string& variable) {
      return fmt::format("a constant is needed here, which cannot depend on {}", variable);
    });
  }
  return value;
}

StatedFormula CaseScope::constant(const CaseEntry& entry) {
  const Syntax syntax = entry.formula();
  constants(syntax);
  return {scalar(syntax), entry.value.start, entry.key};
}

StatedFormula CaseScope::field(const CaseEntry& entry, const std::string& role) {
  const Syntax syntax = entry.formula();
  const Formula f = scalar(syntax);
  object(syntax, f, [&](const std::string& variable) -> std::string {
    if (variable == "t" || variables_.axis_of(variable)) return "";
    return fmt::format("{} may depend on the coordinates and t, but not on {}", role, variable);
  });
  return {f, entry.value.start, role};
}

}  // namespace radialis::detail
