// One step of the file's game is two moves here. Player 1 writes the inputs into the state; player 0 takes a
// choice of the leaf that the guards select, and clears the inputs again. Without inputs, only she moves.
#include "model/rpg_reader.hpp"

#include <fmt/core.h>

#include <map>
#include <utility>

#include "base/names.hpp"
#include "base/text.hpp"
#include "terms/numbers.hpp"
#include "terms/smtlib.hpp"

namespace haven::model {
namespace {

using terms::constant;

const std::vector<std::string> item_keywords = {"type", "input", "output", "loc", "init", "trans"};

class RpgReader {
 public:
  RpgReader(const Source& source, Budget& budget)
      : source_(source),
        budget_(budget),
        reader_(source, [&](std::string_view name) { return look_up(name); }, budget) {}

  Game read() && {
    while (!reader_.peek().empty()) read_item();
    if (type_.empty()) source_.fail(source_.end(), "the 'type' line is missing");
    if (!initial_) source_.fail(source_.end(), "the 'init' line is missing");
    for (const Location& location : locations_) {
      if (!location.has_transition)
        reader_.fail(location.name, fmt::format("the location {} has no 'trans'", quote(location.name)));
    }
    build(*initial_);
    return std::move(game_);
  }

 private:
  struct Location {
    std::string_view name;
    Number rank;
    bool has_transition = false;
  };
  struct Choice {
    std::uint32_t source;
    std::uint32_t target;
    Term guard;
    std::map<std::uint32_t, Term> updates;
  };

  [[nodiscard]] std::optional<Term> look_up(std::string_view name) const {
    const auto index = variable_names_.find(name);
    return index ? std::optional(game_.state[*index]) : std::nullopt;
  }

  std::string_view read_one_of(const std::vector<std::string>& words) {
    if (std::ranges::find(words, reader_.peek()) == words.end()) {
      reader_.unexpected("one of " + join(words), did_you_mean(reader_.peek(), words));
    }
    return reader_.take();
  }

  void read_item() {
    const std::string_view keyword = read_one_of(item_keywords);
    if ((keyword == "type" && !type_.empty()) || (keyword == "init" && initial_)) {
      reader_.fail(keyword, fmt::format("there is already a '{}' line", keyword));
    }
    if (keyword == "type") {
      type_ = read_one_of({"Safety", "Reach", "Buechi", "coBuechi", "Parity"});
    } else if (keyword == "init") {
      initial_ = read_location();
    } else if (keyword == "loc") {
      declare_location();
    } else if (keyword == "trans") {
      const std::string_view name = reader_.peek();
      const std::uint32_t source = read_location();
      if (std::exchange(locations_[source].has_transition, true))
        reader_.fail(name, "this location already has a 'trans'");
      read_tree(source, Term());
    } else {
      declare_variable(keyword == "input");
    }
  }

  void declare_location() {
    const std::string_view name = reader_.expect_symbol("the name of a location");
    if (!location_names_.insert(name).is_new)
      reader_.fail(name, fmt::format("{} is already declared", quote(name)));
    const auto rank = terms::parse_number(reader_.peek());
    if (!rank || !terms::is_whole(*rank) || *rank < 0 || *rank >= graph::Priorities::max)
      reader_.unexpected("a rank");
    reader_.take();
    locations_.push_back({name, *rank});
  }

  void declare_variable(bool is_input) {
    const std::string_view name = reader_.expect_symbol("the name of a variable");
    if (name.empty() || name.find('|') != std::string_view::npos || terms::parse_number(name) ||
        name == "true" || name == "false") {
      reader_.fail(name, fmt::format("{} cannot name a variable", quote(name)));
    }
    if (!variable_names_.insert(name).is_new)
      reader_.fail(name, fmt::format("{} is already declared", quote(name)));
    const std::string_view sort = read_one_of({"Bool", "Int", "Real", "BInt", "BReal"});
    const Sort numeric = sort.ends_with("Int") ? Sort::integer : Sort::real;
    game_.state.push_back(add_variable(game_, {std::string(name)}, sort == "Bool" ? Sort::boolean : numeric));
    if (is_input) inputs_.push_back(game_.state.back());
  }

  std::uint32_t read_location() {
    const std::string_view name = reader_.expect_symbol("a location");
    if (const auto location = location_names_.find(name)) return *location;
    reader_.fail(name, fmt::format("{} is not a location", quote(name)),
                 did_you_mean(name, location_names_.all()));
  }

  /// A chain of `else if` is read by the loop, so only its other branches count as nesting.
  bool read_tree(std::uint32_t source, Term path) {
    while (reader_.skip("if")) {
      const Term condition = reader_.read_formula();
      reader_.expect("then");
      reader_.nested([&] { return read_tree(source, path & condition); });
      reader_.expect("else");
      path = path & !condition;
      budget_.poll(path->operands.size());
    }
    if (!reader_.skip("sys")) {
      choices_.push_back({source, read_location(), path, {}});
      return true;
    }
    reader_.expect("(");
    for (bool more = true; more; more = !reader_.skip(")")) {
      auto updates = read_updates();
      choices_.push_back({source, read_location(), path, std::move(updates)});
    }
    return true;
  }

  std::map<std::uint32_t, Term> read_updates() {
    std::map<std::uint32_t, Term> updates;
    reader_.expect("(");
    while (reader_.skip("(")) {
      const std::string_view name = reader_.expect_symbol("an output");
      const auto output = look_up(name);
      if (!output || std::ranges::find(inputs_, *output) != inputs_.end()) {
        reader_.fail(name, fmt::format("{} is not an output", quote(name)),
                     did_you_mean(name, variable_names_.all()));
      }
      const std::string_view start = reader_.peek();
      const Term value = reader_.read_term();
      if (value->sort != (*output)->sort && (value->sort != Sort::integer || (*output)->sort != Sort::real)) {
        reader_.fail(start, fmt::format("this term does not have the sort of {}", quote(name)));
      }
      if (!updates.emplace((*output)->index, value).second)
        reader_.fail(name, fmt::format("this choice sets {} twice", quote(name)));
      reader_.expect(")");
    }
    reader_.expect(")");
    return updates;
  }

  Term add_control(std::string name, std::vector<std::string> cases, Sort sort) {
    while (variable_names_.find(name)) name += '_';
    return game_.state.emplace_back(add_variable(game_, {name, std::move(cases)}, sort));
  }

  void build(std::uint32_t initial) {
    const Term location = add_control("loc", location_names_.all(), Sort::integer);
    const auto is_at = [&](std::size_t index) { return equal(location, constant(index)); };
    game_.player1_moves =
        inputs_.empty() ? terms::truth(false) : add_control("turn", {"player0", "player1"}, Sort::boolean);
    game_.domain = at_most(constant(0), location) & below(location, constant(locations_.size()));
    Terms start = {game_.domain, is_at(initial)};
    Terms cleared = game_.state;
    if (!inputs_.empty()) {
      Move pick = {"inputs", 1, {}, game_.player1_moves, game_.state};
      for (const Term& input : inputs_) {
        cleared[input->index] = constant(input->sort, 0);
        start.push_back(equal(input, cleared[input->index]));
        pick.next[input->index] =
            pick.arguments.emplace_back(add_variable(game_, game_.variables[input->index], input->sort));
      }
      start.push_back(game_.player1_moves);
      cleared.back() = terms::truth(true);
      pick.next.back() = terms::truth(false);
      game_.moves.push_back(std::move(pick));
    }
    game_.initial = all_of(start);
    for (const Choice& choice : choices_) {
      budget_.poll(cleared.size());
      Move move = {fmt::format("to {}", locations_[choice.target].name),
                   0,
                   {},
                   terms::all_of({owned_by(game_, 0), is_at(choice.source), choice.guard}),
                   cleared};
      for (const auto& [index, value] : choice.updates) move.next[index] = value;
      move.next[location->index] = constant(choice.target);
      game_.moves.push_back(std::move(move));
    }
    Terms marked;
    Terms unmarked;
    Terms ranks = {constant(1)};  // The file's player 0 wants the largest rank to be odd.
    for (std::size_t index = 0; index < locations_.size(); ++index) {
      (locations_[index].rank > 0 ? marked : unmarked).push_back(is_at(index));
      ranks.push_back(choose(is_at(index), constant(locations_[index].rank), constant(0)));
    }
    set_objective(any_of(marked), any_of(unmarked), sum(ranks));
  }

  void set_objective(const Term& marked, const Term& unmarked, const Term& rank) {
    if (type_ == "Safety" || type_ == "Reach") {
      game_.goal = type_ == "Safety" ? Goal::safety : Goal::reachability;
      game_.targets = type_ == "Safety" ? unmarked : marked;
      return;
    }
    game_.goal = Goal::parity;
    game_.priority =
        type_ == "Parity" ? rank : choose(marked, constant(type_ == "Buechi" ? 2 : 0), constant(1));
  }

  const Source& source_;
  Budget& budget_;
  Game game_;
  Names variable_names_;
  Names location_names_;
  terms::SmtlibReader reader_;
  std::string_view type_;
  std::optional<std::uint32_t> initial_;
  Terms inputs_;
  std::vector<Location> locations_;
  std::vector<Choice> choices_;
};

}  // namespace

// Names are declared before use, so the first item is none that a .hv file could start with.
bool looks_like_rpg(std::string_view start) {
  start = {std::ranges::find_if_not(start, is_space), start.end()};
  const std::string_view first(start.begin(), std::ranges::find_if_not(start, is_name_character));
  const std::string_view rest(std::ranges::find_if_not(start.substr(first.size()), is_space), start.end());
  const bool declares = first == "type" || first == "input" || first == "output" || first == "loc";
  return start.starts_with(';') || (declares && !rest.starts_with('-'));
}

Game read_rpg(const Source& source, Budget& budget) { return RpgReader(source, budget).read(); }

}  // namespace haven::model
