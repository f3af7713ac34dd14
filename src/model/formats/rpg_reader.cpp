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
    for (std::size_t index = 0; index < declared_at_.size(); ++index) {
      if (!program_.locations[index].choices.empty()) continue;
      reader_.fail(declared_at_[index],
                   fmt::format("the location {} has no 'trans'", quote(declared_at_[index])));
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
      auto& choices = program_.locations[read_location()].choices;
      if (!choices.empty()) reader_.fail(name, "this location already has a 'trans'");
      read_tree(choices, Term());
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
    declared_at_.push_back(name);
  }

  void declare_variable(bool is_input) {
    const std::string_view name = reader_.expect_symbol("the name of a variable");
    if (name.empty() || name.find('|') != std::string_view::npos || terms::parse_number(name) ||
        name == "true" || name == "false") {
      reader_.fail(name, fmt::format("{} cannot name a variable", quote(name)));
    }
    if (!variable_names_.insert(name).is_new) {
      reader_.fail(name, fmt::format("{} is already declared", quote(name)));
    }
    const std::string_view sort = read_one_of({"Bool", "Int", "Real", "BInt", "BReal"});
    const Sort numeric = sort.ends_with("Int") ? Sort::integer : Sort::real;
    game_.state.push_back(add_variable(game_, {std::string(name)}, sort == "Bool" ? Sort::boolean : numeric));
    if (is_input) program_.inputs.push_back(game_.state.back());
  }

  std::uint32_t read_location() {
    const std::string_view name = reader_.expect_symbol("a location");
    if (const auto location = location_names_.find(name)) return *location;
    reader_.fail(name, fmt::format("{} is not a location", quote(name)),
                 did_you_mean(name, location_names_.all()));
  }

  /// A chain of `else if` is read by the loop, so only its other branches count as nesting.
  bool read_tree(std::vector<RpgProgram::Choice>& choices, Term path) {
    while (reader_.skip("if")) {
      const Term condition = reader_.read_formula();
      reader_.expect("then");
      reader_.nested([&] { return read_tree(choices, path & condition); });
      reader_.expect("else");
      path = path & !condition;
      budget_.poll(path->operands.size());
    }
    if (!reader_.skip("sys")) {
      choices.push_back({path, {}, read_location()});
      return true;
    }
    reader_.expect("(");
    for (bool more = true; more; more = !reader_.skip(")")) {
      auto updates = read_updates();
      choices.push_back({path, std::move(updates), read_location()});
    }
    return true;
  }

  std::map<std::uint32_t, Term> read_updates() {
    std::map<std::uint32_t, Term> updates;
    reader_.expect("(");
    while (reader_.skip("(")) {
      const std::string_view name = reader_.expect_symbol("an output");
      const auto output = look_up(name);
      if (!output || std::ranges::count(program_.inputs, *output) > 0) {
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
  std::vector<std::string_view> declared_at_;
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
