#pragma once

#include "harness/report.hpp"
#include "harness/scoreboard.hpp"

namespace radialis::certify::proofs {

/// Where a report goes: to `out`, or else to `results/NAME`, which a partial run must not
/// overwrite.
struct ResultFolder {
  ResultFolder(const std::string& name, bool partial, const std::optional<std::string>& out)
      : chosen(out.has_value()) {
    const std::filesystem::path full = "results/" + name;
    path = out ? std::filesystem::path(*out) : partial ? "build" / full : full;
    require(!path.empty(), "--out needs the name of a folder");
    std::error_code absent;
    require(!partial || !equivalent(path, full, absent),
            "a partial run would overwrite the full results in {}: choose another --out",
            full.string());
  }

  /// Returns the exit status.
  int finish(Report& report) const {
    const int status = report.finish();
    if (!chosen) write_scoreboard(path.parent_path());
    return status;
  }

  std::filesystem::path path;
  bool chosen;
};

}  // namespace radialis::certify::proofs
