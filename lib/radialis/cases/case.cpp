#include "radialis/cases/case.hpp"

#include <fmt/ranges.h>

#include <fstream>

#include "radialis/cases/detail/case_checks.hpp"
#include "radialis/cases/detail/case_methods.hpp"
#include "radialis/io/detail/text_encoding.hpp"

namespace radialis {
namespace {

std::string kind_of_problem(const detail::CaseData& data) {
  const detail::CaseEquation& equation = data.equation;
  if (equation.has_eigenvalue) return "An eigenvalue problem";
  if (equation.time_order == 0) {
    return data.is_linear() ? "A steady problem" : "A steady nonlinear problem";
  }
  const std::string article = equation.is_linear ? "A" : "A nonlinear";
  if (equation.time_order == 2) return article + " wave problem";
  if (equation.space_order == 0) return article + " reaction problem";
  if (equation.space_order == 1) return article + " transport problem";
  // A diffusivity that varies brings first derivatives of its own.
  const auto varies = [](const Formula& k) { return !k.with("t", 1).variables().empty(); };
  const auto is_slope = [&](const std::string& name) {
    return total_degree(data.variables.orders_of(name)->space) == 1;
  };
  const bool moves =
      equation.transport
          ? equation.transport->moves()
          : std::ranges::any_of(equation.unknowns, is_slope) &&
                std::ranges::none_of(detail::principal_part(equation.rate, data.variables), varies);
  return article + (moves ? " transport problem with diffusion" : " diffusion problem");
}

}  // namespace

Case Case::read(const std::filesystem::path& path, const std::vector<std::string>& settings,
                const CaseFunctions& functions) {
  const std::string name = detail::printable(path.string());
  std::error_code unknown;
  require(!std::filesystem::is_directory(path, unknown), "cannot read {}: it is a folder", name);
  std::ifstream file(path, std::ios::binary);
  require(file.is_open(), "cannot read {}: {}", name, std::strerror(errno));
  // One byte beyond the limit shows that it is exceeded, even by a device that never ends.
  std::string bytes(kMostCaseBytes + 1, '\0');
  bytes.resize(file.read(bytes.data(), std::ssize(bytes)).gcount());
  require(!file.bad(), "cannot read {}: {}", name, std::strerror(errno));
  return parse(bytes, path, settings, functions);
}

Case Case::parse(const std::string& bytes, const std::filesystem::path& path,
                 const std::vector<std::string>& settings, const CaseFunctions& functions) {
  auto data =
      std::make_shared<detail::CaseData>(detail::read_case(bytes, path, settings, functions));
  with_precision(data->runs.front().precision, [&]<Real T>() { detail::check_case<T>(*data); });
  return Case(std::move(data));
}

const std::string& Case::bytes() const {
  return data_->bytes;
}

const std::string& Case::title() const {
  return data_->title;
}

const std::vector<std::string>& Case::coordinates() const {
  return data_->variables.coordinates;
}

const std::vector<CaseRun>& Case::runs() const {
  return data_->runs;
}

std::string Case::summary() const {
  std::vector<std::string> methods;
  for (const CaseRun& run : runs()) {
    const std::string method = detail::describe_method(*data_, run.method);
    if (std::ranges::count(methods, method) == 0) methods.push_back(method);
  }
  const std::size_t d = coordinates().size();
  const bool newton = data_->equation.time_order == 0 && !data_->is_linear();
  const std::string where = data_->shape.is_sphere()
                                ? "on the sphere"
                                : fmt::format("in {} dimension{}", d, d == 1 ? "" : "s");
  return fmt::format("{} {}, by {}{}{}", kind_of_problem(*data_), where,
                     newton ? "Newton's method on " : "",
                     fmt::join(methods, methods.size() == 2 ? " and " : ", "),
                     data_->grades_nodes() || data_->adapt ? ", with nodes that adapt"
                     : data_->tolerance                    ? ", refined to the tolerance"
                                                           : "");
}

}  // namespace radialis
