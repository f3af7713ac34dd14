#include "haven/match.hpp"

#include <fmt/core.h>

#include "api/history.hpp"
#include "api/nearest_move.hpp"
#include "api/prove.hpp"
#include "base/text.hpp"
#include "circuit/strategy/play.hpp"
#include "graph/strategy/play.hpp"
#include "model/strategy/play.hpp"
#include "sizes/strategy/strategy.hpp"
#include "solvers/smt.hpp"
#include "words/strategy/play.hpp"

namespace haven {
namespace {

using api::GameAccess;
using api::Moment;
using api::Solved;

Moment begin_at(const Game& game, const Options& options, const std::string& start) {
  Budget budget(options.limits);
  const auto restarted = [&](const auto& typed) {
    return GameAccess::wrap({starting_at(typed, trimmed(start), budget), {}}, budget);
  };
  // A reduction may have left out all initial states, and then the proof has to be about one of those.
  const auto* model = std::get_if<model::Game>(&GameAccess::unwrap(game, options.limits));
  const bool needs_start = model != nullptr && model->reduction &&
                           !solvers::Smt(model->variables.size(), budget).find(model->initial);
  const Game played = start.empty() && !needs_start ? game : std::visit(restarted, GameAccess::unwrap(game));
  auto answer = api::prove_in_any_form(played, options, portfolio::Purpose::strategy);
  const auto solved = std::make_shared<Solved>(Solved{played, {}, Budget()});
  if (const auto* sized = std::get_if<portfolio::SizedProof>(&answer)) {
    const auto& expanded = std::get<model::Game>(GameAccess::unwrap(played));
    const model::Strategy strategy =
        strategy_of(sized->game, sized->certificate, expanded,
                    GameAccess::family_of(played)->size.value_or(0), solved->budget);
    if (strategy.start.empty()) throw InputError("there is no initial state; give one to start from");
    return {solved, start_play(expanded, strategy, solved->budget)};
  }
  solved->proof = std::get<portfolio::AnyProof>(std::move(answer));
  const auto make = [&]<class KindOfGame>(const KindOfGame& typed, const auto& proof) {
    if constexpr (std::is_same_v<KindOfGame, model::Game>) {
      if (!solvers::Smt(typed.variables.size(), budget).find(typed.initial)) {
        throw InputError("there is no initial state; give one to start from");
      }
      return start_play(typed, strategy_of(typed, proof, solved->budget), solved->budget);
    } else {
      if (!has_initial_vertex(typed, budget)) {
        throw InputError("there is no initial vertex; give one to start from");
      }
      return start_play(typed, proof, solved->budget);
    }
  };
  return {solved, portfolio::visit_proof<std::unique_ptr<graph::PlayState>>(GameAccess::unwrap(played),
                                                                            solved->proof, make)};
}

std::optional<graph::Ending> ending_of(const graph::PlayState& play) {
  if (auto ending = play.ending()) return ending;
  if (!play.moves().listed.empty()) return std::nullopt;
  return graph::Ending{graph::opponent(play.turn()), fmt::format("player {} cannot move", play.turn())};
}

std::optional<int> winner_at(const graph::PlayState& play) {
  const auto ending = ending_of(play);
  return ending ? std::optional(ending->winner) : play.known_winner();
}

}  // namespace

struct Match::State {
  State(const Game& game, const Options& given, const std::string& start)
      : options(given), history(run([&] { return begin_at(game, given, start); })) {
    constexpr double seconds_to_solve_anew = 5;
    options.limits.seconds =
        std::min(given.limits.seconds.value_or(seconds_to_solve_anew), seconds_to_solve_anew);
    if (options.engine == portfolio::sizes_engine) options.engine = "auto";  // One position has one size.
    options.warn = nullptr;                                                  // It has been said.
  }

  /// A match may move between threads, so its solvers share no Z3 context with any of them.
  solvers::SmtSession session = solvers::SmtSession::apart();
  Options options;
  api::History history;
  /// For the proof that `correct` has used last.
  std::shared_ptr<Solved> searched;
  std::optional<api::NearestMove> nearest;

  template <class Action>
  [[nodiscard]] std::invoke_result_t<Action> run(Action action) const {
    const solvers::SmtSession::Use use(session);
    return api::publicly(action);
  }

  [[nodiscard]] const graph::PlayState& now() const { return *history.now().play; }

  void require_open() const {
    if (const auto ending = ending_of(now())) throw InputError("the play is over: " + ending->reason);
  }

  std::optional<std::string> nearest_to(std::string_view wish) {
    const std::shared_ptr<Solved>& solved = history.now().solved;
    // A proof for every size leaves `proof` as it was made.
    if (solved->game.kind() != model::Game::kind ||
        std::holds_alternative<graph::Certificate>(solved->proof) || now().turn() != 0 ||
        now().known_winner() != 0) {
      return std::nullopt;
    }
    try {
      if (std::exchange(searched, solved) != solved) nearest.emplace(*solved);
      return nearest ? nearest->find(now().position(), wish) : std::nullopt;
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  void solve_anew(Moment& position) const {
    const auto start = position.play->restart();
    if (!start) return;
    try {
      Moment fresh = begin_at(position.solved->game, options, *start);
      std::swap(position, fresh);
    } catch (const LimitReached&) {
      return;  // The play goes on without a known winner.
    }
  }
};

Match::Match(const Game& game, const Options& options, const std::string& start)
    : state_(std::make_unique<State>(game, options, start)) {}

Match::Match(Match&&) noexcept = default;
Match& Match::operator=(Match&&) noexcept = default;
Match::~Match() = default;

std::string Match::position() const { return state_->now().position(); }

int Match::turn() const { return state_->now().turn(); }

std::optional<int> Match::winner() const {
  return state_->run([&] { return winner_at(state_->now()); });
}

std::string Match::ending() const {
  return state_->run([&] { return ending_of(state_->now()).value_or(graph::Ending()).reason; });
}

std::vector<std::string> Match::moves() const {
  return state_->run(
      [&] { return state_->now().ending() ? std::vector<std::string>() : state_->now().moves().listed; });
}

std::vector<std::string> Match::more_moves() const {
  return state_->run(
      [&] { return state_->now().ending() ? std::vector<std::string>() : state_->now().moves().patterns; });
}

std::string Match::pick() const {
  return state_->run([&] {
    state_->require_open();
    const graph::PlayState& now = state_->now();
    if (now.known_winner() == now.turn()) return now.winning_move();
    // The loser at least does not lose at once, and takes turns among such moves so as to keep trying.
    std::vector<std::string> moves = now.moves().listed;
    std::ranges::rotate(moves, moves.begin() + static_cast<std::ptrdiff_t>((state_->history.length() + 1) /
                                                                           2 % moves.size()));
    for (const std::string& move : moves) {
      const auto next = now.clone();
      next->play(move);
      if (const auto ending = next->ending(); !ending || ending->winner == now.turn()) return move;
    }
    return moves.front();
  });
}

bool Match::is_safe(std::string_view move) const {
  return state_->run([&] {
    try {
      state_->require_open();
      const auto next = state_->now().clone();
      next->play(trimmed(move));
      return winner_at(*next) == turn();
    } catch (const InputError&) {
      return false;
    }
  });
}

std::string Match::correct(std::string_view move) const {
  if (is_safe(move)) return std::string(move);
  const auto nearest = state_->run([&] { return state_->nearest_to(trimmed(move)); });
  return nearest && is_safe(*nearest) ? *nearest : pick();
}

std::string Match::play(std::string_view move) {
  return state_->run([&] {
    state_->require_open();
    Moment next = state_->history.now().copy();
    std::string played = next.play->play(trimmed(move));
    if (!winner_at(*next.play)) state_->solve_anew(next);
    state_->history.add(std::string(trimmed(move)), std::move(next));
    return played;
  });
}

bool Match::undo() {
  return state_->run([&] { return state_->history.go_back(); });
}

}  // namespace haven
