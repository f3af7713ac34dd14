// Solves the game in a file, and checks the proof once more.
#include <haven/haven.hpp>
#include <iostream>

int main(int argc, char** argv) try {
  const haven::Game game = haven::load(argc > 1 ? argv[1] : "-");
  haven::Options options;
  options.limits.seconds = 10;
  options.certificate = true;
  const haven::Result result = haven::solve(game, options);
  if (!result.winner) {
    std::cout << "unknown: " << result.reason << '\n';
    return 3;
  }
  std::cout << "player " << *result.winner << " wins\n" << result.explanation;
  return haven::check(game, result.certificate).valid ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
