// A shield in a loop with the game's own rules. Both the agent that it guards and player 1 are hostile: they
// push to the ends of their ranges and keep at it, so that the play runs along the edge of what is allowed.
#pragma once

#include "base/pinned.hpp"
#include "haven/shield.hpp"
#include "terms/term.hpp"

namespace haven::test {

/// The kind counts among the moves of one player.
struct LoopMove {
  std::size_t kind = 0;
  terms::Values arguments = {};
};

/// A shield for a model. It gets whole states, and keeps its memory itself.
class Pilot : Pinned {
 public:
  virtual ~Pilot() = default;
  /// Reals must be multiples of 1 / scale, unless it is 0.
  [[nodiscard]] virtual terms::Number scale() const = 0;
  virtual void reset() = 0;
  /// Corrects the move, or else picks one. The result must pass `is_safe` too.
  virtual bool decide(const terms::Values& state, LoopMove& move, bool corrects) = 0;
  /// The play leaves the state, by her move if there is one.
  virtual void leave(const terms::Values& state, const LoopMove* move) = 0;
  /// Nothing if it cannot be seen.
  [[nodiscard]] virtual std::optional<std::vector<std::int64_t>> memory() const = 0;
};

/// It shows the shield only the variables that are not hidden.
std::unique_ptr<Pilot> pilot_for(Shield shield);

/// An exported header with the prefix `haven`, compiled and loaded.
class CompiledHeader : Pinned {
 public:
  /// Writes its files beside the header. Throws std::runtime_error if the compiler objects.
  CompiledHeader(const Game& game, const std::string& path);
  ~CompiledHeader();

  template <class Signature>
  [[nodiscard]] Signature* function(const char* name) const {
    return reinterpret_cast<Signature*>(symbol(name));  // NOLINT(cppcoreguidelines-pro-type-reinterpret-cast)
  }

 private:
  [[nodiscard]] void* symbol(const char* name) const;
  void* library_ = nullptr;
};

/// Keeps a reference to `header`.
std::unique_ptr<Pilot> pilot_for(const CompiledHeader& header);

struct LoopSettings {
  /// Moves of either player.
  std::size_t steps = 10'000;
  double seconds = 600;
  /// The errors of readings and outputs.
  terms::Number margin = 0;
};

struct LoopReport {
  /// Empty if the shield held.
  std::string fault;
  std::size_t steps = 0;
  /// Proposals that the shield changed.
  std::size_t corrections = 0;
  /// Plays that she has won at a target, or visits of an even priority.
  std::size_t successes = 0;
  /// Plays that were given up as the state was no multiple of 1 / scale.
  std::size_t off_grid = 0;
};

/// Beyond safety, the shield must demand progress. A new play starts whenever one ends.
LoopReport run_loop(const Game& model, Pilot& pilot, const LoopSettings& settings);
/// For models, graphs and words.
LoopReport run_loop(const Game& game, const CompiledHeader& header, const LoopSettings& settings);

}  // namespace haven::test
