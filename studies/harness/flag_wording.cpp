#include "harness/flag_wording.hpp"

#include "harness/progress.hpp"
#include "harness/setting_name.hpp"

namespace radialis {

Wording flag_wording(std::set<std::string> flags) {
  return [known = std::move(flags)](const Remedy& remedy) {
    std::string words = setting_name(remedy.setting);
    if (known.contains("--" + words)) words.insert(0, "--");
    return remedy.value.empty() ? words : words + " " + remedy.value;
  };
}

void print_warnings(const std::string& prefix, const Wording& wording) {
  set_message_handler([=, seen = std::set<std::string>()](const Message& message) mutable {
    const std::string text = message.text(wording);
    if (seen.insert(text).second) print_message(prefix + text);
  });
}

}  // namespace radialis
