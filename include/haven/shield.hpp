// Player 0's proved strategy for a game over variables, on numbers: a controller, or a shield round an agent.
//
//   haven::Shield shield(haven::load("encodings/water-tank.hv"));
//   const auto state = shield.state({{"level", 3.2}});
//   const auto move = shield.correct(state, shield.move("wait")).value();
//   shield.play(state, move);
#pragma once

#include <variant>

#include "haven/haven.hpp"

namespace haven {

struct ShieldOptions {
  /// The text of a certificate for player 0. It is checked, and the game is not solved.
  std::string certificate = {};
  /// A positive number such as "0.001". The proof then holds although each real variable is read, and each
  /// real argument applied, with an error of up to this. For safety games.
  std::string margin = {};
  /// Beyond safety, count a move as safe only if it also makes progress. Then every play of safe moves is
  /// won.
  bool progress = false;
  /// Real arguments are chosen among the multiples of 1 / scale, and in C all reals are such. 0: automatic.
  std::int64_t scale = 0;
};

/// It is for one thread at a time. A copy is cheap, and has a memory of its own. Its functions throw
/// InputError for a state or move of the wrong form.
class Shield {
 public:
  /// An exact number. A truth value is 0 or 1, and the cases of an enumeration count from 0. A double means
  /// its shortest decimal, so 0.1 is a tenth. Text is a number of any size such as "-7/3", or the name of a
  /// case or truth value. Answers use text only where the other two would not be exact.
  using Value = std::variant<std::int64_t, double, std::string>;
  using Named = std::map<std::string, Value>;

  /// A variable of the state, or an argument. Each element of an array is one, as in `a[0]`.
  struct Variable {
    enum class Type : std::uint8_t { boolean, integer, real };
    std::string name;
    Type type = Type::integer;
    /// Of an enumeration.
    std::vector<std::string> cases = {};
    /// Bounds that hold wherever it is used, if they are plain to see.
    std::optional<Value> low = {};
    std::optional<Value> high = {};
    /// Added by haven: the turn, or what a goal remembers. The shield keeps track of these.
    bool is_hidden = false;
  };
  struct MoveKind {
    std::string name;
    std::vector<Variable> arguments;
  };

  /// In the order of `variables()`. The hidden ones come last and may be left out; it is then her turn.
  using State = std::vector<Value>;
  struct Move {
    /// An index into `moves()`.
    std::size_t kind = 0;
    std::vector<Value> arguments = {};
    bool operator==(const Move&) const = default;
  };

  /// Throws InputError if player 0 loses, if no strategy has the margin, or if the certificate is invalid,
  /// and LimitReached if the winner stays unknown.
  explicit Shield(const Game& game, const Options& options = {}, const ShieldOptions& shield = {});
  Shield(const Shield& other);
  Shield& operator=(const Shield& other);
  Shield(Shield&& other) noexcept;
  Shield& operator=(Shield&& other) noexcept;
  ~Shield();

  [[nodiscard]] const std::vector<Variable>& variables() const;
  /// Player 0's. Their names are distinct.
  [[nodiscard]] const std::vector<MoveKind>& moves() const;
  /// To store, for `ShieldOptions::certificate` with the same margin.
  [[nodiscard]] const std::string& certificate() const;

  /// These two look up names; nothing else does. Only hidden variables may be left out.
  [[nodiscard]] State state(const Named& values) const;
  [[nodiscard]] Move move(std::string_view name, const Named& arguments = {}) const;

  /// Whether the move is legal, and the proof shows that she still wins after it.
  [[nodiscard]] bool is_safe(const State& state, const Move& move) const;
  /// A safe move that makes progress: she wins if from some time on she makes only these. Nothing if the play
  /// is over, or it is not her turn, or the proof does not cover the state.
  [[nodiscard]] std::optional<Move> pick(const State& state) const;
  /// The move if it is safe. Else the nearest safe one of its kind, argument by argument; else `pick`.
  [[nodiscard]] std::optional<Move> correct(const State& state, const Move& move) const;
  /// All safe moves. Throws InputError if she chooses a real number, or has more than 65,536.
  [[nodiscard]] std::vector<Move> allowed(const State& state) const;

  /// Whether answers depend on the play so far. If not, the three functions below are not needed.
  [[nodiscard]] bool has_memory() const;
  /// Tells the memory that she makes this move, which must be legal. The state after it counts as observed.
  void play(const State& state, const Move& move);
  /// Tells the memory of a state in which player 1 moves. That is needed only where the shield cannot know
  /// the state: if he moves twice in a row, or first and from one of several initial states.
  void observe(const State& state);
  /// Starts a new play.
  void reset();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace haven
