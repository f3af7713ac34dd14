#include "model/certificate.hpp"

#include <fmt/core.h>

#include "base/names.hpp"
#include "base/text.hpp"
#include "model/codec.hpp"
#include "terms/numbers.hpp"
#include "terms/smtlib.hpp"

namespace haven::model {
namespace {

const char* sort_name(Sort sort) {
  if (sort == Sort::boolean) return "Bool";
  return sort == Sort::integer ? "Int" : "Real";
}

std::string member(std::string_view key, const std::vector<std::string>& items,
                   std::string_view separator = ",\n  ") {
  return fmt::format(",\n \"{}\": [{}]", key, join(items, separator));
}

std::string write_states(const Game& game, const StateList& list) {
  const auto codec = make_codec(game);
  std::vector<std::string> states;
  std::vector<std::string> moves;
  for (std::size_t index = 0; index < list.states.size(); ++index) {
    std::vector<std::string> values;
    for (const Number& value : codec->decode(list.states[index])) {
      values.push_back(terms::to_int64(value) ? value.get_str() : json_string(value.get_str()));
    }
    states.push_back("[" + join(values) + "]");
    moves.push_back(list.moves[index] == graph::no_vertex ? "-1" : std::to_string(list.moves[index]));
  }
  return ",\n \"via\": \"graph\"" + member("states", states) + member("moves", moves, ", ");
}

class Reader {
 public:
  /// The certificate lists its variables, so it does not depend on their order in the game.
  Reader(const Game& game, const JsonValue& root, Budget& budget)
      : game_(game), root_(root), budget_(budget) {
    Names known;
    for (const Term& variable : game.state) known.insert(game.variables[variable->index].name);
    for (const JsonValue& entry : root.at("variables").items()) {
      const auto parts = entry.items(2, "a variable [name, sort]");
      const auto index = known.find(parts[0].text());
      if (!index || parts[1].text() != sort_name(game.state[*index]->sort)) {
        throw ForeignCertificate(fmt::format("this game has no variable {} of the sort {}",
                                             quote(parts[0].text()), quote(parts[1].text())));
      }
      if (!names_.insert(parts[0].text()).is_new) entry.fail("this variable is listed twice");
      variables_.push_back(game.state[*index]);
    }
    if (variables_.size() != game.state.size()) throw ForeignCertificate("this game has more variables");
  }

  Term read_set(const JsonValue& value) {
    constexpr std::size_t max_megabytes = 1024;
    const auto look_up = [&](std::string_view name) {
      const auto index = names_.find(name);
      return index ? std::optional(variables_[*index]) : std::nullopt;
    };
    TextStream stream(open_memory(value.text()), "term");
    try {
      const Source source(stream, max_megabytes, budget_);
      terms::SmtlibReader reader(source, look_up, budget_);
      Term set = reader.read_formula();
      if (!reader.peek().empty()) reader.unexpected("the end of the term");
      return set;
    } catch (const InputError& error) {
      const std::string_view message = error.what();
      value.fail(message.substr(0, message.find('\n')));
    }
  }

  StateList read_states() {
    const auto codec = make_codec(game_);
    StateList list;
    Values state(variables_.size());
    for (const JsonValue& entry : root_.at("states").items()) {
      budget_.poll(state.size());
      const auto values = entry.items(state.size(), "a value for each variable");
      for (std::size_t i = 0; i < state.size(); ++i) state[variables_[i]->index] = read_number(values[i]);
      const auto key = codec->encode(state);
      if (!key) {
        throw ForeignCertificate(
            fmt::format("state {} of its list is outside the variables' ranges", list.states.size()));
      }
      if (!list.states.insert(*key).is_new) entry.fail("this state is listed twice");
    }
    for (const JsonValue& move : root_.at("moves").items(list.states.size(), "a move for each state")) {
      if (move.integer() < -1 || std::cmp_greater_equal(move.integer(), list.states.size())) {
        move.fail("expected the index of a state, or -1");
      }
      list.moves.push_back(move.integer() < 0 ? graph::no_vertex
                                              : static_cast<graph::Vertex>(move.integer()));
    }
    return list;
  }

 private:
  static Number read_number(const JsonValue& value) {
    if (!value.is_text()) return value.integer();
    const auto number = terms::parse_number(value.text());
    if (!number) value.fail("expected a number such as \"-3/4\"");
    return *number;
  }

  const Game& game_;
  JsonValue root_;
  Budget& budget_;
  Names names_;
  Terms variables_;
};

}  // namespace

std::string write_certificate(const Game& game, const Certificate& certificate) {
  std::vector<std::string> names;
  std::vector<std::string> declarations;
  for (const Term& variable : game.state) {
    names.push_back(game.variables[variable->index].name);
    declarations.push_back(fmt::format("[{}, \"{}\"]", json_string(names.back()), sort_name(variable->sort)));
  }
  std::string text =
      certificate_opening(Game::kind, certificate.winner) + member("variables", declarations, ", ");
  if (const auto* invariant = std::get_if<Invariant>(&certificate.proof)) {
    text += ",\n \"invariant\": " + json_string(to_smtlib(invariant->set, names));
  } else if (const auto* proof = std::get_if<Layers>(&certificate.proof)) {
    std::vector<std::string> layers;
    for (const Term& layer : proof->layers) layers.push_back(json_string(to_smtlib(layer, names)));
    text += member("layers", layers);
  } else {
    text += write_states(game, std::get<StateList>(certificate.proof));
  }
  return text + "}\n";
}

Certificate read_certificate(const Game& game, const CertificateReader& reader, Budget& budget) {
  const JsonValue root = reader.root();
  Reader parts(game, root, budget);
  if (root.has("via")) {
    if (root.at("via").text() != "graph") root.at("via").fail("this haven knows no such translation");
    return {reader.winner(), parts.read_states()};
  }
  if (!root.has("layers")) return {reader.winner(), Invariant{parts.read_set(root.at("invariant"))}};
  Layers proof;
  for (const JsonValue& layer : root.at("layers").items()) proof.layers.push_back(parts.read_set(layer));
  return {reader.winner(), std::move(proof)};
}

}  // namespace haven::model
