// Four searches take turns, and each may add a case.
// - The attractor for all sizes at once. If it closes, everything is decided.
// - A growing window of small sizes. They show which sizes each player will win, and the defender's words
// there are generalised to a winning set for all of hers.
// - Ranks, for the attacker's sizes, when his wins take the longer the larger N is.
// - Neider and Topcu's learners, for the defender's sizes.
#include "sizes/engines/solver.hpp"

#include <deque>

#include <cmath>
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "base/log.hpp"
#include "base/required.hpp"
#include "sizes/engines/ranks.hpp"
#include "sizes/notation.hpp"
#include "words/engines/attractor.hpp"
#include "words/engines/engines.hpp"
#include "words/engines/window.hpp"

namespace haven::sizes {
namespace {

constexpr std::size_t first_window = 2;
constexpr std::size_t least_size_to_generalise = 4;
/// The learners wait for a window of this size.
constexpr std::size_t least_evidence = 8;
/// A step that is stopped starts again later, and then gets as long as its search has had in all.
constexpr double least_turn_seconds = 0.02;
/// A guess may hold a few lost words. It gets this many attractor rounds to remove them.
constexpr std::size_t repair_rounds = 4;

/// The proof for the small sizes of an unfinished search has at most about so many transitions. It has to be
/// checked in the time that is left.
constexpr std::size_t modest_entries = 300'000;

std::size_t table_entries(const Window& window) {
  std::size_t states = window.kept.size();
  for (const Dfa& layer : window.refutation.layers) states += layer.size();
  return states * window.kept.letters();
}

class Solver {
 public:
  Solver(const Game& game, std::optional<std::size_t> size, Budget& budget, Statistics& stats)
      : game_(game),
        size_(size),
        open_(game.sizes),
        budget_(budget),
        stats_(stats),
        exact_(game.words, budget),
        rankings_(candidate_rankings(game.alphabet)),
        without_start_(game.words) {
    without_start_.initial = Dfa(game.alphabet.size());
  }

  Certificate run(double seconds) && {
    struct Search {
      /// False if it has nothing to do for now.
      bool (Solver::*step)(Budget&);
      double share;
      double spent = 0;
      bool is_idle = false;
    };
    std::array<Search, 4> searches = {
        {{&Solver::attract, 1}, {&Solver::widen, 1}, {&Solver::try_rank, 2}, {&Solver::learn, 0.25}}};
    for (const auto start = Clock::now(); (open_ - seen()).has(size_) && seconds_since(start) < seconds;) {
      Search& search = *std::ranges::min_element(
          searches, {}, [](const Search& one) { return std::pair(one.is_idle, one.spent / one.share); });
      const auto begun = Clock::now();
      const SizeSet before = seen();
      try {
        Budget turn = budget_.turn(
            std::min(std::max(least_turn_seconds, search.spent), seconds - seconds_since(start)));
        search.is_idle = !(this->*search.step)(turn);
      } catch (const Stopped& stop) {
        if (stop.limit() != Limit::turn) throw;
        budget_.enforce();  // It may be the whole engine's turn that has ended.
      }
      search.spent += seconds_since(begun);
      for (Search& other : searches) other.is_idle = other.is_idle && seen() == before;
    }
    return finish();
  }

 private:
  [[nodiscard]] Player defender() const { return 1 - game_.attacker; }
  [[nodiscard]] SizeSet seen() const { return window_ ? SizeSet::up_to(window_->size) : SizeSet(); }

  /// The open sizes beyond the window that it guesses for a player.
  [[nodiscard]] bool has_hopes(Player player) const {
    return window_ && ((open_ - seen()) & window_->guessed.at(static_cast<std::size_t>(player))).has(size_);
  }

  /// Keeps the case if it decides an open size beyond the window. With the size free, it has to be infinitely
  /// many, or all that are left.
  bool offer(words::Certificate one, const Dfa& set, std::string_view how) {
    const Player player = winner_in(game_, one);
    const SizeSet gained = (open_ - seen()) & sizes_won(game_, player, set, budget_);
    if (!gained.has(size_) || (!size_ && gained.is_finite() && !open_.is_finite())) return false;
    log_step(budget_, "player {} wins from {} = {} on{}, by {}", player, game_.parameter,
             gained.first().value_or(0), (open_ - seen() - gained).first() ? ", for some sizes" : "", how);
    open_ = open_ - sizes_won(game_, player, set, budget_);
    cases_.push_back(std::move(one));
    return true;
  }

  bool attract(Budget& budget) {
    const bool has_grown = exact_.attract(budget);
    stats_.add("iterations");
    log_detail(budget, "round {}: what remains of the safe set has {} states", exact_.proof().layers.size(),
               exact_.remaining().size());
    const Dfa lost = complement(exact_.remaining(), budget_);
    if (has_grown) {
      offer(exact_.proof(), lost, "the attractor");
      return true;
    }
    log_step(budget_, "the attractor has closed");
    cases_ = {words::WinningSet{exact_.remaining()}, exact_.proof()};
    open_ = SizeSet();
    return true;
  }

  bool widen(Budget& budget) {
    if (!guesses_.empty() && has_hopes(defender())) {
      try_guess(budget);
      return true;
    }
    const std::size_t size = window_ ? window_->size + 1 + (window_->size / 4) : first_window;
    if (!next_window_) next_window_.emplace(game_, size, budget);
    window_ = next_window_->solve(budget);
    next_window_.reset();
    if (table_entries(*window_) <= modest_entries) modest_window_ = window_;
    stats_.set("window", size);
    log_detail(budget, "solved the sizes up to {}", size);
    if (size >= least_size_to_generalise && trial_size(game_, *window_)) rank_windows_.push_back(*window_);
    if (size >= least_size_to_generalise) guesses_ = {Source::region, Source::plays};
    return true;
  }

  /// The defender's whole region is the better answer. The part that plays reach is more often regular.
  enum class Source : std::uint8_t { region, plays };

  void try_guess(Budget& budget) {
    const Window& window = required(window_);
    const Source source = guesses_.front();
    guesses_.pop_front();
    const auto sample = source == Source::region
                            ? window.kept
                            : reachable_part(game_, window.kept, window.size * window.size, budget);
    if (!sample) return;
    const Dfa within = intersect(
        game_.words.safe,
        window.guessed.at(static_cast<std::size_t>(defender())).words(game_.alphabet.size()), budget);
    for (Dfa& guess : words::generalisations(*sample, window.horizon(), within, budget)) {
      stats_.add("guesses");
      words::Attractor repair(without_start_, std::move(guess), budget);
      if (repair.advance(repair_rounds) == words::Attractor::Status::closed &&
          offer(words::WinningSet{repair.remaining()}, repair.remaining(),
                "a set that generalises the small sizes"))
        return;
    }
  }

  // Each pass over the rankings has a larger window, more descents, and more time for each ranking.
  bool try_rank(Budget& budget) {
    constexpr double growth_per_pass = 3;
    if (!has_hopes(game_.attacker) || rankings_.empty()) return false;
    if (next_ranking_ == rankings_.size()) {
      if (passes_ == rank_windows_.size()) return false;
      next_ranking_ = 0;
      ++passes_;
    }
    const words::Ranking& ranking = rankings_[next_ranking_++];
    stats_.add("ranks");
    Budget turn = budget.turn(least_turn_seconds * std::pow(growth_per_pass, passes_ - 1));
    auto proof = refute_by(game_, ranking, rank_windows_[passes_ - 1], (2 * passes_) - 1, turn);
    if (logs_details(budget)) {
      log_detail(budget, "lowering within {} moves {}: {}", ranking.moves, describe(game_.alphabet, ranking),
                 proof ? "proved" : "not proved");
    }
    if (proof) {
      const Dfa set = claimed_words(game_, *proof, budget_);
      offer(std::move(*proof), set, "a rank");
    }
    return true;
  }

  bool learn(Budget& budget) {
    if (!window_ || window_->size < least_evidence || !has_hopes(defender())) return false;
    // With several initial words, the defender may need only one.
    if (defender() == 1) return false;
    words::Game claim = game_.words;
    claim.initial = intersect(claim.initial, window_->guessed[0].words(game_.alphabet.size()), budget);
    Statistics unused;
    const bool uses_sat = ++lessons_ % 2 == 1;
    words::Certificate answer =
        uses_sat ? learn_guided(claim, budget, unused) : learn_rpni(claim, budget, unused);
    const auto* set = std::get_if<words::WinningSet>(&answer);
    return set != nullptr && offer(*set, set->words, "a learnt set");
  }

  /// The window decides the small sizes that are left.
  Certificate finish() {
    if ((open_ - seen()).has(size_) && modest_window_) window_ = modest_window_;
    if (window_) {
      const auto is_needed = [&](Player player, const Dfa& set) {
        return open_ & seen() & sizes_won(game_, player, set, budget_);
      };
      if (const SizeSet sizes = is_needed(defender(), window_->kept); sizes.has(size_)) {
        cases_.emplace_back(
            words::WinningSet{intersect(window_->kept, sizes.words(game_.alphabet.size()), budget_)});
      }
      if (const SizeSet sizes = is_needed(game_.attacker, window_->lost); sizes.has(size_)) {
        std::vector<Dfa> layers;
        for (const Dfa& layer : window_->refutation.layers) {
          if (Dfa part = intersect(layer, sizes.words(game_.alphabet.size()), budget_); !is_empty(part))
            layers.push_back(std::move(part));
        }
        cases_.emplace_back(words::Refutation{{}, std::move(layers), {}});
      }
    }
    std::erase_if(cases_, [&](const words::Certificate& one) {
      return !sizes_won(game_, winner_in(game_, one), claimed_words(game_, one, budget_), budget_).has(size_);
    });
    return std::move(cases_);
  }

  const Game& game_;
  std::optional<std::size_t> size_;
  /// The sizes that no case decides.
  SizeSet open_;
  Budget& budget_;
  Statistics& stats_;
  Certificate cases_;

  words::LostWords exact_;
  std::optional<Window> window_;
  std::optional<Window> modest_window_;
  std::optional<WindowSolver> next_window_;
  std::deque<Source> guesses_;
  std::vector<words::Ranking> rankings_;
  std::size_t next_ranking_ = rankings_.size();
  /// One for each pass over the rankings.
  std::vector<Window> rank_windows_;
  std::size_t passes_ = 0;
  std::size_t lessons_ = 0;
  words::Game without_start_;
};

}  // namespace

Certificate solve(const Game& game, std::optional<std::size_t> size, double seconds, Budget& budget,
                  Statistics& stats) {
  return Solver(game, size, budget, stats).run(seconds);
}

}  // namespace haven::sizes
