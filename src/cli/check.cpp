#include <fmt/core.h>

#include "base/bytes.hpp"
#include "cli/console.hpp"
#include "cli/watchdog.hpp"

namespace haven::cli {
namespace {

CheckResult run(const CheckArguments& arguments) {
  const Watchdog watchdog(arguments.game.limits, unknown_line);
  const auto file = open_file(arguments.certificate_path);
  const Game game = load_game(arguments.game, watchdog.remaining());
  Budget budget(watchdog.remaining());
  std::string certificate;
  for (auto piece = file->read(); !piece.empty(); piece = file->read()) {
    budget.poll(piece.size());
    certificate += piece;
  }
  return check(game, certificate, watchdog.remaining(), display_name(arguments.certificate_path));
}

}  // namespace

Exit check_command(const CheckArguments& arguments) {
  const CheckResult result = run(arguments);
  print(result.valid ? fmt::format("The certificate is valid: player {} wins.\n", result.winner)
                     : fmt::format("The certificate is invalid: {}.\n", result.flaw));
  return result.valid ? Exit::decided : Exit::invalid;
}

}  // namespace haven::cli
