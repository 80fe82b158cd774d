#pragma once

// Each .ipp file ends by naming its templates with these macros. While the library is built they
// instantiate the shipped scalar types. Elsewhere they are empty, so that a program can include
// the .ipp files (all of them: radialis/definitions.hpp) for `float` or `long double`.
// A function that is named here must not be overloaded.

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names of templates.
#if !defined(RADIALIS_BUILDING)
#define RADIALIS_FOR_EACH_SCALAR(MACRO, NAME)
#elif defined(__clang_analyzer__)  // further copies of the same code would only slow clang-tidy
#define RADIALIS_FOR_EACH_SCALAR(MACRO, NAME) MACRO(NAME, double)
#else
#define RADIALIS_FOR_EACH_SCALAR(MACRO, NAME) \
  MACRO(NAME, double) MACRO(NAME, ::radialis::Quad) MACRO(NAME, ::radialis::Mpfr)
#endif

#define RADIALIS_DETAIL_CLASS(NAME, T) template class NAME<T>;
#define RADIALIS_DETAIL_FUNCTION(NAME, T) template decltype(NAME<T>) NAME<T>;
// NOLINTEND(bugprone-macro-parentheses)

#define RADIALIS_INSTANTIATE_CLASS(NAME) RADIALIS_FOR_EACH_SCALAR(RADIALIS_DETAIL_CLASS, NAME)
#define RADIALIS_INSTANTIATE_FUNCTION(NAME) RADIALIS_FOR_EACH_SCALAR(RADIALIS_DETAIL_FUNCTION, NAME)
