#include "model/strategy/picture.hpp"

#include <fmt/core.h>

#include <ranges>

#include "base/dot.hpp"
#include "base/text.hpp"
#include "graph/strategy/picture.hpp"
#include "model/codec.hpp"
#include "model/notation.hpp"
#include "model/state_space.hpp"
#include "solvers/smt.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

constexpr std::size_t max_values = 101;

class Chart {
 public:
  Chart(const Game& game, std::vector<Axis> axes, Budget& budget)
      : game_(game), axes_(std::move(axes)), budget_(budget) {
    state_ = solvers::Smt(game.variables.size(), budget)
                 .find(game.initial)
                 .value_or(Values(game.variables.size()));
    for (const Term& variable : axes_.empty() ? game.state : terms::Terms()) {
      const bool is_number = variable->sort != Sort::boolean && game.variables[variable->index].cases.empty();
      if (is_number && axes_.size() < 2) axes_.push_back({game.variables[variable->index].name});
    }
    if (axes_.empty() || axes_.size() > 2) {
      throw InputError("a region is drawn over one or two variables, each given by --axis");
    }
    for (Axis& axis : axes_) settle(axis);
  }

  std::string draw(const std::array<Term, 2>& regions) && {
    std::string rows;
    const bool has_rows = axes_.size() == 2;
    const Values heights = has_rows ? axes_[1].values : Values(1);
    for (const Number& height : std::views::reverse(heights)) {
      if (has_rows) state_[variables_[1]->index] = height;
      rows += fmt::format("    <tr><td align=\"right\">{} </td>", has_rows ? tick(1, height) : "");
      for (const Number& value : axes_[0].values) {
        budget_.poll(256);
        state_[variables_[0]->index] = value;
        rows += fmt::format(R"(<td width="22" height="20" bgcolor="{}"></td>)", colour_here(regions));
      }
      rows += "</tr>\n";
    }
    rows += "    <tr><td></td>";
    for (const Number& value : axes_[0].values) rows += fmt::format("<td>{}</td>", tick(0, value));
    std::vector<std::string> others;
    for (const Term& variable : game_.state) {
      if (std::ranges::count(variables_, variable) > 0) continue;
      others.push_back(escaped(fmt::format("{} = {}", game_.variables[variable->index].name,
                                           value_text(game_, variable, state_[variable->index]))));
    }
    return digraph(
        fmt::format("  chart [shape=plain, fontsize=9, label=<<table border=\"0\" cellspacing=\"1\" "
                    "cellpadding=\"1\">\n{}</tr></table>>];\n",
                    rows),
        fmt::format("{} across{}{}<br/>Won by <font color=\"{}\">player 0</font> or <font "
                    "color=\"{}\">player 1</font>; dark where the play ends.",
                    escaped(axes_[0].variable), has_rows ? ", " + escaped(axes_[1].variable) + " up" : "",
                    others.empty() ? "" : "<br/>" + join(others), strong_colours[0], strong_colours[1]));
  }

 private:
  void settle(Axis& axis) {
    constexpr int reach = 10;
    const std::vector<std::string> names = names_of(game_);
    const auto index = static_cast<std::size_t>(std::ranges::find(names, axis.variable) - names.begin());
    if (index >= game_.state.size()) {
      throw InputError(fmt::format("--axis: {} is no variable of this game", quote(axis.variable)));
    }
    if (std::ranges::count(variables_, game_.state[index]) > 0) {
      throw InputError(fmt::format("--axis: {} is given twice", quote(axis.variable)));
    }
    const Term& variable = variables_.emplace_back(game_.state[index]);
    if (axis.values.empty()) {
      const terms::Interval range = terms::Bounds(game_.domain).of(variable);
      const bool is_short = range.count().value_or(max_values) < 4 * reach;
      const Number middle = terms::floor(state_[index]);
      const Number last = is_short ? range.high.value_or(0) : Number(middle + reach);
      for (Number value = is_short ? range.low.value_or(0) : Number(middle - reach); value <= last;
           value += 1) {
        axis.values.push_back(value);
      }
    }
    if (axis.values.size() > max_values) {
      throw InputError(fmt::format("an axis has at most {} values", max_values));
    }
    if (variable->sort != Sort::real && !std::ranges::all_of(axis.values, terms::is_whole)) {
      throw InputError(fmt::format("--axis: {} takes no fractions", quote(axis.variable)));
    }
  }

  [[nodiscard]] std::string tick(std::size_t axis, const Number& value) const {
    return escaped(value_text(game_, variables_[axis], value));
  }

  [[nodiscard]] std::string_view colour_here(const std::array<Term, 2>& regions) const {
    terms::Evaluator value(state_);
    if (!value.holds(game_.domain)) return "white";
    if (const auto winner = winner_on_arrival(game_, state_)) {
      return strong_colours.at(static_cast<std::size_t>(*winner));
    }
    if (value.holds(regions[0])) return light_colours[0];
    return value.holds(regions[1]) ? light_colours[1] : "gray90";
  }

  const Game& game_;
  std::vector<Axis> axes_;
  Budget& budget_;
  terms::Terms variables_;
  Values state_;
};

/// To the engines, `Game::unsafe` and `Game::reached` are dead ends. A picture shows that the play ends
/// there.
class SpaceWithEndings final : public graph::Space {
 public:
  SpaceWithEndings(const Game& game, Budget& budget)
      : game_(game), space_(make_space(game, budget)), codec_(make_codec(game)) {}

  void list_initial(graph::Listing& listing) override { space_->list_initial(listing); }
  void list_successors(graph::Key vertex, graph::Listing& listing) override {
    space_->list_successors(vertex, listing);
  }
  std::string name(graph::Key vertex) override { return space_->name(vertex); }

  Traits traits(graph::Key vertex) override {
    const Traits plain = space_->traits(vertex);
    const auto winner = winner_on_arrival(game_, codec_->decode(vertex));
    return winner ? Traits{plain.owner, static_cast<std::uint32_t>(*winner), true} : plain;
  }

 private:
  const Game& game_;
  std::unique_ptr<graph::Space> space_;
  std::unique_ptr<const Codec> codec_;
};

}  // namespace

std::string draw_arena(const Game& game, std::size_t max_vertices, Budget& budget) {
  SpaceWithEndings space(game, budget);
  return graph::draw_arena(space, max_vertices, budget);
}

std::string draw_region(const Game& game, std::vector<Axis> axes,
                        const std::function<std::array<Term, 2>()>& find_regions, Budget& budget) {
  Chart chart(game, std::move(axes), budget);
  return std::move(chart).draw(find_regions());
}

}  // namespace haven::model
