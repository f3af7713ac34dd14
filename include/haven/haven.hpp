// haven's public interface: load a game, solve it, check a certificate.
//
//   const haven::Result result = haven::solve(haven::load("encodings/box.hv"));
//   if (result.winner == 0) std::cout << result.explanation;
//
// Structs may gain members at their end, so set their members by name.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "haven/error.hpp"
#include "haven/limits.hpp"
#include "haven/validation.hpp"

namespace haven {

namespace api {
struct LoadedGame;
struct GameAccess;
}  // namespace api

/// An immutable game of any kind. Copies are cheap and share their data.
class Game {
 public:
  /// The kind of arena, as named in JSON output.
  [[nodiscard]] std::string_view kind() const;
  /// What is legal in the input but probably not meant.
  [[nodiscard]] const std::vector<std::string>& warnings() const;

 private:
  friend struct api::GameAccess;
  explicit Game(std::shared_ptr<const api::LoadedGame> loaded) : loaded_(std::move(loaded)) {}
  std::shared_ptr<const api::LoadedGame> loaded_;
};

/// Values for a game's `param` lines, by name, written as on the command line. The value `free` leaves a
/// numeric parameter of a model unknown, and `solve` then fills in `Result::conditions`.
using Parameters = std::map<std::string, std::string>;

/// Reads a game from a file, or from standard input for "-". The content tells the format.
/// Throws InputError or LimitReached.
Game load(const std::string& path, const Parameters& parameters = {}, const Limits& limits = {});

/// Like `load`, from text. `name` stands for the file in messages.
Game parse(std::string_view text, const Parameters& parameters = {}, const Limits& limits = {},
           const std::string& name = "<text>");

struct Options {
  /// One of `engines()`.
  std::string engine = "auto";
  Limits limits = {};
  /// Check the certificate before giving a verdict.
  bool check = true;
  /// Fill in `Result::certificate`.
  bool certificate = false;
  /// Run engines in forked worker processes, which makes the limits hard and survives an engine's crash.
  /// Otherwise engines take turns in this thread and watch the limits themselves.
  bool fork = false;
  /// How many workers run at a time. 0: one for each core.
  unsigned jobs = 0;
  /// Receives a line on the state of the search, a few times a second, in the calling thread.
  std::function<void(const std::string&)> progress = nullptr;
  /// Fill in `Result::validation`, within `limits.vertices` (unset: 100,000).
  bool validate = false;
  /// For graphs: fill in the members of `Result` with these names.
  bool strategy = false;
  bool layers = false;
  bool solution = false;
  /// For circuits: fill in `Result::controller`.
  bool controller = false;
  /// Fill in `Result::explanation`. If nothing else asks for a proof either, engines may skip building one.
  bool explain = true;
  /// Receives each of `Result::warnings`, also from the functions that solve a game but return no Result.
  std::function<void(const std::string&)> warn = nullptr;
};

/// What the owner of a vertex may do there to win.
struct Move {
  std::string vertex;
  /// The state of the strategy's memory; 0 if it needs none. The certificate says how memory is updated.
  std::size_t memory = 0;
  /// For player 0 in a safety game, all that keep her winning; otherwise one.
  std::vector<std::string> successors;
};

struct Strategy {
  /// The vertices from which it wins.
  std::vector<std::string> region;
  std::vector<Move> moves;
};

/// SMT-LIB terms over the free parameters. Together they cover the values that the game's `assume` lines
/// allow.
struct Conditions {
  std::string player0_wins_when;
  std::string player1_wins_when;
  /// "false" if all is decided.
  std::string undecided_when;
};

struct Result {
  std::string kind;
  /// 0 or 1; empty for "unknown".
  std::optional<int> winner;
  /// Why the winner is unknown.
  std::string reason;
  /// The engine that decided, or else the one that was asked for.
  std::string engine;
  /// Whether the independent checker accepted the certificate.
  bool checked = false;
  /// Wall time.
  double seconds = 0;
  /// The engine's counters. When a race ends undecided, each name starts with its engine's and a dot.
  std::map<std::string, std::int64_t> stats;
  /// Lines for a person: why the winner wins, or how far each engine came. Not for parsing.
  std::string explanation;
  /// JSON text for `check`, if it was asked for and there is a winner or are conditions.
  std::string certificate;
  std::optional<Validation> validation;

  /// For graphs: from how many vertices each player wins.
  std::optional<std::array<std::size_t, 2>> won;
  /// For graphs: each player's.
  std::optional<std::array<Strategy, 2>> strategy;
  /// For safety and reachability on graphs: the attractor's vertices, by distance from its targets.
  std::optional<std::vector<std::vector<std::string>>> layers;
  /// For graphs with a positional objective: text in PGSolver's solution format, which `check` takes too.
  std::string solution;
  /// For circuits that player 0 wins: a solution by SYNTCOMP's rules, in ASCII AIGER.
  std::string controller;
  /// With free parameters; then there is a `winner` only if one player wins for all values.
  std::optional<Conditions> conditions;
  /// For words and models: true if the certificate's set is all that the winner wins, and false if it may be
  /// only a part. That the set wins is checked; that nothing else does is the engine's word.
  std::optional<bool> whole_region;
  /// What the answer rests on that the author of the game may not have meant.
  std::vector<std::string> warnings;
};

/// Decides the game, or says why it could not. Throws InputError if the options do not fit the game.
Result solve(const Game& game, const Options& options = {});

/// The object that `haven solve --json` prints.
std::string to_json(const Result& result);

struct CheckResult {
  bool valid = false;
  /// The player for whom a valid certificate speaks.
  int winner = 0;
  /// The first condition that an invalid certificate breaks, with a witness.
  std::string flaw;
  /// With free parameters, in place of `winner`: lines for a person on what a valid certificate shows.
  std::string claim = {};
};

/// Checks a certificate's text. `name` stands for its file in messages.
/// Throws InputError if the text is no certificate at all, or LimitReached.
CheckResult check(const Game& game, std::string_view certificate, const Limits& limits = {},
                  const std::string& name = "<certificate>");

/// The vertices of a graph at which a formula of the modal μ-calculus or of CTL holds.
/// Throws InputError or LimitReached.
std::vector<std::string> evaluate(const Game& graph, std::string_view formula, const Limits& limits = {});

/// The names that `Options::engine` takes.
std::vector<std::string> engines();

std::string_view version();

}  // namespace haven
