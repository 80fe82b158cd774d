#include "radialis/io/figure.hpp"

#include "radialis/io/files.hpp"
#include "radialis/io/gnuplot_script.hpp"
#include "radialis/io/process.hpp"

namespace radialis {

void save_figure(const Figure& figure, const std::filesystem::path& path) {
  // gnuplot sees fixed names only: it would hand a name that starts with | to a shell.
  const TemporaryFolder folder;
  const std::string output = "figure" + path.extension().string();
  detail::write_gnuplot_script(figure, folder.path() / "figure.gp", output);
  const auto result =
      detail::run_process({"gnuplot", "--default-settings", "figure.gp"}, folder.path());
  require<GnuplotMissing>(result.has_value(), "gnuplot is not installed (Debian: gnuplot-nox)");
  require<Error>(result->status == 0, "gnuplot could not draw {} (status {}): {}", path.string(),
                 result->status, result->err);
  write_file(path, read_file(folder.path() / output));
}

}  // namespace radialis
