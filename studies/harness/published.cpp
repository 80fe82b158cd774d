#include "harness/published.hpp"

#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

/// Removes the first row from `csv`, and returns its fields.
std::vector<std::string> take_fields(std::string_view& csv) {
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (char previous = 0; !csv.empty();) {
    const char c = csv.front();
    csv.remove_prefix(1);
    if (c == '"') {
      if (!quoted && previous == '"') fields.back() += c;
      quoted = !quoted;
    } else if (!quoted && c == '\n') {
      break;
    } else if (!quoted && c == ',') {
      fields.emplace_back();
    } else if (quoted || c != '\r') {
      fields.back() += c;
    }
    previous = c;
  }
  return fields;
}

}  // namespace

std::vector<Record> parse_records(std::string_view csv) {
  const std::vector<std::string> header = take_fields(csv);
  std::vector<Record> records;
  while (!csv.empty()) {
    const std::vector<std::string> fields = take_fields(csv);
    require(fields.size() == header.size(), "row {} has {} fields, but the header has {}",
            records.size() + 1, fields.size(), header.size());
    Record& record = records.emplace_back();
    for (std::size_t j = 0; j < header.size(); ++j) record[header[j]] = fields[j];
  }
  return records;
}

std::vector<Record> published(const std::string& name) {
  static const std::map<std::string, std::string_view> files{
#include "published_files.inc"
  };
  require(files.contains(name), "there is no published table '{}'", name);
  return parse_records(files.at(name));
}

}  // namespace radialis
