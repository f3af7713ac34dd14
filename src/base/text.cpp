#include "base/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace haven {
namespace {

constexpr std::size_t longest_quote = 60;

/// Insertions, deletions, replacements and swaps of neighbours; case does not count.
std::size_t edit_distance(std::string_view left, std::string_view right) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(left[i])) ==
           std::tolower(static_cast<unsigned char>(right[j]));
  };
  std::vector<std::size_t> older(right.size() + 1);
  std::vector<std::size_t> old(older.size());
  std::vector<std::size_t> row(older.size());
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 0; i < left.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i + 1;
    for (std::size_t j = 0; j < right.size(); ++j) {
      row[j + 1] = std::min({row[j] + 1, old[j + 1] + 1, old[j] + (same(i, j) ? 0 : 1)});
      if (i > 0 && j > 0 && same(i, j - 1) && same(i - 1, j)) {
        row[j + 1] = std::min(row[j + 1], older[j - 1] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::size_t count_characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

std::string count_of(std::size_t count, std::string_view noun, std::string_view plural) {
  if (count == 1) return fmt::format("1 {}", noun);
  return plural.empty() ? fmt::format("{} {}s", count, noun) : fmt::format("{} {}", count, plural);
}

std::string printable(std::string_view text) {
  std::string shown(text);
  std::ranges::replace_if(shown, [](unsigned char c) { return (c < ' ' && c != '\t') || c == 0x7F; }, '?');
  return shown;
}

std::string quote(std::string_view text) {
  if (text.size() <= longest_quote) return "'" + printable(text) + "'";
  std::size_t cut = longest_quote;
  while (cut > 0 && is_continuation(text[cut])) --cut;
  return "'" + printable(text.substr(0, cut)) + "...'";
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1) {
    parts.push_back(text.substr(start, text.find(separator, start) - start));
  }
  return parts;
}

std::string join(const std::vector<std::string>& items, std::string_view separator) {
  std::string joined;
  for (const std::string& item : items) {
    if (&item != items.data()) joined += separator;
    joined += item;
  }
  return joined;
}

std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates) {
  if (name.size() > longest_quote) return {};
  std::string hint;
  std::size_t nearest = ((name.size() + 1) / 3) + 1;
  for (const std::string& candidate : candidates) {
    if (candidate == name || candidate.size() > name.size() + nearest) continue;
    const std::size_t distance = edit_distance(name, candidate);
    if (distance >= nearest) continue;
    nearest = distance;
    hint = fmt::format("did you mean {}?", quote(candidate));
  }
  return hint;
}

std::string list_steps(const std::vector<std::string>& steps) {
  constexpr std::size_t at_each_end = 12;
  const std::size_t width = std::to_string(steps.size()).size();
  std::string lines;
  for (std::size_t step = 0; step < steps.size(); ++step) {
    if (step == at_each_end && steps.size() > (2 * at_each_end) + 1) {
      lines += fmt::format("  ... {} more ...\n", steps.size() - (2 * at_each_end));
      step = steps.size() - at_each_end;
    }
    lines += fmt::format("  {:>{}}  {}\n", step, width, steps[step]);
  }
  return lines;
}

}  // namespace haven
