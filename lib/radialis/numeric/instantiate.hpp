#pragma once

// Each .ipp file ends by naming its templates with these macros. While the library is built they
// instantiate the shipped scalar types. Elsewhere they are empty, so that a program can include
// the .ipp files (all of them: radialis/definitions.hpp) for `float` or `long double`.
// A function that is named here must not be overloaded.

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names of templates.
#if !defined(RADIALIS_BUILDING)
#define RADIALIS_FOR_EACH_SCALAR(MACRO, NAME)
// lib/CMakeLists.txt compiles some files in two halves. For clang-tidy one copy is enough.
#elif defined(RADIALIS_ONLY_DOUBLE) || defined(__clang_analyzer__)
#define RADIALIS_FOR_EACH_SCALAR(MACRO, NAME) MACRO(NAME, double)
#elif defined(RADIALIS_WITHOUT_DOUBLE)
#define RADIALIS_FOR_EACH_SCALAR(MACRO, NAME) \
  MACRO(NAME, ::radialis::Quad) MACRO(NAME, ::radialis::Mpfr)
#else
#define RADIALIS_FOR_EACH_SCALAR(MACRO, NAME) \
  MACRO(NAME, double) MACRO(NAME, ::radialis::Quad) MACRO(NAME, ::radialis::Mpfr)
#endif

#define RADIALIS_DETAIL_CLASS(NAME, T) template class NAME<T>;
#define RADIALIS_DETAIL_FUNCTION(NAME, T) template decltype(NAME<T>) NAME<T>;
// NOLINTEND(bugprone-macro-parentheses)

#define RADIALIS_INSTANTIATE_CLASS(NAME) RADIALIS_FOR_EACH_SCALAR(RADIALIS_DETAIL_CLASS, NAME)
#define RADIALIS_INSTANTIATE_FUNCTION(NAME) RADIALIS_FOR_EACH_SCALAR(RADIALIS_DETAIL_FUNCTION, NAME)
