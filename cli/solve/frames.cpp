#include "cli/solve/frames.hpp"

#include <numeric>

#include "radialis/io/files.hpp"
#include "radialis/io/samples.hpp"
#include "radialis/io/table_file.hpp"

namespace radialis::cli {
namespace {

namespace fs = std::filesystem;

/// The files of `folder` that are named `TIME.csv`, by their times.
std::map<double, fs::path> stored_frames(const fs::path& folder) {
  std::map<double, fs::path> found;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, absent)) {
    const std::string stem = entry.path().stem().string();
    if (entry.path().extension() == ".csv" && is_decimal(stem)) {
      found[parse_real<double>(stem)] = entry.path();
    }
  }
  return found;
}

}  // namespace

FrameStore::FrameStore(std::vector<std::string> coordinates, const fs::path& checkpoint)
    : coordinates_(std::move(coordinates)),
      folder_(checkpoint.empty() ? "" : checkpoint.string() + ".frames") {
  std::error_code absent;
  resumes_ = fs::exists(checkpoint, absent);
}

void FrameStore::add(int number, Frame frame) {
  if (number == 0) {
    if (!resumes_) {
      for (const auto& stored : stored_frames(folder_)) fs::remove(stored.second);
    }
    frames_.clear();
  } else if (!folder_.empty()) {
    prepare_folder(folder_);
    write_file(folder_ / (to_string(frame.time) + ".csv"), field_csv(coordinates_, frame.u));
  }
  frames_.insert_or_assign(frame.time, std::move(frame.u));
}

std::vector<Frame> FrameStore::all() const {
  std::map<double, NodalField<double>> fields = frames_;
  ColumnList axes(coordinates_.size());
  std::iota(axes.begin(), axes.end(), 0);
  // From its first own frame on, this process has all.
  const double first_own =
      frames_.size() > 1 ? std::next(frames_.begin())->first : infinity<double>();
  for (const auto& [time, path] : stored_frames(folder_)) {
    if (time >= first_own) break;
    try {
      const TextTable table = read_table(path, {.separator = ',', .decimal = DecimalMark::kPoint});
      const Samples<double> saved =
          read_samples<double>(table, axes, {axes.size()}, RepeatedNodes::kKeep);
      fields.insert({time, {saved.nodes, saved.values.col(0)}});
    } catch (const InvalidInput& error) {
      warn(fmt::format("a frame from before the checkpoint is left out: {}", error.what()));
    }
  }
  std::vector<Frame> frames;
  frames.reserve(fields.size());
  for (auto& [time, u] : fields) frames.push_back({time, std::move(u)});
  return frames;
}

}  // namespace radialis::cli
