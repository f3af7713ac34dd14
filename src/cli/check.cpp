#include <fmt/core.h>

#include "base/bytes.hpp"
#include "base/certificate_json.hpp"
#include "cli/console.hpp"
#include "cli/watchdog.hpp"

namespace haven::cli {
namespace {

/// A certificate for a family names them, so the user need not.
std::vector<std::string> free_parameters(std::string_view certificate, const std::string& name,
                                         Budget& budget) {
  TextStream stream(open_memory(certificate), name);
  std::vector<std::string> names;
  if (stream.peek().find("\"cases\"") == std::string_view::npos) return names;
  const Source source(stream, CertificateReader::max_megabytes, budget);
  const CertificateReader reader(source, budget);
  if (!reader.root().has("free")) return names;
  for (const JsonValue& parameter : reader.root().at("free").items()) names.push_back(parameter.text());
  return names;
}

CheckResult run(const CheckArguments& arguments) {
  const Watchdog watchdog(arguments.game.limits, unknown_line);
  const auto file = open_file(arguments.certificate_path);

  Budget budget(watchdog.remaining());
  std::string certificate;
  for (auto piece = file->read(); !piece.empty(); piece = file->read()) {
    budget.poll(piece.size());
    certificate += piece;
  }
  GameArguments game_arguments = arguments.game;
  const std::string name = display_name(arguments.certificate_path);
  std::ranges::copy(free_parameters(certificate, name, budget), std::back_inserter(game_arguments.free));
  const Game game = load_game(game_arguments, watchdog.remaining());
  return check(game, certificate, watchdog.remaining(), name);
}

}  // namespace

Exit check_command(const CheckArguments& arguments) {
  const CheckResult result = run(arguments);
  if (!result.claim.empty()) {
    print("The certificate is valid.\n" + result.claim);
    return Exit::decided;
  }
  print(result.valid ? fmt::format("The certificate is valid: player {} wins.\n", result.winner)
                     : fmt::format("The certificate is invalid: {}.\n", result.flaw));
  return result.valid ? Exit::decided : Exit::invalid;
}

}  // namespace haven::cli
