// Compile-time tests for code that would go wrong in a coroutine.
#pragma once

#include <string_view>
#include <type_traits>

#if defined(__GNUC__) && !defined(__clang__) && !defined(SOJOURN_ACCEPT_GCC)
#error GCC miscompiles co_await after &&, || or ?, and ?: inside co_await (docs/processes.md#gcc). \
Use Clang 19 or later (CXX=clang++-19), or avoid those forms and pass -DSOJOURN_ACCEPT_GCC.
#endif
#if __FINITE_MATH_ONLY__
#error sojourn needs infinity and NaN: build without -Ofast, -ffast-math and -ffinite-math-only.
#endif

// From here to the end of the file that includes this, three warnings are errors, since each means a wrong
// result: a wait or a visit that is dropped, a Process that is no coroutine, and a member that uses a later
// one.
#pragma GCC diagnostic error "-Wunused-result"
#pragma GCC diagnostic error "-Wreturn-type"
#ifdef __clang__
#pragma clang diagnostic error "-Wuninitialized"
#pragma clang diagnostic warning "-Wsometimes-uninitialized"
#pragma clang diagnostic warning "-Wuninitialized-const-reference"
#endif

namespace sojourn::detail {

/// Whether C is the type of a lambda, which the two compilers show only in how they spell it.
template <class C>
constexpr bool is_closure() {
  std::string_view name = __PRETTY_FUNCTION__;
  name = name.substr(name.find("C = ") + 4);
#ifdef __clang__
  return name.ends_with(")]") && name.find("(lambda at ") != std::string_view::npos;
#else
  name = name.substr(0, name.rfind(']'));
  return name.ends_with(")>") && name.find("<lambda(") != std::string_view::npos;
#endif
}

/// False for a temporary that GCC 12 may destroy twice inside a co_await expression.
template <class Argument>
inline constexpr bool safe_in_await =
#if !defined(__clang__) && __GNUC__ < 13
    std::is_lvalue_reference_v<Argument> || std::is_trivially_destructible_v<std::remove_cvref_t<Argument>> ||
    !(std::is_aggregate_v<std::remove_cvref_t<Argument>> || is_closure<std::remove_cvref_t<Argument>>());
#else
    true;
#endif

/// True for a result whose await_resume GCC may put off, or skip: in `co_await a + co_await b` it starts and
/// ends both waits, and only then asks each for its result.
template <class Result>
inline constexpr bool resumes_late =
#ifdef __clang__
    false;
#else
    std::is_scalar_v<Result> || std::is_reference_v<Result>;
#endif

template <class F>
constexpr void check_predicate() {
  static_assert(safe_in_await<F>,
                "sojourn: GCC 12 destroys a lambda's captures twice if it is written inside a co_await. "
                "Capture by reference, [&], or give the lambda a name on a line of its own and pass that.");
}

}  // namespace sojourn::detail
