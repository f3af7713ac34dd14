#include <fmt/core.h>

#include <utility>

#include "base/names.hpp"
#include "base/text.hpp"
#include "model/formats/rpg.hpp"
#include "terms/numbers.hpp"
#include "terms/smtlib.hpp"

namespace haven::model {
namespace {

const std::vector<std::string> item_keywords = {"type", "input", "output", "loc", "init", "trans"};
/// In the order of RpgProgram::Type.
const std::vector<std::string> type_names = {"Safety", "Reach", "Buechi", "coBuechi", "Parity"};

/// The guard of the last `else` of a growing chain. A conjunction copies its operands, so in a long chain
/// each full block of denied tests becomes one operand, which all later guards share.
class ElseGuard {
 public:
  explicit ElseGuard(const Term& outer) : before_block_(outer), term_(outer) {}

  [[nodiscard]] const Term& term() const { return term_; }

  void deny(const Term& test) {
    if (block_.size() == block_size) {
      term_ = before_block_ = before_block_ & !any_of(std::exchange(block_, {}));
    }
    block_.push_back(test);
    term_ = term_ & !test;
  }

 private:
  /// About the square root of the longest chain, which keeps guards shortest.
  static constexpr std::size_t block_size = 128;

  Term before_block_;
  Terms block_;
  Term term_;
};

/// Such as `3`, `-1.5` or `7/3`. Other spellings of numbers, such as `.5` and `1e3`, may name a variable, and
/// then mean that.
bool is_plain_numeral(std::string_view text) {
  if (!terms::parse_number(text)) return false;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  return is_digit(text.front()) && is_digit(text.back()) &&
         std::ranges::count_if(text, std::not_fn(is_digit)) <= 1 &&
         text.find_first_of("eE") == std::string_view::npos;
}

class RpgReader {
 public:
  RpgReader(const Source& source, Budget& budget)
      : source_(source),
        budget_(budget),
        reader_(source, [&](std::string_view name) { return look_up(name); }, budget) {}

  RpgProgram read() && {
    while (!reader_.peek().empty()) read_item();
    if (!has_type_) source_.fail(source_.end(), "the 'type' line is missing");
    if (!has_initial_) source_.fail(source_.end(), "the 'init' line is missing");
    for (std::uint32_t index = 0; index < program_.locations.size(); ++index) {
      auto& branches = program_.locations[index].branches;
      // Without 'trans', it loops.
      if (branches.empty()) branches.push_back({Term(), Term(), {{{}, index}}});
    }
    return std::move(program_);
  }

 private:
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
    if ((keyword == "type" && has_type_) || (keyword == "init" && has_initial_)) {
      reader_.fail(keyword, fmt::format("there is already a '{}' line", keyword));
    }
    if (keyword == "type") {
      program_.type = static_cast<RpgProgram::Type>(std::ranges::find(type_names, read_one_of(type_names)) -
                                                    type_names.begin());
      has_type_ = true;
    } else if (keyword == "init") {
      program_.initial = read_location();
      has_initial_ = true;
    } else if (keyword == "loc") {
      declare_location();
    } else if (keyword == "trans") {
      const std::string_view name = reader_.peek();
      RpgProgram::Location& location = program_.locations[read_location()];
      if (!location.branches.empty()) reader_.fail(name, "this location already has a 'trans'");
      read_tree(location, Term(), Term());
    } else {
      declare_variable(keyword == "input");
    }
  }

  void declare_location() {
    const std::string_view name = reader_.expect_symbol("the name of a location");
    if (!location_names_.insert(name).is_new) {
      reader_.fail(name, fmt::format("{} is already declared", quote(name)));
    }
    const auto rank = terms::parse_number(reader_.peek());
    if (!rank || !terms::is_whole(*rank) || *rank < 0 || *rank >= graph::Priorities::max) {
      reader_.unexpected("a rank");
    }
    reader_.take();
    program_.locations.push_back({std::string(name), *rank});
  }

  void declare_variable(bool is_input) {
    const std::string_view name = reader_.expect_symbol("the name of a variable");
    if (name.empty() || name.find('|') != std::string_view::npos || is_plain_numeral(name) ||
        name == "true" || name == "false") {
      reader_.fail(name, fmt::format("{} cannot name a variable", quote(name)));
    }
    if (!variable_names_.insert(name).is_new) {
      reader_.fail(name, fmt::format("{} is already declared", quote(name)));
    }
    const std::string_view sort = read_one_of({"Bool", "Int", "Real", "BInt", "BReal"});
    const Sort numeric = sort.ends_with("Int") ? Sort::integer : Sort::real;
    game_.state.push_back(add_variable(game_, {std::string(name)}, sort == "Bool" ? Sort::boolean : numeric));
    program_.is_input_by_index.push_back(is_input);
    if (is_input) program_.inputs.push_back(game_.state.back());
  }

  std::uint32_t read_location() {
    const std::string_view name = reader_.expect_symbol("a location");
    if (const auto location = location_names_.find(name)) return *location;
    reader_.fail(name, fmt::format("{} is not a location", quote(name)),
                 did_you_mean(name, location_names_.all()));
  }

  /// A chain of `else if` is read by the loop, so only its other branches count as nesting. `guard` and
  /// `condition` are what a branch in the place of this tree would have.
  bool read_tree(RpgProgram::Location& location, const Term& guard, const Term& condition) {
    ElseGuard otherwise(guard);
    while (reader_.skip("if")) {
      const Term test = reader_.read_formula();
      if (!is_false(otherwise.term())) location.tests.insert(location.tests.end(), {test, !test});
      reader_.expect("then");
      reader_.nested([&] { return read_tree(location, otherwise.term() & test, condition & test); });
      reader_.expect("else");
      otherwise.deny(test);
      budget_.poll(otherwise.term()->operands.size());
    }
    if (location.branches.size() == RpgProgram::max_branches) {
      reader_.fail(reader_.peek(), fmt::format("the location {} has more branches than the limit of {}",
                                               quote(location.name), RpgProgram::max_branches));
    }
    location.branches.push_back({otherwise.term(), condition, read_choices()});
    return true;
  }

  std::vector<RpgProgram::Choice> read_choices() {
    if (!reader_.skip("sys")) return {{{}, read_location()}};
    std::vector<RpgProgram::Choice> choices;
    reader_.expect("(");
    for (bool more = true; more; more = !reader_.skip(")")) {
      auto updates = read_updates();
      choices.push_back({std::move(updates), read_location()});
    }
    return choices;
  }

  std::map<std::uint32_t, Term> read_updates() {
    std::map<std::uint32_t, Term> updates;
    reader_.expect("(");
    while (reader_.skip("(")) {
      const std::string_view name = reader_.expect_symbol("an output");
      const auto output = look_up(name);
      if (!output || program_.is_input(*output)) {
        reader_.fail(name, fmt::format("{} is not an output", quote(name)),
                     did_you_mean(name, variable_names_.all()));
      }
      const std::string_view start = reader_.peek();
      const Term value = reader_.read_term();
      if (value->sort != (*output)->sort && (value->sort != Sort::integer || (*output)->sort != Sort::real)) {
        reader_.fail(start, fmt::format("this term does not have the sort of {}", quote(name)));
      }
      if (!updates.emplace((*output)->index, value).second) {
        reader_.fail(name, fmt::format("this choice sets {} twice", quote(name)));
      }
      reader_.expect(")");
    }
    reader_.expect(")");
    return updates;
  }

  const Source& source_;
  Budget& budget_;
  RpgProgram program_;
  Game& game_ = program_.game;
  Names variable_names_;
  Names location_names_;
  terms::SmtlibReader reader_;
  bool has_type_ = false;
  bool has_initial_ = false;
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

RpgProgram read_rpg(const Source& source, Budget& budget) { return RpgReader(source, budget).read(); }

}  // namespace haven::model
