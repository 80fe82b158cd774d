#include "radialis/cases/detail/shapes.hpp"

#include <fmt/ranges.h>

#include "radialis/geometry/detail/face_labels.hpp"
#include "radialis/io/text.hpp"

namespace radialis::detail {
namespace {

using enum CaseShape::Kind;

/// No set of nodes that fits a memory would reach the middle of a box with more.
constexpr int kMostCaseDimensions = 16;

/// The labels that an argument gives, if it is one or a list of them.
std::vector<std::string> labels_in(const Syntax& argument) {
  const bool listed = argument.kind == Syntax::Kind::kList;
  std::vector<std::string> labels;
  for (const Syntax& item : listed ? argument.parts : std::vector{argument}) {
    if (item.kind != Syntax::Kind::kLabel) return {};

    labels.push_back(item.text);
  }
  return labels;
}

CaseShape primitive(const Syntax& call, CaseScope& scope) {
  const std::vector<std::string> names{"box", "ball", "polygon", "sphere"};
  const auto name = std::ranges::find(names, call.text);
  if (name == names.end()) {
    call.spot.refuse("unknown shape {}{}", quoted_excerpt(call.text), suggestion(call.text, names));
  }
  CaseShape shape{static_cast<CaseShape::Kind>(name - names.begin()), call.spot};
  if (shape.is_sphere()) {
    if (!call.parts.empty()) {
      call.spot.refuse(
          "sphere() is the unit sphere's surface, and takes no arguments. For the inside of one, "
          "write ball(...)");
    }
    shape.dimension = 3;
    return shape;
  }
  std::vector<std::vector<std::size_t>> sizes;
  for (const Syntax& argument : call.parts) {
    const std::vector<std::string> labels = labels_in(argument);
    shape.labels.insert(shape.labels.end(), labels.begin(), labels.end());
    if (!labels.empty()) continue;
    const Tensor value = scope.constants(argument);
    shape.numbers.insert(shape.numbers.end(), value.entries.begin(), value.entries.end());
    sizes.push_back(value.shape);
  }
  if (shape.kind == kBox) {
    shape.dimension = static_cast<int>(sizes.size());
    if (sizes.empty() || std::ranges::count(sizes, std::vector<std::size_t>{2}) < shape.dimension) {
      call.spot.refuse("a box takes an interval per axis, as in box([0, 1], [0, 2])");
    }
    if (shape.dimension > kMostCaseDimensions) {
      call.spot.refuse("a box may have {} dimensions", kMostCaseDimensions);
    }
    if (shape.labels.empty()) shape.labels = face_labels(shape.dimension);
  } else if (shape.kind == kBall) {
    if (sizes.size() != 2 || sizes[0].size() != 1 || !sizes[1].empty() || sizes[0][0] > 3) {
      call.spot.refuse(
          "a ball takes a centre in the plane or in space, and a radius, as in "
          "ball([0, 0], 1, 'wall')");
    }
    shape.dimension = static_cast<int>(sizes[0][0]);
    if (shape.labels.size() > 1) call.spot.refuse("a ball takes one label");
    if (shape.labels.empty()) shape.labels = {"sphere"};
  } else {
    if (sizes.size() != 1 || sizes[0].size() != 2 || sizes[0][1] != 2) {
      call.spot.refuse(
          "a polygon takes a list of vertices, as in polygon([[0, 0], [1, 0], [0, 1]])");
    }
    shape.dimension = 2;
    if (shape.labels.empty()) shape.labels = {"edge"};
  }
  return shape;
}

CaseShape shape_of(const Syntax& syntax, CaseScope& scope) {
  if (syntax.kind == Syntax::Kind::kCall) return primitive(syntax, scope);
  if (syntax.kind != Syntax::Kind::kChain || syntax.parts[1].text.find_first_of("+-") != 0) {
    syntax.spot.refuse(
        "a domain is sphere(), or made of box(...), ball(...) and polygon(...), with + and -");
  }
  CaseShape whole{kCombination, syntax.spot};
  for (std::size_t k = 0; k < syntax.parts.size(); k += 2) {
    CaseShape& part = whole.parts.emplace_back(shape_of(syntax.parts[k], scope));
    part.subtracted = k > 0 && syntax.parts[k - 1].text == "-";
    if (part.is_sphere()) part.spot.refuse("the sphere cannot be combined with another shape");
    if (k == 0) whole.dimension = part.dimension;
    if (part.dimension == whole.dimension) continue;
    part.spot.refuse("this shape has {} dimensions, and the first {}", part.dimension,
                     whole.dimension);
  }
  return whole;
}

}  // namespace

std::vector<std::string> CaseShape::all_labels() const {
  std::vector<std::string> all;
  const auto add = [&](const std::string& label) {
    if (std::ranges::count(all, label) == 0) all.push_back(label);
  };
  for (int k = 0; k < std::ssize(labels); ++k) {
    if (labels.size() == 1 || std::ranges::count(periodic, k / 2) == 0) add(labels[k]);
  }
  for (const CaseShape& part : parts) std::ranges::for_each(part.all_labels(), add);
  return all;
}

CaseShape read_shape(const CaseEntry& table) {
  CaseScope scope(table, CaseVariables(0));
  CaseShape shape = shape_of(parse_syntax(table.find("domain")->text()), scope);
  shape.parameters = scope.used();
  const CaseEntry* periodic = table.find("periodic");
  if (!periodic || (periodic->kind == CaseEntry::Kind::kList && periodic->items.empty())) {
    return shape;
  }
  CaseShape* first = &shape;
  while (first->kind == kCombination) first = first->parts.data();
  if (first->kind != kBox) periodic->key_spot.refuse("only a box can be periodic");
  const CaseVariables variables(shape.dimension);
  for (const CaseEntry& item : periodic->one_or_more()) {
    const std::string& name = item.text().text;
    const std::optional<int> axis = variables.axis_of(name);
    if (!axis) {
      item.value.start.refuse("the box has no axis {}: it has {}", quoted_excerpt(name),
                              fmt::join(variables.coordinates, ", "));
    }
    first->periodic.push_back(*axis);
  }
  return shape;
}

}  // namespace radialis::detail
