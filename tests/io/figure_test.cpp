#include "radialis/io/figure.hpp"

#include "radialis/io/files.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

Panel curve(const std::string& text) {
  return {.title = text,
          .x = {text, true},
          .y = {text, true},
          .series = {{.label = text, .x = {1, 2, 4}, .y = {1, 40, 1600}}},
          .slopes = {{2, text}}};
}

TEST(Figure, DrawsEveryKindOfPanelInEveryFormat) {
  Figure figure{.panels = {curve("error")}};
  for (const auto style : {Field::Style::kImage, Field::Style::kSurface, Field::Style::kScatter}) {
    Field field{.style = style, .line_length = 3};
    for (int k = 0; k < 9; ++k) field.add(k / 3, k % 3, k);
    figure.panels.push_back({.field = field});
  }
  const TemporaryFolder folder;
  for (const auto& [name, magic] :
       {std::pair("a.png", "PNG"), {"a.svg", "<svg"}, {"a.pdf", "%PDF"}}) {
    save_figure(figure, folder.path() / name);
    EXPECT_TRUE(contains(read_file(folder.path() / name).substr(0, 200), magic));
  }
  EXPECT_ERROR(InvalidInput, ".png, .svg or .pdf", save_figure(figure, folder.path() / "a.bmp"));
}

TEST(Figure, TextStaysText) {
  const TemporaryFolder folder;
  for (const std::string text : {"a`echo 1`b", "it's \"x\" `echo 2` @y # z", "c:\\new_x^2\\"}) {
    const auto path = folder.path() / "| odd `name`.svg";
    save_figure({.panels = {curve(text)}}, path);
    const std::string svg = read_file(path);
    int count = 0;
    for (auto at = svg.find(">" + text + "</"); at != std::string::npos;
         at = svg.find(">" + text + "</", at + 1))
      ++count;
    EXPECT_GE(count, 5) << text;
  }
}

}  // namespace
}  // namespace radialis
