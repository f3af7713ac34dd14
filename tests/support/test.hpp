#pragma once

#include <catch2/catch.hpp>
#include <random>
#include <string>

#include "haven/haven.hpp"

namespace haven::test {

inline auto contains(const std::string& text) { return Catch::Matchers::Contains(text); }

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

/// Gives the same numbers with every standard library.
class Random {
 public:
  explicit Random(unsigned seed) : generator_(seed) {}
  unsigned below(std::size_t bound) { return static_cast<unsigned>(generator_() % bound); }
  bool percent(unsigned chance) { return below(100) < chance; }

 private:
  std::mt19937 generator_;
};

}  // namespace haven::test
