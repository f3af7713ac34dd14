#pragma once

#include <random>
#include <string>

#include "haven/haven.hpp"

#if HAVEN_CATCH_VERSION >= 3
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>
#else
#include <catch2/catch.hpp>
#endif

namespace haven::test {

#if HAVEN_CATCH_VERSION >= 3
inline auto contains(const std::string& text) { return Catch::Matchers::ContainsSubstring(text); }
#else
inline auto contains(const std::string& text) { return Catch::Matchers::Contains(text); }
#endif

/// The message of the InputError that `action` throws.
template <class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

inline std::string parse_error(const std::string& text, const Parameters& parameters = {}) {
  return error_of([&] { parse(text, parameters, {}, "game"); });
}

/// With its certificate. The time limit only keeps a broken engine from hanging the tests.
inline Result solve_with(const Game& game, const std::string& engine = "auto", double seconds = 20) {
  Options options;
  options.engine = engine;
  options.certificate = true;
  options.limits.seconds = seconds;
  return solve(game, options);
}

/// Gives the same numbers with every standard library. It can also replay its draws, changed, which is how a
/// failing game is shrunk whatever its kind.
class Random {
 public:
  explicit Random(unsigned seed) : generator_(seed) {}
  /// Draws these, and then goes on from a fixed seed.
  explicit Random(std::vector<unsigned> script) : generator_(0), script_(std::move(script)) {}

  unsigned below(std::size_t bound) {
    const std::size_t raw = draws_.size() < script_.size() ? script_[draws_.size()] : generator_();
    return draws_.emplace_back(static_cast<unsigned>(raw % bound));
  }
  bool percent(unsigned chance) { return below(100) < chance; }
  [[nodiscard]] const std::vector<unsigned>& draws() const { return draws_; }

 private:
  std::mt19937 generator_;
  std::vector<unsigned> script_;
  std::vector<unsigned> draws_;
};

}  // namespace haven::test
