#include "radialis/cases/detail/entries.hpp"
#include "radialis/cases/detail/tokens.hpp"

#include "radialis/cases/detail/toml_reader.hpp"
#include "radialis/io/detail/text_encoding.hpp"
#include "radialis/io/text.hpp"

namespace radialis::detail {
namespace {

using enum CaseEntry::Kind;

/// The part of a setting from `begin` to `end`, without spaces around it.
Passage trimmed(const Passage& setting, std::size_t begin, std::size_t end) {
  const std::string_view part =
      trim_spaces(std::string_view(setting.text).substr(begin, end - begin));
  return {std::string(part), setting.at(part.data() - setting.text.data())};
}

CaseEntry setting_value(const Passage& value, bool listed) {
  if (std::optional<CaseEntry> parsed = read_toml_value(value)) return std::move(*parsed);
  const std::string& text = value.text;
  const std::size_t bracket = text.starts_with('[') && text.ends_with(']') ? 1 : 0;
  if (!listed || (bracket == 0 && text.find(',') == std::string::npos)) {
    return {.kind = kText, .value = value};
  }
  CaseEntry list{.kind = kList, .value = value};
  for (std::size_t begin = bracket; begin <= text.size() - bracket;) {
    const std::size_t end = std::min(text.find(',', begin), text.size() - bracket);
    const Passage item = trimmed(value, begin, end);
    if (item.text.empty()) value.at(begin).refuse("this list has an empty entry");
    list.items.push_back(setting_value(item, false));
    begin = end + 1;
  }
  return list;
}

void name_entry(CaseEntry& entry, const std::string& key, const Spot& spot) {
  entry.key = key;
  entry.key_spot = spot;
  if (entry.kind != kList) return;
  for (CaseEntry& item : entry.items) name_entry(item, key, spot);
}

/// It is added if there is none.
CaseEntry& inner_table(CaseEntry& table, const Passage& key) {
  auto found = std::ranges::find(table.items, key.text, &CaseEntry::key);
  if (found == table.items.end()) {
    return table.items.emplace_back(CaseEntry{kTable, key.text, key.start, key});
  }
  if (found->kind != kTable) key.start.refuse("{} is no table", key.text);
  return *found;
}

}  // namespace

const CaseEntry* CaseEntry::find(std::string_view name) const {
  const auto found = std::ranges::find(items, name, &CaseEntry::key);
  return kind == kTable && found != items.end() ? &*found : nullptr;
}

std::vector<CaseEntry> CaseEntry::one_or_more() const {
  if (kind != kList) return {*this};
  if (items.empty()) value.start.refuse("the list of {} is empty", key);
  return items;
}

const Passage& CaseEntry::text() const {
  if (kind != kText) value.start.refuse("{} takes a text in quotes", key);
  return value;
}

bool CaseEntry::flag() const {
  if (kind != kFlag) value.start.refuse("{} takes true or false, without quotes", key);
  return value.text == "true";
}

const std::vector<CaseEntry>& CaseEntry::table() const {
  if (kind != kTable) key_spot.refuse("write [{}] on a line of its own, and its keys below", key);
  return items;
}

Syntax CaseEntry::formula() const {
  if (kind == kText || kind == kNumber) return parse_syntax(value);
  if (kind != kList) value.start.refuse("{} takes a number, or a formula in quotes", key);
  Syntax list{Syntax::Kind::kList, "", value.start};
  for (const CaseEntry& item : items) list.parts.push_back(item.formula());
  return list;
}

CaseEntry read_entries(const std::string& bytes, const std::string& name) {
  std::string text =
      decode_text(bytes, printable(name),
                  is_utf8(bytes) || bytes.find('\0') != std::string::npos ? "" : "windows-1252");
  try {
    return read_toml({name, text});
  } catch (const PlacedFault&) {
    // What a word processor puts in place of plain characters. It keeps the columns.
    for (const auto& [typographic, plain] : {std::pair<std::string_view, char>{"−", '-'},
                                             {"–", '-'},
                                             {"“", '"'},
                                             {"”", '"'},
                                             {"„", '"'},
                                             {"‘", '\''},
                                             {"’", '\''},
                                             {"\u00A0", ' '}}) {
      for (std::size_t k = 0; (k = text.find(typographic, k)) != std::string::npos;) {
        text.replace(k, typographic.size(), 1, plain);
      }
    }
    return read_toml({name, text});
  }
}

void apply_setting(CaseEntry& table, const std::string& setting,
                   const std::vector<std::string>& listed) {
  const Passage whole = Passage::alone("the setting", setting);
  const std::size_t sign = setting.find('=');
  if (sign == std::string::npos) whole.at(setting.size()).refuse("write it as KEY=VALUE");
  const std::size_t dot = setting.find('.');
  const Passage key = trimmed(whole, dot < sign ? dot + 1 : 0, sign);
  const CaseEntry* parameters = table.find("parameters");
  const auto named = [&](const CaseEntry& entry) {
    return entry.key == key.text ||
           (!plain_name(key.text).empty() && plain_name(entry.key) == plain_name(key.text));
  };
  const bool is_parameter =
      parameters && std::ranges::any_of(parameters->items, named) && !table.find(key.text);
  CaseEntry& owner = dot < sign     ? inner_table(table, trimmed(whole, 0, dot))
                     : is_parameter ? inner_table(table, {"parameters"})
                                    : table;
  const Passage value = trimmed(whole, sign + 1, setting.size());
  const std::size_t removed = std::erase_if(owner.items, named);
  if (value.text.empty()) {
    if (removed == 0) key.start.refuse("the case has no {} to remove", quoted_excerpt(key.text));
    return;
  }
  owner.items.push_back(
      setting_value(value, &owner == &table && std::ranges::count(listed, key.text) > 0));
  name_entry(owner.items.back(), key.text, key.start);
}

}  // namespace radialis::detail
