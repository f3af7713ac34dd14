#include "reproduce/plot.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "reproduce/views.hpp"

namespace haven::experiments {

// An algorithm has one colour, whoever ran it. haven's lines are solid and the others dashed.
std::string to_gnuplot(const Runs& runs, std::string_view title, std::string_view subtitle,
                       std::string_view size_name) {
  constexpr auto colours =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"learn-sat", "#0072B2"},
                                                                    {"learn-rpni", "#D55E00"},
                                                                    {"automata", "#009E73"},
                                                                    {"auto", "#000000"},
                                                                    {"TuLiP", "#CC79A7"},
                                                                    {"GAVS+", "#E69F00"}});
  std::vector<std::string> curves;
  std::string data;
  for (const Run::Source source : {Run::Source::paper, Run::Source::prototype, Run::Source::haven}) {
    for (const auto& [engine, colour] : colours) {
      std::string points;
      for (const Run& run : runs) {
        if (run.source == source && run.engine == engine && run.seconds > 0) {
          points += fmt::format("{} {}\n", run.game, run.seconds);
        }
      }
      if (points.empty()) continue;
      const bool is_ours = source == Run::Source::haven;
      curves.push_back(fmt::format("'-' with linespoints lc rgb '{}' lw 2 ps 0.7 dt {} pt {} title '{} {}'",
                                   colour, is_ours ? 1 : 2, is_ours ? 7 : 6, source_name(source),
                                   algorithm_name(engine)));
      data += points + "e\n";
    }
  }
  return fmt::format(
      "set terminal svg size 820,480 font 'sans-serif,13' background 'white' noenhanced\n"
      "set title \"{}\\n{}\"\n"
      "set xlabel '{}'\nset ylabel 'seconds'\nset logscale xy\nset format x '%.0f'\nset format y '%g'\n"
      "set grid\nset key outside right center\nplot {}\n{}",
      title, subtitle, size_name, join(curves), data);
}

}  // namespace haven::experiments
