// Lines may come in any order, so they are read in rounds: vertices, edges, sets, and last the objective.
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
  GraphForm(Tokens tokens, Parameters& parameters) : tokens_(tokens), parameters_(parameters) {}

  graph::Game read() && {
    while (!tokens_.at_end()) sort_statement();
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
    if (objective_line_) read_line(*objective_line_, &GraphForm::read_objective);
    return std::move(game_);
  }

 private:
  void sort_statement() {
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
      if (objective_line_) tokens_.fail(keyword, "the game already has an objective");
      objective_line_ = tokens_;
    } else {
      const std::string hint = did_you_mean(keyword.text, statement_keywords());
      tokens_.fail(keyword, fmt::format("{} does not start a line in a graph", quote(keyword.text)),
                   hint.empty() ? "an edge is written 'a -> b'" : hint);
    }
    skip_statement();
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
      if (braces == 0 && !is_open && !is_continued && !tokens_.line_goes_on()) return;
    }
  }

  void read_line(const Tokens& line, void (GraphForm::*read_statement)()) {
    tokens_ = line;
    (this->*read_statement)();
    if (tokens_.line_goes_on()) tokens_.unexpected("',' or the end of the line");
  }

  void declare_vertices() {
    const graph::Player owner = is(tokens_.take(), "player1") ? 1 : 0;
    for (bool more = tokens_.line_goes_on(); more; more = tokens_.skip(",")) {
      declared_.emplace_back(read_new_name("the name of a vertex"), owner);
    }
    if (tokens_.line_goes_on()) {
      tokens_.unexpected("',' or the end of the line",
                         "a game on words needs an 'alphabet' line, and a model a 'var' line");
    }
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
    // Else the next line's source would pass for a target.
    for (bool more = true; more; more = tokens_.skip(",")) {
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
    const graph::VertexSet set = read_vertex_set(tokens_, game_);
    const std::uint32_t label = game_.labels.names.insert(name.text).number;
    for_each_member(set, [&](Vertex vertex) { game_.labels.entries.push_back({label, vertex}); });
  }

  void read_initial_or_priority() {
    const Token keyword = tokens_.take();
    if (is(keyword, "init")) {
      for_each_member(read_vertex_set(tokens_, game_),
                      [&](Vertex vertex) { game_.initial.push_back(vertex); });
      return;
    }
    const std::uint32_t priority = read_priority(tokens_);
    tokens_.expect(":");
    game_.written_priorities.resize(game_.arena.size(), no_priority);
    for_each_member(read_vertex_set(tokens_, game_), [&](Vertex vertex) {
      if (std::exchange(game_.written_priorities[vertex], priority) == no_priority) return;
      tokens_.fail(keyword, fmt::format("the vertex {} already has a priority", quote(game_.names[vertex])));
    });
  }

  void read_objective() { game_.objective = read_graph_objective(tokens_, game_); }

  template <class Visit>
  void for_each_member(const graph::VertexSet& set, Visit visit) {
    tokens_.budget().poll(set.size());
    for (Vertex vertex = 0; vertex < set.size(); ++vertex) {
      if (set[vertex]) visit(vertex);
    }
  }

  Tokens tokens_;
  Parameters& parameters_;
  graph::Builder builder_;
  graph::Game game_;
  std::vector<std::pair<Token, graph::Player>> declared_;
  std::vector<Tokens> edge_lines_;
  std::vector<Tokens> label_lines_;
  std::vector<Tokens> set_lines_;
  std::optional<Tokens> objective_line_;
};

}  // namespace

graph::Game read_graph_form(Tokens tokens, Parameters& parameters) {
  return GraphForm(tokens, parameters).read();
}

}  // namespace haven::language
