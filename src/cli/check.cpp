#include <fmt/core.h>

#include "cli/console.hpp"
#include "cli/watchdog.hpp"
#include "haven/certificate.hpp"
#include "haven/obligations.hpp"
#include "haven/text.hpp"

namespace haven::cli {
namespace {

CheckResult check_files(const CheckArguments& arguments) {
  const Watchdog watchdog(arguments.game.limits, unknown_line);
  const std::string certificate = load_certificate(arguments.certificate_path, watchdog.remaining());
  const std::string name = name_in_messages(arguments.certificate_path);
  // The certificate says which parameters are free, so the user need not.
  GameArguments game_arguments = arguments.game;
  for (std::string& parameter : free_parameters(certificate, watchdog.remaining(), name)) {
    game_arguments.free.push_back(std::move(parameter));
  }
  const Game game = load_game(game_arguments, watchdog.remaining());
  // They come first, as they are of most use where haven's own check runs out of time.
  if (const std::string& directory = arguments.obligations_directory; !directory.empty()) {
    if (const auto count = write_obligations(game, certificate, directory, watchdog.remaining(), name)) {
      print(fmt::format("Wrote {} obligation{} to {}.\n", *count, *count == 1 ? "" : "s",
                        printable(directory)));
    }
  }
  return check(game, certificate, watchdog.remaining(), name);
}

}  // namespace

Exit check_command(const CheckArguments& arguments) {
  const CheckResult result = check_files(arguments);
  if (!result.claim.empty()) {
    print("The certificate is valid.\n" + result.claim);
    return Exit::decided;
  }
  print(result.valid ? fmt::format("The certificate is valid: player {} wins.\n", result.winner)
                     : fmt::format("The certificate is invalid: {}.\n", result.flaw));
  return result.valid ? Exit::decided : Exit::invalid;
}

}  // namespace haven::cli
