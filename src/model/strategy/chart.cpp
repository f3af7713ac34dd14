// The chart is one node, whose label is a table with a cell for each pair of ticks. Over reals the cells stay
// empty, and polygons lie behind them in the graph's `_background`. For those to line up, every cell has a
// fixed size, and the table sits in the picture's lower left corner, which is Graphviz's origin.
#include "model/strategy/chart.hpp"

#include <fmt/core.h>

#include "base/dot.hpp"
#include "base/text.hpp"
#include "model/notation.hpp"
#include "model/strategy/polygons.hpp"
#include "model/strategy/shown_state.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

struct Paint {
  std::string_view colour;
  std::string_view meaning;
};

/// A state gets the first that fits.
constexpr std::array<Paint, 6> paints = {{{"#FFFFFF", "outside the variables' ranges"},
                                          {strong_colours[1], "unsafe: player 0 has lost"},
                                          {strong_colours[0], "a target: player 0 has won"},
                                          {light_colours[0], "player 0 wins from here"},
                                          {light_colours[1], "player 1 wins from here"},
                                          {"#E5E5E5", "not decided"}}};
constexpr std::size_t first_region_paint = 3;

/// All lengths are in points.
constexpr std::size_t line_height = 16;

/// A scale on the page.
struct Ruler {
  std::vector<std::string> labels = {""};
  std::size_t cell = 2 * line_height;
  /// Only every so many labels are written.
  std::size_t stride = 1;
  /// The first of those.
  std::size_t first = 0;
  /// Of the longest label.
  std::size_t label_width = 2;

  /// The ticks that share a label's cell with this one, from the first up to the one after the last.
  [[nodiscard]] std::pair<std::size_t, std::size_t> group_of(std::size_t tick) const {
    if (tick < first) return {0, first};
    const std::size_t begin = tick - ((tick - first) % stride);
    return {begin, std::min(begin + stride, labels.size())};
  }
  [[nodiscard]] std::size_t length() const { return cell * labels.size(); }
};

Ruler ruler_for(const Game& game, const Scale& scale, bool is_across) {
  constexpr std::size_t character_width = 7;
  constexpr std::size_t longest_label = 24;
  constexpr std::size_t widest_cell = 32;
  constexpr std::size_t few_ticks = 12;
  Ruler ruler = {{}};
  for (const Number& tick : scale.ticks) {
    std::string text = value_text(game, scale.variable, tick);
    if (text.size() > longest_label) text = quote(text);
    ruler.label_width = std::max(ruler.label_width, character_width * (text.size() + 1));
    ruler.labels.push_back(escaped(text));
  }
  const std::size_t room = (is_across ? 480 : 360) / scale.ticks.size();
  const std::size_t needed = is_across ? ruler.label_width : line_height;
  ruler.cell = scale.is_continuous ? room : std::clamp<std::size_t>(room, 6, widest_cell);
  const bool has_names = !game.variables[scale.variable->index].cases.empty();
  if (has_names || scale.is_continuous || scale.ticks.size() <= few_ticks || room >= needed)
    ruler.cell = std::max(ruler.cell, needed);
  for (const std::size_t stride : {1U, 2U, 5U, 10U, 20U, 50U}) {
    ruler.stride = stride;
    if (stride * ruler.cell >= needed) break;
  }
  if (ruler.stride == 1) return ruler;
  const Number period = (scale.ticks[1] - scale.ticks[0]) * ruler.stride;
  const auto round =
      std::ranges::find_if(scale.ticks, [&](const Number& tick) { return terms::is_whole(tick / period); });
  if (round != scale.ticks.end())
    ruler.first = static_cast<std::size_t>(round - scale.ticks.begin()) % ruler.stride;
  return ruler;
}

std::string sized_cell(std::size_t width, std::size_t height, std::string_view more,
                       std::string_view text = {}) {
  return fmt::format(R"(<td fixedsize="true" width="{}" height="{}"{}>{}</td>)", width, height, more, text);
}

class Chart {
 public:
  Chart(const Game& game, const Plane& plane, const Regions& regions, Budget& budget)
      : game_(game), plane_(plane), scales_(plane.scales()), regions_(regions), budget_(budget) {
    terms::Substitution here(plane.fixed(), plane.start());
    for (const Term& set :
         {!game.domain, ends_for(game, 1), ends_for(game, 0), regions.sets[0], regions.sets[1]})
      sets_.push_back(here(set));
    for (std::size_t axis = 0; axis < scales_.size(); ++axis)
      rulers_.at(axis) = ruler_for(game, scales_[axis], axis == 0);
  }

  std::string draw() && {
    const std::string background = plane_.is_continuous() ? polygons() : "\"\"";
    const std::string cells = table();
    return digraph(
        fmt::format(
            "  graph [labelloc=t, _background={}];\n"
            "  chart [shape=plain, fontsize=11, label=<<table border=\"0\" cellspacing=\"0\" "
            "cellpadding=\"0\">\n"
            "    <tr><td colspan=\"2\" align=\"left\" balign=\"left\" cellpadding=\"6\">{}</td></tr>\n"
            "    <tr><td align=\"left\" valign=\"bottom\">{}</td>\n"
            "    <td align=\"left\" valign=\"top\">{}</td></tr></table>>];\n",
            background, title(), cells, legend()),
        "");
  }

 private:
  [[nodiscard]] std::string title() const {
    constexpr std::size_t line_length = 90;
    constexpr std::size_t most_variables = 48;
    const auto name = [&](std::size_t axis) {
      return escaped(game_.variables[scales_[axis].variable->index].name);
    };
    std::string text =
        fmt::format("<b>{} across{}</b>", name(0), scales_.size() == 2 ? ", " + name(1) + " up" : "");
    if (plane_.fixed().empty()) return text;
    Terms others = game_.state;  // An array would be misread without the elements that are axes.
    std::erase_if(others, [&](const Term& variable) {
      return std::ranges::count(scales_, variable, &Scale::variable) > 0 &&
             !game_.variables[variable->index].name.ends_with(']');
    });
    for (const Term& variable : monitor_variables(game_)) std::erase(others, variable);
    const bool is_cut = others.size() > most_variables;
    if (is_cut) others.resize(most_variables);
    const std::string values = short_values_text(game_, others, plane_.start()) + (is_cut ? ", ..." : "");
    for (std::size_t at = 0, end = 0; at < values.size(); at = end + 1) {
      end = std::min(values.find(' ', at + line_length), values.size());
      text += (at == 0 ? "<br/>the rest as in " : "<br/>") + escaped(values.substr(at, end - at));
    }
    return text;
  }

  /// Of the colours that have been used.
  [[nodiscard]] std::string legend() const {
    constexpr std::size_t gap = 5;
    std::string rows;
    std::size_t height = gap;
    const auto add = [&](const std::string& sample, std::string_view meaning) {
      height += line_height + gap;
      rows += fmt::format("\n      <tr>{}<td align=\"left\">{}</td></tr>", sample, meaning);
    };
    for (const std::size_t paint : {3U, 4U, 2U, 1U, 5U, 0U}) {
      if (!is_used_.at(paint)) continue;
      add(sized_cell(line_height, line_height,
                     fmt::format(R"( border="1" color="gray60" bgcolor="{}")", paints.at(paint).colour)),
          paints.at(paint).meaning);
    }
    if (shows_start_) add(sized_cell(line_height, line_height, "", "&#9679;"), "an initial state");
    return fmt::format(R"(<table border="0" cellspacing="{}" cellpadding="0" valign="top" fixedsize="true" )"
                       R"(width="240" height="{}">{}</table>)",
                       gap, height, rows);
  }

  std::string table() {
    const auto& [across, up] = rulers_;
    std::string rows;
    for (std::size_t row = up.labels.size(); row-- > 0;) {
      rows += "\n      <tr>";
      if (up.group_of(row).second == row + 1) rows += label(1, up.group_of(row).first);
      for (std::size_t column = 0; column < across.labels.size(); ++column) rows += cell(column, row);
      rows += "</tr>";
    }
    rows += "\n      <tr>" + sized_cell(up.label_width, line_height, "");
    for (std::size_t column = 0; column < across.labels.size(); column = across.group_of(column).second)
      rows += label(0, column);
    return fmt::format(R"(<table border="0" cellspacing="0" cellpadding="0" align="left" valign="bottom" )"
                       R"(fixedsize="true" width="{}" height="{}">{}</tr></table>)",
                       up.label_width + across.length(), line_height + up.length(), rows);
  }

  /// For the ticks from this one up to the next label.
  [[nodiscard]] std::string label(std::size_t axis, std::size_t tick) const {
    const Ruler& ruler = rulers_.at(axis);
    const std::size_t span = ruler.group_of(tick).second - tick;
    const std::string text = span < ruler.stride || ruler.labels[tick].empty()
                                 ? ""
                                 : fmt::format(R"(<font point-size="9">{}</font>)", ruler.labels[tick]);
    const char* place = axis == 0 ? R"( align="left")" : R"( valign="bottom")";
    const std::string more =
        span == 1 ? "" : fmt::format(R"( {}span="{}"{})", axis == 0 ? "col" : "row", span, place);
    return axis == 0 ? sized_cell(span * ruler.cell, line_height, more, text)
                     : sized_cell(ruler.label_width, span * ruler.cell, more, text);
  }

  std::string cell(std::size_t column, std::size_t row) {
    const auto& [across, up] = rulers_;
    if (plane_.is_continuous()) return sized_cell(across.cell, up.cell, "");
    budget_.poll(256);
    Values state = plane_.start();
    for (std::size_t axis = 0; axis < scales_.size(); ++axis)
      state[scales_[axis].variable->index] = scales_[axis].ticks[axis == 0 ? column : row];
    auto paint = static_cast<std::size_t>(
        std::ranges::find_if(sets_, [&](const Term& set) { return holds(set, state); }) - sets_.begin());
    if (const auto known = regions_.cells.find(state); known != regions_.cells.end() && paint == sets_.size())
      paint = first_region_paint + static_cast<std::size_t>(known->second);
    is_used_.at(paint) = true;
    const bool is_start = state == plane_.start() && holds(game_.initial, state);
    shows_start_ = shows_start_ || is_start;
    const std::size_t side = std::min(across.cell, up.cell);
    const std::string colour = fmt::format(R"( bgcolor="{}")", paints.at(paint).colour);
    if (is_start) {
      return sized_cell(
          across.cell, up.cell, colour,
          fmt::format(R"(<font point-size="{}">&#9679;</font>)", std::min<std::size_t>(side * 2 / 3, 11)));
    }
    return sized_cell(across.cell, up.cell, (side >= 10 ? R"( border="1" color="white")" : "") + colour);
  }

  /// A scale that is not continuous cuts the plane into strips, one for each tick. The corners are in cells.
  std::string polygons() {
    const std::size_t stepped = scales_[0].is_continuous ? 1 : 0;
    const bool has_strips = stepped < scales_.size() && !scales_[stepped].is_continuous;
    std::vector<std::string> operations;
    for (std::size_t strip = 0; strip < (has_strips ? scales_[stepped].ticks.size() : 1); ++strip) {
      Corner low;
      Corner high = {Number(rulers_[0].labels.size()), Number(rulers_[1].labels.size())};
      Terms variables;
      Terms meanings;
      for (std::uint32_t axis = 0; axis < scales_.size(); ++axis) {
        const Scale& scale = scales_[axis];
        variables.push_back(scale.variable);
        meanings.push_back(scale.is_continuous ? (scale.spacing() * terms::variable(axis, Sort::real)) +
                                                     terms::constant(scale.low())
                                               : constant(scale.variable->sort, scale.ticks[strip]));
      }
      if (has_strips) high.at(stepped) = (low.at(stepped) = strip) + 1;
      Terms sets(sets_.size());
      std::ranges::transform(sets_, sets.begin(), terms::Substitution(variables, meanings));
      for (const Polygon& polygon : cut_rectangle(low, high, sets, budget_))
        operations.push_back(filled(polygon));
    }
    if (const auto place = place_of_start())
      operations.push_back(fmt::format(R"("c 7 -#000000 C 7 -#000000 E {} 3 3 ")", on_page(*place)));
    return join(operations, " +\n    ");
  }

  /// Its outline hides the seams between neighbours.
  std::string filled(const Polygon& polygon) {
    is_used_.at(polygon.set) = true;
    std::string text =
        fmt::format("\"c 7 -{0} C 7 -{0} P {1} ", paints.at(polygon.set).colour, polygon.corners.size());
    for (const Corner& corner : polygon.corners) text += on_page(corner) + " ";
    return text + "\"";
  }

  std::optional<Corner> place_of_start() {
    Corner place = {Number(1, 2), Number(1, 2)};
    for (std::size_t axis = 0; axis < scales_.size(); ++axis) {
      const Scale& scale = scales_[axis];
      const Number& value = plane_.start()[scale.variable->index];
      place.at(axis) += scale.is_continuous
                            ? Number((value - scale.ticks[0]) / scale.spacing())
                            : Number(std::ranges::find(scale.ticks, value) - scale.ticks.begin());
      if (place.at(axis) < 0 || place.at(axis) > scale.ticks.size()) return std::nullopt;
    }
    shows_start_ = holds(game_.initial, plane_.start());
    return shows_start_ ? std::optional(place) : std::nullopt;
  }

  [[nodiscard]] std::string on_page(const Corner& corner) const {
    const Number x = rulers_[1].label_width + (corner[0] * rulers_[0].cell);
    const Number y = line_height + (corner[1] * rulers_[1].cell);
    return fmt::format("{:.1f} {:.1f}", x.get_d(), y.get_d());
  }

  const Game& game_;
  const Plane& plane_;
  const std::vector<Scale>& scales_;
  const Regions& regions_;
  Budget& budget_;
  /// For each paint but the last, over the variables of the scales.
  Terms sets_;
  std::array<Ruler, 2> rulers_;
  std::array<bool, paints.size()> is_used_ = {};
  bool shows_start_ = false;
};

}  // namespace

std::string draw_chart(const Game& game, const Plane& plane, const Regions& regions, Budget& budget) {
  return Chart(game, plane, regions, budget).draw();
}

}  // namespace haven::model
