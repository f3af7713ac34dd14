// Any bytes are a game or an InputError. A game must get an answer that passes its check, or none.
#include <cstdint>
#include <cstdlib>

#include "haven/haven.hpp"
#include "solvers/smt.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const haven::solvers::SmtSession shared_for_speed;
  try {
    const haven::Game game =
        haven::parse(std::string(data, data + size), {}, {.seconds = 0.5, .megabytes = 1 << 20});
    haven::Options options;
    options.limits = {.seconds = 0.004, .megabytes = 1 << 20};
    if (haven::solve(game, options).reason.find("fault in haven") != std::string::npos) std::abort();
  } catch (const haven::InputError&) {
    return 0;
  } catch (const haven::LimitReached&) {
    return 0;
  }
  return 0;
}
