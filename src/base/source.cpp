#include "base/source.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"

namespace haven {

void fail_at(const Position& position, std::string_view message, std::string_view hint) {
  constexpr std::size_t context = 80;  // Bytes shown on either side of the fault.
  const std::string_view line = position.line;
  const std::size_t offset = std::min(position.offset, line.size());
  const std::size_t column = 1 + position.earlier_columns + count_characters(line.substr(0, offset));
  std::size_t from = offset - std::min(offset, context);
  std::size_t to = std::min(line.size(), offset + context);
  while (from < offset && is_continuation(line[from])) ++from;
  while (to < line.size() && is_continuation(line[to])) ++to;
  std::string indent;
  for (const char c : line.substr(from, offset - from)) {
    if (!is_continuation(c)) indent += c == '\t' ? '\t' : ' ';
  }
  std::string text = fmt::format("{}:{}:{}: {}", position.file, position.line_number, column, message);
  if (!line.empty()) text += fmt::format("\n  {}\n  {}^", printable(line.substr(from, to - from)), indent);
  if (!hint.empty()) text += fmt::format("\n  hint: {}", hint);
  throw InputError(text, position.line_number, column);
}

Source::Source(TextStream& stream, std::size_t max_megabytes, Budget& budget) : name_(stream.name()) {
  const std::size_t expected = stream.expected_size();
  for (auto piece = stream.read(); !piece.empty(); piece = stream.read()) {
    budget.poll(piece.size());
    if (std::max(expected, text_.size() + piece.size()) > (max_megabytes << 20U)) {
      throw InputError(fmt::format("{}: the text is longer than the limit of {} MB", name_, max_megabytes));
    }
    const std::size_t zero = piece.find('\0');
    text_ += piece;
    if (zero != std::string_view::npos) {
      fail(text_.size() - piece.size() + zero, "this is not a text file: it holds a zero byte");
    }
  }
}

Place Source::place(std::size_t offset) const {
  const std::string_view before = text().substr(0, offset);
  const std::size_t start = before.rfind('\n') + 1;  // npos + 1 is 0
  const std::string_view rest = text().substr(start);
  return {name_, 1 + static_cast<std::size_t>(std::ranges::count(before, '\n')),
          std::string(rest.substr(0, rest.find('\n'))), before.size() - start};
}

std::size_t Source::end() const { return text_.find_last_not_of(" \t\n") + 1; }

}  // namespace haven
