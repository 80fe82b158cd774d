#pragma once

#include "radialis/numeric/error.hpp"

namespace radialis::cli {

/// While it lives, each warning passes through `change` on its way to the handler before.
class WarningTap {
 public:
  explicit WarningTap(const std::function<Message(const Message&)>& change) {
    outer_ = set_message_handler([this, change](const Message& warning) {
      const Message changed = change(warning);
      if (outer_) outer_(changed);
    });
  }
  ~WarningTap() { set_message_handler(outer_); }
  WarningTap(const WarningTap&) = delete;
  WarningTap& operator=(const WarningTap&) = delete;

 private:
  MessageHandler outer_;
};

}  // namespace radialis::cli
