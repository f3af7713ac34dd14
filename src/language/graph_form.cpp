// Lines may come in any order, so the file is read in two passes. The first declares the vertices and notes
// where each other line starts. The second reads those by kind: edges, labels, initial vertices and
// priorities, and last the objective.
#include "language/graph_form.hpp"

#include <fmt/core.h>

#include <array>

#include "base/text.hpp"
#include "language/graph_objective.hpp"
#include "language/objective_syntax.hpp"
#include "language/vertex_sets.hpp"

namespace haven::language {
namespace {

using graph::Vertex;

bool is_graph_keyword(const Token& name) {
  constexpr auto operators =
      std::to_array<std::string_view>({"not", "and", "or", "each", "if", "true", "false"});
  return std::ranges::any_of(operators, [&](std::string_view word) { return is(name, word); });
}

class GraphForm {
 public:
  GraphForm(Tokens tokens, ParameterReader& parameters)
      : tokens_(std::move(tokens)), parameters_(parameters), sets_(tokens_, game_) {}

  graph::Game read() && {
    while (!tokens_.at_end()) note_statement();
    parameters_.require_all_used();
    if (declared_.empty()) {
      tokens_.source().fail(
          0, "there is no arena in this file",
          "declare vertices with 'player0' and 'player1', letters with 'alphabet', or variables with 'var'");
    }
    add_vertices();
    for (const Tokens& line : edge_lines_) read_line(line, &GraphForm::read_edges);
    builder_.build_into(game_);
    for (const Tokens& line : label_lines_) read_line(line, &GraphForm::read_label);
    for (const Tokens& line : set_lines_) read_line(line, &GraphForm::read_initial_or_priority);
    for (const Tokens& line : safe_lines_) read_line(line, &GraphForm::read_safe);
    if (objective_line_) read_line(*objective_line_, &GraphForm::read_objective);
    if (!safe_lines_.empty()) add_safety(sets_.as_bits(safe_));
    return std::move(game_);
  }

 private:
  void note_statement() {
    const Token keyword = tokens_.peek();
    if (is(tokens_.second(), "->") || is(tokens_.second(), "-")) {
      edge_lines_.push_back(tokens_);
    } else if (parameters_.read_line(tokens_)) {
      return;
    } else if (tokens_.at("player0") || tokens_.at("player1")) {
      declare_vertices();
      return;
    } else if (tokens_.at("label")) {
      label_lines_.push_back(tokens_);
    } else if (tokens_.at("init") || tokens_.at("priority")) {
      set_lines_.push_back(tokens_);
    } else if (is_objective_keyword(keyword)) {
      note_objective();
    } else {
      const std::string hint = tokens_.at_any({"const", "guarantee"})
                                   ? "that is for a model, which has a 'var' line"
                                   : did_you_mean(keyword.text, statement_keywords());
      tokens_.fail(keyword, fmt::format("{} does not start a line in a graph", quote(keyword.text)),
                   hint.empty() ? "an edge is written 'a -> b'" : hint);
    }
    skip_statement();
  }

  void note_objective() {
    if (objective_line_ && !tokens_.at("safe")) {
      tokens_.fail(tokens_.peek(), "the game already has an objective", "only 'safe' lines add up");
    }
    if (tokens_.at("safe")) {
      safe_lines_.push_back(tokens_);
    } else {
      objective_line_ = tokens_;
    }
  }

  /// A statement goes on inside brackets, and across a line end next to an operator.
  void skip_statement() {
    for (std::size_t braces = 0; !tokens_.at_end();) {
      const Token token = tokens_.take();
      braces += is(token, "{") ? 1 : 0;
      braces -= is(token, "}") && braces > 0 ? 1 : 0;
      const bool is_open = is(token, ",") || is(token, "->") || is(token, ":") || is(token, "and") ||
                           is(token, "or") || is(token, "not");
      const bool is_continued = tokens_.at(",") || tokens_.at("and") || tokens_.at("or");
      if (braces == 0 && !is_open && !is_continued && !tokens_.statement_goes_on()) break;
    }
    tokens_.end_statement();
  }

  void read_line(const Tokens& line, void (GraphForm::*read_statement)()) {
    tokens_ = line;
    (this->*read_statement)();
    tokens_.end_statement("',' or the end of the line");
  }

  void declare_vertices() {
    const graph::Player owner = is(tokens_.take(), "player1") ? 1 : 0;
    for (bool more = tokens_.statement_goes_on(); more; more = tokens_.skip(",")) {
      declared_.emplace_back(read_new_name("the name of a vertex"), owner);
    }
    tokens_.end_statement("',' or the end of the line",
                          "a game on words needs an 'alphabet' line, and a model a 'var' line");
  }

  /// Vertices keep the order of their declaration, unless they are all numbers.
  void add_vertices() {
    const auto id = [](const auto& declaration) { return graph::to_id(declaration.first.text); };
    if (std::ranges::all_of(declared_,
                            [&](const auto& declaration) { return id(declaration).has_value(); })) {
      std::ranges::stable_sort(declared_, {}, id);
    }
    for (const auto& [name, owner] : declared_) {
      if (!builder_.add_vertex(owner, name.text)) {
        tokens_.fail(name, fmt::format("the vertex {} is already declared", quote(name.text)));
      }
    }
  }

  Token read_new_name(std::string_view what) {
    if (tokens_.peek().starts_line && is_statement_keyword(tokens_.peek())) tokens_.unexpected(what);
    const Token name = tokens_.expect_label(what);
    if (is_graph_keyword(name)) {
      tokens_.fail(name, fmt::format("{} is reserved", quote(name.text)), "put it in double quotes");
    }
    return name;
  }

  Vertex read_vertex() {
    const Token name = tokens_.peek();
    const auto vertex = is_label(name) ? builder_.names().find(name.text) : std::nullopt;
    if (!vertex && (!is_label(name) || (name.starts_line && is_statement_keyword(name)))) {
      tokens_.unexpected("a vertex");
    }
    if (!vertex) {
      const std::string hint = did_you_mean(name.text, builder_.names().all());
      tokens_.fail(name, fmt::format("{} is not a vertex", quote(name.text)),
                   hint.empty() ? "declare it in a 'player0' or a 'player1' line" : hint);
    }
    tokens_.take();
    return *vertex;
  }

  void read_edges() {
    const Vertex source = read_vertex();
    const std::string_view action = tokens_.skip("-") ? read_new_name("the name of an action").text : "";
    tokens_.expect("->");
    for (bool more = true; more; more = tokens_.skip(",")) {
      // After a trailing arrow or comma, the source of the next edge must not be taken for a target.
      if (tokens_.peek().starts_line && (is(tokens_.second(), "->") || is(tokens_.second(), "-"))) {
        tokens_.unexpected("a vertex", "a dead end needs no line");
      }
      builder_.add_edge(source, read_vertex(), action);
    }
  }

  void read_label() {
    tokens_.take();
    const Token name = read_new_name("the name of a label");
    if (game_.names.find(name.text)) {
      tokens_.fail(name, fmt::format("{} is already a vertex", quote(name.text)));
    }
    tokens_.expect(":");
    const std::vector<Vertex> members = sets_.members(sets_.read());
    const std::uint32_t label = game_.labels.names.insert(name.text).number;
    for (const Vertex vertex : members) game_.labels.entries.push_back({label, vertex});
  }

  void read_initial_or_priority() {
    const Token keyword = tokens_.take();
    if (is(keyword, "init")) {
      std::ranges::copy(sets_.members(sets_.read()), std::back_inserter(game_.initial));
      return;
    }
    const std::uint32_t priority = read_priority(tokens_);
    tokens_.expect(":");
    game_.written_priorities.resize(game_.arena.size(), no_priority);
    for (const Vertex vertex : sets_.members(sets_.read())) {
      if (std::exchange(game_.written_priorities[vertex], priority) == no_priority) continue;
      tokens_.fail(keyword, fmt::format("the vertex {} already has a priority", quote(game_.names[vertex])));
    }
  }

  void read_safe() {
    tokens_.take();
    safe_.operands.push_back(sets_.read());
  }

  void read_objective() { game_.objective = read_graph_objective(tokens_, sets_, game_); }

  /// Beside another objective, an unsafe vertex becomes a dead end of player 0, and is no target.
  void add_safety(graph::VertexSet safe) {
    if (!game_.objective) {
      game_.objective = graph::safety(std::move(safe));
      return;
    }
    auto* reach = std::get_if<graph::Reach>(&*game_.objective);
    auto* each = std::get_if<graph::ReachEach>(&*game_.objective);
    for (Vertex vertex = 0; vertex < safe.size(); ++vertex) {
      if (safe[vertex]) continue;
      game_.unsafe.push_back(vertex);
      if (reach != nullptr) reach->targets[vertex] = false;
      if (each != nullptr) each->colours[vertex] = 0;
    }
    builder_.make_lost(game_.unsafe);
    builder_.build_into(game_);
  }

  Tokens tokens_;
  ParameterReader& parameters_;
  graph::Builder builder_;
  graph::Game game_;
  VertexSets sets_;
  /// The intersection of the `safe` lines.
  SetExpression safe_ = {SetExpression::Kind::all_of};
  std::vector<std::pair<Token, graph::Player>> declared_;
  std::vector<Tokens> edge_lines_;
  std::vector<Tokens> label_lines_;
  std::vector<Tokens> set_lines_;
  std::vector<Tokens> safe_lines_;
  /// Of any other objective.
  std::optional<Tokens> objective_line_;
};

}  // namespace

graph::Game read_graph_form(Tokens tokens, ParameterReader& parameters) {
  return GraphForm(std::move(tokens), parameters).read();
}

}  // namespace haven::language
