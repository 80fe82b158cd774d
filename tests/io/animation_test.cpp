#include "radialis/io/animation.hpp"

#include "radialis/io/files.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(Animation, HasAFramePerFigure) {
  std::vector<Figure> frames;
  for (const double y : {1, 2, 3}) {
    frames.push_back({.panels = {{.series = {{.x = {0, 1}, .y = {0, y}}}}}});
  }
  const TemporaryFolder folder;
  const auto path = folder.path() / "a.gif";
  save_animation(frames, path, 250);
  const std::string gif = read_file(path);
  EXPECT_TRUE(gif.starts_with("GIF89a"));
  // Each frame starts with a graphic control extension, which holds its delay in centiseconds.
  int count = 0;
  for (std::size_t at = 0; at + 4 < gif.size(); ++at) {
    if (gif.compare(at, 3, "\x21\xf9\x04") == 0 && gif[at + 4] == 25) ++count;
  }
  EXPECT_EQ(count, 3);
  EXPECT_ERROR(InvalidInput, ".gif", save_animation(frames, folder.path() / "a.png"));
  EXPECT_ERROR(InvalidInput, "one frame", save_animation({}, path));
  frames[1].panel_width = 100;
  EXPECT_ERROR(InvalidInput, "one size", save_animation(frames, path));
}

}  // namespace
}  // namespace radialis
