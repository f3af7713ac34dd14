// A condition of a proof, as a file for a solver outside haven. It is unsatisfiable exactly when the
// condition holds.
#pragma once

#include <functional>
#include <string>

#include "haven/text.hpp"

namespace haven {

struct Obligation {
  /// With its extension. It has no text from the input.
  std::string file_name;
  std::string text;
};

/// Takes the obligations one by one, as together they may not fit into memory.
using ObligationSink = std::function<void(const Obligation&)>;

/// `marker` starts a comment in the file's format. No name within `text` can end the line.
inline std::string comment_line(char marker, std::string_view text) {
  return marker + (" " + printable(text)) + "\n";
}

/// The first lines of every obligation.
inline std::string obligation_heading(char marker, const std::string& condition) {
  return comment_line(marker, "Condition: " + condition + ".") +
         comment_line(marker, "It holds exactly when this file is unsatisfiable.");
}

/// The condition that stands for a flaw which needs no solver to be seen.
inline std::string condition_of_form(const std::string& flaw) {
  return "the certificate has the form of a proof. It does not, as " + flaw;
}

}  // namespace haven
