#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace haven::cli {

/// One row of an experiment.
struct Run {
  enum class Source : std::uint8_t { haven, prototype, authors_log };
  static constexpr std::int64_t absent = -1;
  /// The members of `counts`, under the names of haven's statistics.
  static constexpr std::array<std::string_view, 7> count_names = {
      "game_size", "iterations", "states", "positive", "negative", "existential", "universal"};
  static constexpr std::size_t states_index = 2;

  /// A game's name, or the N of scale.
  std::string_view game;
  /// By the name of haven's engine for the same algorithm.
  std::string_view engine;
  Source source;
  /// Negative if the run did not finish.
  double seconds;
  std::array<std::int64_t, count_names.size()> counts;
};

struct Experiment {
  /// Also the stem of its files.
  std::string name;
  std::string title;
  std::string first_column;
  std::vector<Run> runs;
};

/// Figures of the authors' prototype, for both experiments.
std::span<const Run> reference_runs();

/// Says what the figures are.
std::string_view legend();

/// The text of `encodings/NAME.hv`, which the build embeds so that the command works from anywhere.
std::string_view shipped_game(std::string_view name);

}  // namespace haven::cli
