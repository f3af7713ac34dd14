// The figures of an experiment, whether haven measured them or they come from Neider and Topcu.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace haven::experiments {

/// One algorithm on one game.
struct Run {
  enum class Source : std::uint8_t { haven, paper, prototype, authors_log };
  static constexpr std::int64_t absent = -1;
  static constexpr double unfinished = -1;
  /// The members of `counts`, under the names of haven's statistics.
  static constexpr std::array<std::string_view, 7> count_names = {
      "game_size", "iterations", "states", "positive", "negative", "existential", "universal"};
  static constexpr std::size_t iterations_index = 1;
  static constexpr std::size_t states_index = 2;

  /// A game's name, or its size in an experiment on scalability.
  std::string_view game;
  /// The name of haven's engine for the same algorithm, or that of another tool.
  std::string_view engine;
  Source source;
  /// `unfinished` if there was no verdict.
  double seconds;
  std::array<std::int64_t, count_names.size()> counts = {absent, absent, absent, absent,
                                                         absent, absent, absent};
  /// These two are known for haven's runs only.
  std::optional<int> winner = std::nullopt;
  std::int64_t vertices = absent;

  [[nodiscard]] bool is_finished() const { return seconds >= 0; }
};

using Runs = std::vector<Run>;

/// Null if there is no such run.
inline const Run* find_run(std::span<const Run> runs, std::string_view game, std::string_view engine,
                           Run::Source source) {
  for (const Run& run : runs) {
    if (run.game == game && run.engine == engine && run.source == source) return &run;
  }
  return nullptr;
}

/// In the order of the paper's Table 1.
constexpr std::array<std::string_view, 6> infinite_games = {"diagonal", "box",     "solitary-box",
                                                            "follow",   "evasion", "program-repair"};
constexpr std::string_view motion_planning = "motion-planning";
/// The values of m in the paper's Figure 2.
constexpr std::array<std::string_view, 7> row_lengths = {"100",   "500",   "1000", "3000",
                                                         "10000", "30000", "50000"};

/// What the published paper prints.
std::span<const Run> printed_table1();
std::span<const Run> printed_motion_planning();
std::span<const Run> printed_scalability();

/// Runs of the authors' prototype, on the six infinite games and on the preprint's scalability game.
std::span<const Run> prototype_runs();

/// The text of `encodings/NAME.hv`, which the build embeds so that the experiments run from anywhere.
std::string_view shipped_game(std::string_view name);

}  // namespace haven::experiments
