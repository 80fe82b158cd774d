#include "radialis/cases/detail/formula_field.hpp"
#include "radialis/cases/detail/formula_node.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
FormulaField<T>::FormulaField(const CaseVariables& variables, const StatedFormula& origin,
                              const std::vector<Formula>& formulas,
                              const std::vector<std::string>& extras)
    : dimension_(variables.dimension()) {
  std::vector<std::string> inputs = variables.coordinates;
  inputs.insert(inputs.end(), extras.begin(), extras.end());
  inputs.emplace_back("t");
  origin.spot.blamed_for([&] {
    std::set<std::string> used;
    for (const Formula& f : formulas) used.merge(f.variables());
    std::set<const FormulaNode*> parts;
    for (const Formula& part : parts_of(formulas)) parts.insert(part.operator->());
    std::vector<StatedFormula> parameters = variables.parameters;
    std::erase_if(parameters,
                  [&](const StatedFormula& p) { return !parts.contains(p.formula.operator->()); });
    state_ = std::make_shared<State>(State{CompiledFormulas<T>(formulas, inputs, 1), origin, inputs,
                                           used, formulas.size(), parameters});
  });
}

template <Real T>
const CompiledFormulas<T>& FormulaField<T>::unchecked(const Point<T>& x, const T& t,
                                                      std::span<const T> extras) const {
  CompiledFormulas<T>& compiled = state_->compiled;
  const std::span<T> inputs = compiled.inputs();
  for (Index axis = 0; axis < dimension_; ++axis) inputs[axis] = x[axis];
  std::ranges::copy(extras, inputs.begin() + dimension_);
  inputs.back() = t;
  compiled.run();
  bool finite = true;
  for (std::size_t k = 0; k < state_->count; ++k) finite = finite && isfinite(compiled.result(k));
  state_->finite = finite;
  if (!finite) state_->faulty_inputs.assign(inputs.begin(), inputs.end());
  return compiled;
}

template <Real T>
std::string FormulaField<T>::last_fault() const {
  const std::vector<T>& values = state_->faulty_inputs;
  if (values.empty()) return "";
  std::string point;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const std::string& name = state_->inputs[k];
    if (static_cast<Index>(k) >= dimension_ && !state_->used.contains(name)) continue;
    point += fmt::format("{}{} = {:g}", k == 0 ? "" : ", ", name, to_double(values[k]));
  }
  const Matrix<T> column = Eigen::Map<const Vector<T>>(values.data(), std::ssize(values));
  const auto first = std::ranges::find_if(state_->parameters, [&](const StatedFormula& p) {
    return !isfinite(CompiledFormulas<T>({p.formula}, state_->inputs)(column)(0));
  });
  const StatedFormula& blamed = first != state_->parameters.end() ? *first : state_->origin;
  return blamed.spot.describe(fmt::format("{} is not finite at {}", blamed.role, point));
}

template <Real T>
T FormulaField<T>::operator()(const Point<T>& x, const T& t, std::span<const T> extras) const {
  const CompiledFormulas<T>& results = unchecked(x, t, extras);
  if (!state_->finite) throw PlacedFault(last_fault());
  return results.result(0);
}

template <Real T>
Vector<T> FormulaField<T>::all(const Point<T>& x, const T& t) const {
  (*this)(x, t);
  Vector<T> values(state_->count);
  for (Index k = 0; k < values.size(); ++k) values[k] = state_->compiled.result(k);
  return values;
}

template <Real T>
Matrix<T> FormulaField<T>::unchecked_on(const PointSet<T>& points, const T& t,
                                        const Matrix<T>& extras) const {
  Matrix<T> inputs = Matrix<T>::Constant(state_->inputs.size(), points.size(), t);
  inputs.topRows(dimension_) = points.coordinates();
  if (extras.size() > 0) inputs.middleRows(dimension_, extras.rows()) = extras;
  return state_->compiled(inputs);
}

template <Real T>
Matrix<T> FormulaField<T>::on(const PointSet<T>& points, const T& t,
                              const Matrix<T>& extras) const {
  Matrix<T> values = unchecked_on(points, t, extras);
  for (Index k = 0; k < values.size(); ++k) {
    if (isfinite(values.data()[k])) continue;
    const Index i = k / values.rows();
    (*this)(points[i], t,
            {extras.data() + i * extras.rows(), static_cast<std::size_t>(extras.rows())});
  }
  return values;
}

template <Real T>
Vector<T> constant_values(const std::vector<Formula>& formulas, const Spot& spot) {
  Vector<T> values = CompiledFormulas<T>(formulas, {})(Matrix<T>(0, 1));
  if (!isfinite(max_norm(values))) spot.refuse("this has a value that is not finite");
  return values;
}

RADIALIS_INSTANTIATE_CLASS(FormulaField)
RADIALIS_INSTANTIATE_FUNCTION(constant_values)

}  // namespace radialis::detail
