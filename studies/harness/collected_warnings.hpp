#pragma once

#include "radialis/numeric/error.hpp"

namespace radialis {

/// While it lives, warnings are kept here and not shown.
class CollectedWarnings {
 public:
  CollectedWarnings()
      : previous_(
            set_warning_handler([this](const std::string& text) { messages_.push_back(text); })) {}
  ~CollectedWarnings() { set_warning_handler(previous_); }
  CollectedWarnings(const CollectedWarnings&) = delete;
  CollectedWarnings& operator=(const CollectedWarnings&) = delete;

  [[nodiscard]] const std::vector<std::string>& messages() const { return messages_; }

 private:
  std::vector<std::string> messages_;
  WarningHandler previous_;
};

}  // namespace radialis
