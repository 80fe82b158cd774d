#include "radialis/cases/detail/passage.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "radialis/io/detail/text_encoding.hpp"

namespace radialis::detail {
namespace {

/// Where each character of `text` starts, and where it ends.
std::vector<std::size_t> character_starts(std::string_view text) {
  std::vector<std::size_t> starts{0};
  for (std::string_view rest = text; !rest.empty();) {
    take_character(rest);
    starts.push_back(text.size() - rest.size());
  }
  return starts;
}

/// Insertions, deletions, replacements and swaps of neighbours count 2 each, and a change of case
/// or a forgotten underscore 1.
int edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<int>> d(a.size() + 1, std::vector<int>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        d[i][j] = 2 * static_cast<int>(i + j);
        continue;
      }
      const bool alike = std::tolower(a[i - 1] & 0xff) == std::tolower(b[j - 1] & 0xff);
      const int change = a[i - 1] == b[j - 1] ? 0 : alike ? 1 : 2;
      d[i][j] = std::min(
          {d[i - 1][j] + 2, d[i][j - 1] + (b[j - 1] == '_' ? 1 : 2), d[i - 1][j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 2);
      }
    }
  }
  return d[a.size()][b.size()];
}

}  // namespace

std::string Spot::describe(std::string_view message) const {
  return around(Message(std::string(message))).text();
}

Message Spot::around(const Message& message) const {
  if (!source) return message;
  const std::string_view text = source->text;
  const std::string_view before = text.substr(0, offset);
  const std::size_t begin = before.rfind('\n') + 1;
  const std::string_view line = text.substr(begin, text.find('\n', begin) - begin);
  const std::vector<std::size_t> starts = character_starts(line);
  const std::size_t last = starts.size() - 1;
  const auto column = std::min<std::size_t>(
      std::ranges::lower_bound(starts, before.size() - begin) - starts.begin(), last);
  constexpr std::size_t kReach = 60;  // Characters shown on either side.
  const std::size_t from = column - std::min(column, kReach);
  const std::size_t to = std::min(last, from + 2 * kReach);
  const std::string_view lead = from > 0 ? "..." : "";
  const std::string place =
      source->is_file ? fmt::format(":{}:{}", std::ranges::count(before, '\n') + 1, column + 1)
                      : "";
  Message whole(printable(source->name) + place + ": ");
  for (const Message::Part& part : message.parts()) {
    const auto* words = std::get_if<std::string>(&part);
    whole.append(words ? printable(*words) : part);
  }
  whole.append(fmt::format("\n  {}{}{}\n  {:>{}}", lead,
                           printable(line.substr(starts[from], starts[to] - starts[from])),
                           to < last ? "..." : "", '^', lead.size() + column - from + 1));
  return whole;
}

Passage Passage::alone(std::string name, std::string text) {
  return {text, {std::make_shared<const SourceText>(SourceText{std::move(name), text, false})}};
}

Spot Passage::at(std::size_t byte) const {
  byte = std::min(byte, text.size());
  return {start.source, start.offset + (offsets.empty() ? byte : offsets[byte])};
}

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr std::size_t kLongest = 60;
  constexpr std::size_t kMostListed = 12;
  name = name.substr(0, kLongest);
  const auto distance = [&](std::string_view candidate) {
    // One name may be the start of the other, as `end` is of `end_time`.
    const bool starts = std::min(name.size(), candidate.size()) >= 3 &&
                        (candidate.starts_with(name) || name.starts_with(candidate));
    const int edits = edit_distance(name, candidate.substr(0, kLongest));
    return starts ? std::min(edits, 3) : edits;
  };
  const auto nearest = std::ranges::min_element(candidates, {}, distance);
  if (nearest == candidates.end()) return "";
  if (distance(*nearest) <= std::max<int>(2, name.size())) {
    return fmt::format(". Did you mean '{}'?", *nearest);
  }
  if (candidates.size() > kMostListed) return fmt::format(". The nearest is '{}'", *nearest);
  return fmt::format(". Use one of: {}", fmt::join(candidates, ", "));
}

}  // namespace radialis::detail
