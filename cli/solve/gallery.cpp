#include "cli/solve/gallery.hpp"

#include <fmt/ranges.h>

#include <map>

#include "radialis/io/text.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::cli {

std::string gallery_text(const std::string& name) {
  static const std::map<std::string, std::string> cases{
#include "gallery_files.inc"
  };
  if (const auto found = cases.find(name); found != cases.end()) return found->second;
  std::vector<std::string> names;
  std::string list;
  for (const auto& [own, text] : cases) {
    names.push_back(own);
    const std::size_t title = text.find('"', text.find("title = ")) + 1;
    list += fmt::format("{:16}{}\n", own, text.substr(title, text.find('"', title) - title));
  }
  require(name == "list", "the gallery has no case {}: choose from {}", quoted_excerpt(name),
          fmt::join(names, ", "));
  return list;
}

}  // namespace radialis::cli
