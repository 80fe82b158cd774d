#include "radialis/cases/detail/case_keys.hpp"

#include <array>

#include "radialis/cases/detail/case_data.hpp"
#include "radialis/io/text.hpp"

namespace radialis::detail {
namespace {

/// The problems that a key is for.
enum Audience { kAnyProblem, kNoEigenproblem, kInTime, kSecondOrder, kSteady, kEigenproblem };

struct CaseKey {
  std::string_view name;
  Audience audience = kAnyProblem;
};

constexpr auto kCaseKeys = std::to_array<CaseKey>({{"format"},
                                                   {"title"},
                                                   {"equation"},
                                                   {"domain"},
                                                   {"periodic"},
                                                   {"boundary"},
                                                   {"parameters"},
                                                   {"initial", kNoEigenproblem},
                                                   {"initial_rate", kSecondOrder},
                                                   {"end_time", kInTime},
                                                   {"steps", kInTime},
                                                   {"exact", kNoEigenproblem},
                                                   {"final", kInTime},
                                                   {"manufactured", kNoEigenproblem},
                                                   {"nodes"},
                                                   {"layout"},
                                                   {"seed"},
                                                   {"method"},
                                                   {"kernel"},
                                                   {"degree"},
                                                   {"neighbours"},
                                                   {"precision"},
                                                   {"tolerance"},
                                                   {"limiter", kInTime},
                                                   {"conserve", kInTime},
                                                   {"adapt", kInTime},
                                                   {"mean", kSteady},
                                                   {"eigenvalues", kEigenproblem},
                                                   {"shift", kEigenproblem},
                                                   {"probes"},
                                                   {"estimate"}});

const CaseKey* key_named(std::string_view name) {
  const auto* const found = std::ranges::find(kCaseKeys, name, &CaseKey::name);
  return found == kCaseKeys.end() ? nullptr : found;
}

/// Empty if the key applies.
std::string_view needed_for(Audience audience, const CaseEquation& equation) {
  const int order = equation.time_order;
  const bool eigenproblem = equation.has_eigenvalue;
  if (audience == kNoEigenproblem && eigenproblem) return "an equation without lambda";
  if (audience == kInTime && order == 0) return "an equation with u_t or u_tt";
  if (audience == kSecondOrder && order != 2) return "an equation with u_tt";
  if (audience == kSteady && (order > 0 || eigenproblem)) return "a steady equation";
  if (audience == kEigenproblem && !eigenproblem) return "an equation with lambda";
  return "";
}

}  // namespace

void require_known_keys(const CaseEntry& table) {
  if (const CaseEntry* format = table.find("format");
      format && format->value.text != std::to_string(kCaseFormat)) {
    format->value.start.refuse("this release reads cases of format {}", kCaseFormat);
  }
  std::vector<std::string> names;
  names.reserve(kCaseKeys.size());
  for (const CaseKey& key : kCaseKeys) names.emplace_back(key.name);
  const CaseEntry* parameters = table.find("parameters");
  for (const CaseEntry& entry : table.items) {
    if (!key_named(entry.key)) {
      if (entry.key == "dt") entry.key_spot.refuse("unknown key 'dt'. Give the number of 'steps'");
      std::vector<std::string> candidates = names;
      if (parameters && !entry.key_spot.source->is_file) {
        for (const CaseEntry& parameter : parameters->items) candidates.push_back(parameter.key);
      }
      entry.key_spot.refuse("unknown key {}{}", quoted_excerpt(entry.key),
                            suggestion(entry.key, candidates));
    }
    if (entry.key != "parameters" && entry.key != "boundary") continue;
    for (const CaseEntry& inner : entry.table()) {
      // These two are likely names of parameters.
      if (!key_named(inner.key) || inner.key == "mean" || inner.key == "shift") continue;
      inner.key_spot.refuse(
          "below [{}], the key {} belongs to that table. Move it above all tables", entry.key,
          inner.key);
    }
  }
  for (const auto& [key, example] :
       {std::pair{"equation", "u_t = laplacian(u)"}, std::pair{"domain", "box([0, 1], [0, 1])"}}) {
    if (table.find(key)) continue;
    table.key_spot.refuse("the case has no {0}: add a line such as {0} = \"{1}\"", key, example);
  }
}

void require_keys_to_apply(const CaseEntry& table, const CaseEquation& equation) {
  for (const CaseEntry& entry : table.items) {
    const std::string_view needed = needed_for(key_named(entry.key)->audience, equation);
    if (needed.empty() || (entry.kind == CaseEntry::Kind::kFlag && !entry.flag())) continue;
    entry.key_spot.refuse("the key {} is only for {}", entry.key, needed);
  }
}

const std::vector<std::string>& listed_keys() {
  static const std::vector<std::string> keys{"nodes",      "steps",     "layout",
                                             "seed",       "method",    "degree",
                                             "neighbours", "precision", "periodic"};
  return keys;
}

}  // namespace radialis::detail
