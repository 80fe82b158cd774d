#pragma once

namespace radialis::detail {

/// What `certify::working_bits` returns. It lives here so that parallel loops can hand it on.
inline thread_local int ball_bits = 256;

/// Every setting that decides how a thread rounds, for handing to other threads.
class ThreadPrecision {
 public:
  /// The settings of the calling thread.
  ThreadPrecision();

  /// Makes them those of the calling thread.
  void adopt() const;

 private:
  unsigned digits_;
  int options_;  ///< Boost's rule for operands of mixed precision, where it has one.
  int ball_bits_ = ball_bits;
};

}  // namespace radialis::detail
