#include "cli/report.hpp"

#include <fmt/format.h>

#include "cli/console.hpp"
#include "haven/text.hpp"

namespace haven::cli {
namespace {

std::string describe(const std::vector<std::vector<std::string>>& layers) {
  std::string text = layers.empty() ? "The attractor is empty.\n" : "";
  for (std::size_t index = 0; index < layers.size(); ++index) {
    text +=
        fmt::format("Layer {}: {}\n", index, printable(fmt::format("{}", fmt::join(layers[index], ", "))));
  }
  return text;
}

std::string describe(const Strategy& strategy, int player) {
  std::string text =
      fmt::format("Strategy of player {}:{}\n", player, strategy.moves.empty() ? " no move is needed." : "");
  for (const Move& move : strategy.moves) {
    const std::string memory = move.memory == 0 ? "" : fmt::format(" in memory state {}", move.memory);
    text +=
        printable(fmt::format("  {}{} -> {}", move.vertex, memory, fmt::join(move.successors, ", "))) + "\n";
  }
  return text;
}

std::string describe(const Validation& validation) {
  if (!validation.agrees) return fmt::format("Validation DISAGREES: {}.\n", validation.disagreement);
  const char* extent = validation.sampled ? "not exact, as it follows only a sample of the choices"
                                          : "not exact, as plays can go further";
  return fmt::format("Validation agrees on {} {}; it is {}.\n", validation.vertices,
                     validation.vertices == 1 ? "vertex" : "vertices",
                     validation.exact ? "exact, as no play reaches another" : extent);
}

std::string describe_for_sizes(const Validation& validation) {
  if (!validation.agrees) return describe(validation);
  return fmt::format("Validation agrees on {} vertices of the smallest sizes, which -v lists.\n",
                     validation.vertices);
}

}  // namespace

std::string report(const Result& result, const SolveArguments& arguments) {
  if (arguments.json) return to_json(result) + "\n";
  if (arguments.syntcomp && !result.winner) return "UNKNOWN\n";
  if (arguments.syntcomp) return result.winner == 0 ? "REALIZABLE\n" : "UNREALIZABLE\n";
  if (result.conditions) {
    return fmt::format("{}{}{} by {} in {:.3f} s{}; the certificate was {}.\n", result.explanation,
                       result.validation ? describe_for_sizes(*result.validation) : "",
                       is_decided(result) ? "Solved" : "Left unfinished", result.engine, result.seconds,
                       is_decided(result) ? "" : ", as " + result.reason,
                       result.checked ? "checked" : "not checked");
  }
  if (!result.winner) return unknown_line(result.reason) + result.explanation;
  std::string text = fmt::format("Player {} ({}) wins.\n{}", *result.winner,
                                 result.winner == 0 ? "the system" : "the environment", result.explanation);
  if (result.layers) text += describe(*result.layers);
  if (result.strategy) text += describe((*result.strategy)[0], 0) + describe((*result.strategy)[1], 1);
  if (result.validation) text += describe(*result.validation);
  return text + fmt::format("Solved by {} in {:.3f} s; the certificate was {}.\n", result.engine,
                            result.seconds, result.checked ? "checked" : "not checked");
}

}  // namespace haven::cli
