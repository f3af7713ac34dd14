#include "support/closed_loop.hpp"

#include <random>

#include "api/loaded_game.hpp"
#include "automata/search.hpp"
#include "automata/transducer.hpp"

namespace haven::test {
namespace {

/// Adds the sets that the vertex is in to `visited`.
bool ends_play(const graph::Game& game, graph::Vertex vertex, std::uint32_t& visited) {
  if (const auto* reach = std::get_if<graph::Reach>(&objective_of(game))) return reach->targets[vertex];
  const auto* each = std::get_if<graph::ReachEach>(&objective_of(game));
  if (each == nullptr) return false;
  visited |= each->colours[vertex];
  return visited + 1 == 1U << each->sets;
}

/// It looks for illegal and missing moves, and for unsafe vertices. Cycles are left to the tests on small
/// graphs.
LoopReport graph_loop(const graph::Game& game, const CompiledHeader& header, const LoopSettings& settings) {
  const auto remember = header.function<int(int, int)>("remember");
  const auto correct = header.function<int(int, int, int)>("correct");
  const auto* reach = std::get_if<graph::Reach>(&objective_of(game));
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): a failure has to repeat
  LoopReport report;
  while (report.steps < settings.steps && report.fault.empty()) {
    graph::Vertex vertex = game.initial[random() % game.initial.size()];
    std::uint32_t visited = 0;
    for (int memory = 0; report.steps++ < settings.steps;) {
      memory = remember(memory, static_cast<int>(vertex));
      const bool is_target = ends_play(game, vertex, visited);
      if (is_target && reach != nullptr && reach->player == 1) report.fault = "unsafe";
      const auto successors = game.arena.successors(vertex);
      if (is_target || (successors.empty() && game.arena.owner(vertex) == 1)) break;
      const graph::Vertex wish = successors.empty() ? 0 : successors[random() % successors.size()];
      vertex =
          game.arena.owner(vertex) == 1
              ? wish
              : static_cast<graph::Vertex>(correct(memory, static_cast<int>(vertex), static_cast<int>(wish)));
      if (vertex != wish) ++report.corrections;
      if (std::ranges::count(successors, vertex) > 0) continue;
      report.fault = "no safe move";
      break;
    }
  }
  report.steps = std::min(report.steps, settings.steps);
  return report;
}

/// Lets the header correct `next`. Gives the fault, if there is one.
std::string correct_word(const words::Game& game, const CompiledHeader& header, const words::Word& word,
                         const std::vector<words::Word>& options, words::Word& next, LoopReport& report) {
  const auto correct = header.function<int(const int*, int, int*, int, int)>("correct");
  const std::vector<int> letters(word.begin(), word.end());
  std::vector<int> move(next.begin(), next.end());
  move.resize(word.size() + next.size() + 1000);
  const int size = correct(letters.data(), static_cast<int>(letters.size()), move.data(),
                           static_cast<int>(next.size()), static_cast<int>(move.size()));
  if (size < 0 || size > std::ssize(move)) return "no safe move";
  const words::Word wish = std::exchange(next, words::Word(move.begin(), move.begin() + size));
  if (next != wish) ++report.corrections;
  if (std::ranges::count(options, next) > 0) return "";
  Budget budget;
  return image(game.moves, word, budget).accepts(next) ? "" : "an illegal move";
}

LoopReport words_loop(const words::Game& game, const CompiledHeader& header, const LoopSettings& settings) {
  constexpr std::size_t longest_play = 60;
  constexpr std::size_t choices = 16;
  Budget budget;
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): a failure has to repeat
  const std::vector<words::Word> starts = first_words(game.initial, choices, budget).words;
  std::map<words::Word, std::vector<words::Word>> known;
  LoopReport report;
  const auto start = Clock::now();
  while (report.steps < settings.steps && seconds_since(start) < settings.seconds) {
    if (known.size() > 100'000) known.clear();
    words::Word word = starts[random() % starts.size()];
    for (std::size_t length = 0; length < longest_play && report.steps < settings.steps;
         ++length, ++report.steps) {
      if (!game.safe.accepts(word)) return {"unsafe", report.steps};
      const auto [entry, is_new] = known.try_emplace(word);
      if (is_new) entry->second = first_words(image(game.moves, word, budget), choices, budget).words;
      const std::vector<words::Word>& options = entry->second;
      if (options.empty() && game.player0.accepts(word)) return {"no move", report.steps};
      if (options.empty()) break;
      words::Word next = options[random() % options.size()];
      if (game.player0.accepts(word)) report.fault = correct_word(game, header, word, options, next, report);
      if (!report.fault.empty()) return report;
      word = std::move(next);
    }
  }
  return report;
}

}  // namespace

LoopReport run_loop(const Game& game, const CompiledHeader& header, const LoopSettings& settings) {
  const api::AnyGame& any = api::GameAccess::unwrap(game);
  if (const auto* graph = std::get_if<graph::Game>(&any)) return graph_loop(*graph, header, settings);
  if (const auto* words = std::get_if<words::Game>(&any)) return words_loop(*words, header, settings);
  return run_loop(game, *pilot_for(header), settings);
}

}  // namespace haven::test
