#include "language/expansion/quotation.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace haven::language {

std::string quotation(std::string_view source) {
  constexpr std::size_t longest = 200;
  std::string line;
  for (std::size_t at = 0; at < source.size(); ++at) {
    if (line.size() >= longest && !is_continuation(source[at])) return printable(line) + "...";
    const bool is_comment = source[at] == '#';
    if (is_comment) at = std::min(source.find('\n', at), source.size());
    if (!is_comment && !is_space(source[at])) {
      line += source[at];
    } else if (!line.ends_with(' ')) {
      line += ' ';
    }
  }
  return printable(line);
}

}  // namespace haven::language
