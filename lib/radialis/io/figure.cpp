#include "radialis/io/figure.hpp"

#include "radialis/io/animation.hpp"
#include "radialis/io/detail/gnuplot_script.hpp"
#include "radialis/io/detail/process.hpp"
#include "radialis/io/files.hpp"

namespace radialis {
namespace {

/// Runs the script that `write` makes, given the script's path and the name of its output.
template <std::invocable<std::filesystem::path, std::string> Write>
void run_gnuplot(const std::filesystem::path& path, Write write) {
  // gnuplot sees fixed names only: it would hand a name that starts with | to a shell.
  const TemporaryFolder folder;
  const std::string output = "figure" + path.extension().string();
  write(folder.path() / "figure.gp", output);
  const auto result =
      detail::run_process({"gnuplot", "--default-settings", "figure.gp"}, folder.path());
  require<GnuplotMissing>(result.has_value(), "gnuplot is not installed (Debian: gnuplot-nox)");
  require<Error>(result->status == 0, "gnuplot could not draw {} (status {}): {}", path.string(),
                 result->status, result->err);
  write_file(path, read_file(folder.path() / output));
}

}  // namespace

void save_figure(const Figure& figure, const std::filesystem::path& path) {
  run_gnuplot(path, [&](const std::filesystem::path& script, const std::string& output) {
    detail::write_gnuplot_script(figure, script, output);
  });
}

void save_animation(const std::vector<Figure>& frames, const std::filesystem::path& path,
                    int milliseconds_per_frame) {
  require(path.extension() == ".gif", "the name of an animation must end in .gif: {}",
          path.string());
  require(milliseconds_per_frame >= 10, "a frame of a GIF lasts at least 10 ms, not {}",
          milliseconds_per_frame);
  run_gnuplot(path, [&](const std::filesystem::path& script, const std::string& output) {
    detail::write_animation_script(frames, milliseconds_per_frame, script, output);
  });
}

}  // namespace radialis
