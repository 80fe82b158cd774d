#pragma once

#include "radialis/cases/detail/syntax.hpp"

namespace radialis::detail {

/// A value of a TOML file, with the place of each of its characters.
struct CaseEntry {
  enum class Kind { kText, kNumber, kFlag, kList, kTable };

  /// In a table; null if it has no such key.
  [[nodiscard]] const CaseEntry* find(std::string_view name) const;
  /// The items of a list, which may not be empty; or else the entry itself.
  [[nodiscard]] std::vector<CaseEntry> one_or_more() const;

  // These refuse an entry of another kind.
  [[nodiscard]] const Passage& text() const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] const std::vector<CaseEntry>& table() const;
  /// Of a text, a number, or a list of those.
  [[nodiscard]] Syntax formula() const;

  Kind kind;
  /// The items of a list have its key.
  std::string key;
  Spot key_spot;
  /// A number is its shortest decimal.
  Passage value;
  /// In the order of the file.
  std::vector<CaseEntry> items;
  /// Whether a number was written with more digits than that decimal has.
  bool is_rounded = false;
};

/// The table of the file with these `bytes`, in any encoding and with any line ends.
CaseEntry read_entries(const std::string& bytes, const std::string& name);

/// Applies `KEY=VALUE`. The key may be `TABLE.KEY`, or a parameter's name. The value is TOML, or
/// else a text, which for the `listed` keys is split at its commas. None removes the key.
void apply_setting(CaseEntry& table, const std::string& setting,
                   const std::vector<std::string>& listed);

}  // namespace radialis::detail
