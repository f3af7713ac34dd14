// The order of the fields is that of the declarations, and then the turn. It gives the names of the letters,
// so stored certificates rely on it.
#include "language/sizes/translation.hpp"

#include <fmt/core.h>

#include "language/sizes/statements.hpp"

namespace haven::language::sized {
namespace {

using sizes::Field;
using sizes::SizeSet;

/// A type of numbers, as it was declared.
struct Extent {
  Linear low;
  Linear high;
  /// Of a set.
  std::set<std::int64_t> members = {};
};

class Translator {
 public:
  Translator(Evaluator& evaluator, Budget& budget)
      : evaluator_(evaluator),
        tree_(evaluator.model()),
        logic_(evaluator.logic()),
        bindings_(evaluator.bindings()),
        budget_(budget) {}

  sizes::Game translate() && {
    for (const typed::Declaration& declaration : tree_.declarations) {
      if (const auto* assumption = std::get_if<typed::Claim>(&declaration)) {
        bindings_.sizes = bindings_.sizes & SizeSet::of(evaluator_.condition(assumption->condition), budget_);
      } else if (const auto* variables = std::get_if<typed::VariableDeclaration>(&declaration)) {
        declare(*variables);
      } else if (const auto* table = std::get_if<typed::TableDeclaration>(&declaration)) {
        for (const typed::Expression& size : tree_.tables[table->index].sizes) constant(size, "a table");
      }
    }
    bindings_.sizes = bindings_.sizes & SizeSet::of(domain_, budget_);
    bindings_.facts.push_back(domain_);
    Condition initial = declare_turn();
    state_fields_ = bindings_.fields.size();
    sizes::Game game = {std::string(evaluator_.size_name()),
                        bindings_.sizes,
                        1,
                        sizes::Alphabet(bindings_.fields),
                        words::Game(),
                        sizes::Dfa(),
                        {}};
    const Condition targets = read_objective(game);
    for (const typed::Expression& line : tree_.initial)
      initial = logic_.both(initial, evaluator_.condition(line));
    Condition all_moves(false);
    for (const typed::Move& move : tree_.moves) {
      const sizes::Move& made =
          game.moves.emplace_back(evaluator_.at(move.name, [&] { return make_move(move); }));
      all_moves = logic_.either(
          all_moves, logic_.both(made.effect.project(tracks_of(made.arguments), budget_), made.frame));
    }
    player1_moves_ = logic_.both(player1_moves_, unsafe_.complement());

    const auto words = [&](const Condition& set) {
      return words_of(logic_.both(domain_, set), game.alphabet, budget_);
    };
    game.states = words(Condition());
    game.words = {{},
                  words(initial),
                  words(targets.complement()),
                  words(owned_by(1 - game.attacker)),
                  words(owned_by(game.attacker)),
                  transducer_of(logic_.both(domain_, all_moves), game.alphabet, nullptr, budget_)};
    for (sizes::Letter letter = 0; letter < game.alphabet.size(); ++letter)
      game.words.alphabet.insert(game.alphabet.name(letter));
    return game;
  }

 private:
  static std::vector<Track> tracks_of(const std::vector<Field>& fields) {
    std::vector<Track> tracks(fields.size());
    std::ranges::transform(fields, tracks.begin(), &Field::track);
    return tracks;
  }

  [[nodiscard]] Condition owned_by(graph::Player player) const {
    return player == 1 ? player1_moves_ : player1_moves_.complement();
  }

  /// A constant, or N plus one.
  Linear linear(const typed::Expression& expression) {
    const Cases value = evaluator_.value(expression);
    const bool is_plain = value.size() == 1 && (constant_of(value) || value.begin()->first.weights ==
                                                                          Linear::of(Linear::size).weights);
    if (!is_plain) {
      evaluator_.refuse(
          expression.token,
          fmt::format("a size or a bound other than a constant, or {} plus one", evaluator_.size_name()));
    }
    return value.begin()->first;
  }

  /// `what` is the construct that needs one.
  std::int64_t constant(const typed::Expression& expression, std::string_view what) {
    const auto number = constant_of(evaluator_.value(expression));
    if (!number) {
      evaluator_.refuse(expression.token,
                        fmt::format("{} that changes with {}", what, evaluator_.size_name()));
    }
    return *number;
  }

  Extent extent_of(const typed::VariableDeclaration& declaration) {
    if (declaration.ends.empty() && declaration.members.empty()) throw NotRegular("a number without a range");
    if (declaration.type == typed::Type::real()) throw NotRegular("a real number");
    if (!declaration.ends.empty()) return {linear(declaration.ends[0]), linear(declaration.ends[1])};
    std::set<std::int64_t> members;
    for (const typed::Expression& member : declaration.members) members.insert(constant(member, "a set"));
    return {{*members.begin()}, {*members.rbegin()}, members};
  }

  /// A field with the declaration's type. For a number, also its range.
  Field prototype(const typed::VariableDeclaration& declaration, Extent& range) {
    Field field = {.name = {}, .is_truth = declaration.type == typed::Type::condition()};
    if (const auto& enumeration = declaration.type.enumeration) {
      field.cases = enumeration->cases;
      field.digits = static_cast<std::uint32_t>(field.cases.size());
    }
    if (field.is_truth || !field.cases.empty()) return field;
    range = extent_of(declaration);
    const Linear& low = range.low;
    const Linear& high = range.high;
    if (!low.weights.empty()) throw NotRegular("a range that does not start at a constant");
    if (high.weights.empty()) {
      if (high.constant - low.constant >= Logic::max_count) throw NotRegular("a range with so many values");
      field.low = low.constant;
      field.digits = static_cast<std::uint32_t>(std::max<std::int64_t>(1, high.constant - low.constant + 1));
      return field;
    }
    if (high.constant > low.constant)
      throw NotRegular(fmt::format("a range with more than {} + 1 values", evaluator_.size_name()));
    field.kind = Field::Kind::index;
    field.may_mark_head = high.constant == low.constant;
    field.low = field.may_mark_head ? low.constant + 1
                                    : std::max(std::min<std::int64_t>(low.constant, 0), high.constant + 1);
    return field;
  }

  void declare(const typed::VariableDeclaration& declaration) {
    Extent range;
    const Field common = evaluator_.at(declaration.type_start, [&] { return prototype(declaration, range); });
    for (const std::size_t index : declaration.variables) {
      const typed::Variable& variable = tree_.variables[index];
      bindings_.placements.resize(index + 1, {bindings_.fields.size()});
      evaluator_.at(variable.name, [&] {
        for (Field& field : slices_of(variable, common, bindings_.placements[index])) {
          const Condition in_range = add_field(std::move(field), range);
          Condition& all = variable.is_argument ? argument_domain_ : domain_;
          all = logic_.both(all, in_range);
          ++bindings_.placements[index].fields;
        }
      });
    }
  }

  std::vector<Field> slices_of(const typed::Variable& variable, const Field& common, Placement& placement) {
    constexpr std::size_t max_slices = 64;
    std::vector<Field> fields = {common};
    fields[0].name = variable.name.text;
    for (const typed::Expression& dimension : variable.sizes) {
      const Linear size = linear(dimension);
      placement.dimensions.push_back(size.weights.empty() ? std::optional(size.constant) : std::nullopt);
      std::vector<Field> slices;
      for (Field const& field : fields) {
        for (std::int64_t slice = 0; size.weights.empty() && slice < size.constant; ++slice) {
          if (slices.size() == max_slices) throw NotRegular("such a large array of a constant size");
          Field& added = slices.emplace_back(field);
          (added.kind == Field::Kind::array ? added.suffix : added.name) += fmt::format("[{}]", slice);
        }
        if (size.weights.empty()) continue;
        if (size.constant != 0)
          throw NotRegular(fmt::format("an array that is longer or shorter than {}", evaluator_.size_name()));
        if (field.kind != Field::Kind::scalar) {
          throw NotRegular(field.kind == Field::Kind::array ? "an array that grows in two dimensions"
                                                            : "cells whose range grows with the size");
        }
        slices.emplace_back(field).kind = Field::Kind::array;
      }
      fields = std::move(slices);
    }
    return fields;
  }

  /// Gives the condition that its track holds a value of its range.
  Condition add_field(Field field, const Extent& range) {
    field.track = logic_.new_track();
    logic_.new_track();
    ranges_.push_back(range);
    bindings_.store.push_back(value_on(field, field.track));
    bindings_.fields.push_back(std::move(field));
    // Arguments cost no letters in the game, but a strategy needs letters for them.
    for (const bool head : {true, false}) {
      std::size_t letters = 1;
      for (const Field& one : std::span(bindings_.fields).subspan(first_counted_))
        letters *= one.is_in(head) ? one.digits : 1;
      if (letters > words::max_letters / 2) {
        throw NotRegular(fmt::format("more than {} combinations of values in {}", words::max_letters / 2,
                                     head ? "its scalars" : "a cell"));
      }
    }
    return holds_value(bindings_.fields.size() - 1, bindings_.fields.back().track);
  }

  Cases value_on(const Field& field, Track track) {
    if (field.kind == Field::Kind::index) return just(Linear::of(track, field.low));
    Cases value;
    for (std::uint32_t digit = 0; digit < field.digits; ++digit)
      logic_.add_case(value, {field.low + digit}, logic_.has_digit(field, track, evaluator_.cell(), digit));
    return value;
  }

  Condition holds_value(std::size_t index, Track track) {
    const Field& field = bindings_.fields[index];
    const auto& [low, high, members] = ranges_[index];
    if (field.kind != Field::Kind::index && members.empty()) return Condition(low.constant <= high.constant);
    const Cases value = value_on(field, track);
    if (!members.empty()) {
      Condition is_member(false);
      for (const std::int64_t member : members)
        is_member = logic_.either(is_member, logic_.equal(value, just({member})));
      return field.kind == Field::Kind::array ? logic_.for_all(evaluator_.cell(), is_member) : is_member;
    }
    return logic_.both(logic_.is_place(track, field.may_mark_head),
                       logic_.both(logic_.at_most(just(low), value), logic_.at_most(value, just(high))));
  }

  /// Gives what holds of the turn at the start.
  Condition declare_turn() {
    const typed::Turns& turns = tree_.turns;
    const Condition names_player1 = turns.player ? evaluator_.condition(*turns.player) : Condition(false);
    const auto same = [&](const Condition& left, const Condition& right) {
      return logic_.equal(as_number(left, logic_), as_number(right, logic_));
    };
    if (!turns.alternate) {
      player1_moves_ =
          turns.condition ? same(evaluator_.condition(*turns.condition), names_player1) : names_player1;
      return Condition();
    }
    Field turn = {.name = "turn", .cases = {"player0", "player1"}};
    while (tree_.global_names.contains(turn.name)) turn.name += '_';
    evaluator_.at(tree_.end, [&] { return add_field(std::move(turn), {}); });
    bindings_.turn = bindings_.store.back();
    player1_moves_ = logic_.equal(bindings_.turn, just({1}));
    return same(player1_moves_, names_player1);
  }

  /// Gives the targets.
  Condition read_objective(sizes::Game& game) {
    if (!tree_.has_goal()) {
      evaluator_.report(
          {tree_.end.offset, "the game has no objective", "add a line such as 'safe ...' or 'reach ...'"});
    }
    const auto& objective = tree_.objective;
    if (objective && objective->shape.kind != ObjectiveShape::Kind::reach)
      evaluator_.refuse(objective->shape.keyword, "another objective than 'safe' or 'reach'");
    // Beside `safe` lines alone, they have no effect.
    if (!tree_.assumptions.empty() && (objective || !tree_.guarantees.empty()))
      evaluator_.refuse(tree_.assumptions[0].keyword, "an assumption about the play");
    Condition safe;
    for (const typed::Expression& line : tree_.safe) safe = logic_.both(safe, evaluator_.condition(line));
    for (const typed::Claim& line : tree_.guarantees)
      safe = logic_.both(safe, evaluator_.invariant(line.condition));
    game.attacker = objective ? 0 : 1;
    if (!objective) return safe.complement();
    unsafe_ = safe.complement();
    return logic_.both(safe, evaluator_.condition(objective->expressions[0]));
  }

  /// That the field's next track has the value that the store has.
  Condition takes_stored_value(std::size_t index) {
    const Field& field = bindings_.fields[index];
    Condition same = logic_.equal(value_on(field, field.track + 1), bindings_.store[index]);
    if (field.kind == Field::Kind::array) same = logic_.for_all(evaluator_.cell(), same);
    return logic_.both(same, holds_value(index, field.track + 1));
  }

  sizes::Move make_move(const typed::Move& written) {
    const std::vector<Cases> before(bindings_.store.begin(),
                                    bindings_.store.begin() + static_cast<std::ptrdiff_t>(state_fields_));
    first_counted_ = bindings_.fields.size();
    argument_domain_ = owned_by(written.player);
    for (const typed::VariableDeclaration& declaration : written.arguments) declare(declaration);
    Condition guard = argument_domain_;
    evaluator_.assuming(guard, [&] {
      if (written.guard) guard = logic_.both(guard, evaluator_.condition(*written.guard));
    });
    evaluator_.assuming(guard, [&] { execute(written.body, evaluator_); });
    guard = logic_.both(guard, unsafe_.complement());
    sizes::Move move = {
        std::string(written.name.text),
        written.player,
        {bindings_.fields.begin() + static_cast<std::ptrdiff_t>(first_counted_), bindings_.fields.end()},
        guard,
        Condition(),
        Condition(false)};
    std::vector<bool> may_change(state_fields_, false);
    for (const std::size_t index : fields_written(written.body, bindings_)) may_change[index] = true;
    if (tree_.turns.alternate) {
      bindings_.store[state_fields_ - 1] = just({1 - written.player});
      may_change.back() = true;
    }
    for (std::size_t index = 0; index < state_fields_; ++index) {
      if (!may_change[index]) {
        move.frame = logic_.both(move.frame, logic_.stays(bindings_.fields[index]));
        continue;
      }
      const Condition changes = takes_stored_value(index);
      move.effect = logic_.both(move.effect, changes);
      if (written.player == 1) {
        move.overflows = logic_.either(
            move.overflows, changes.project({bindings_.fields[index].track + 1}, budget_).complement());
      }
    }
    move.overflows =
        logic_.both(logic_.both(guard, domain_), move.overflows).project(tracks_of(move.arguments), budget_);
    std::ranges::copy(before, bindings_.store.begin());
    return move;
  }

  Evaluator& evaluator_;
  const typed::Model& tree_;
  Logic& logic_;
  Bindings& bindings_;
  Budget& budget_;
  /// By field.
  std::vector<Extent> ranges_;
  /// The state's fields come first. The turn, if the players alternate, is the last of them.
  std::size_t state_fields_ = 0;
  /// The first field of the state, or of the current move's arguments.
  std::size_t first_counted_ = 0;
  Condition domain_;
  Condition argument_domain_;
  Condition player1_moves_;
  /// Beside a `reach` line. Those states are player 0's, and have no move.
  Condition unsafe_ = Condition(false);
};

}  // namespace

sizes::Game translate(const typed::Model& tree, std::size_t size, std::size_t least,
                      const Overrides& overrides, const Source& source, Budget& budget) {
  Evaluator evaluator(tree, size, overrides, source, budget);
  evaluator.bindings().sizes = SizeSet::from(least);
  return Translator(evaluator, budget).translate();
}

}  // namespace haven::language::sized
