#include "radialis/approximation/detail/stencil_tally.hpp"

#include "radialis/numeric/error.hpp"

namespace radialis::detail {
namespace {

thread_local StencilTally* innermost_tally = nullptr;

}  // namespace

StencilTally::StencilTally() : outer_(std::exchange(innermost_tally, this)) {}

StencilTally::~StencilTally() {
  innermost_tally = outer_;
}

void StencilTally::add(const Counts& more) {
  if (counts_.grown == 0) {
    counts_.neighbours = more.neighbours;
    counts_.first_grown = more.first_grown;
  }
  counts_.stencils += more.stencils;
  counts_.grown += more.grown;
  if (more.lost_digits > counts_.lost_digits) {
    counts_.lost_digits = more.lost_digits;
    counts_.worst = more.worst;
  }
}

void StencilTally::report() const {
  if (outer_ != nullptr) return outer_->add(counts_);
  if (counts_.grown > 0) {
    warn(fmt::format(
        "{} of {} stencils were not unisolvent with {} neighbours, and grew: the first, {}",
        counts_.grown, counts_.stencils, counts_.neighbours, counts_.first_grown));
  }
  if (counts_.lost_digits > 0) warn_message(counts_.worst);
}

}  // namespace radialis::detail
