// What the tokens ahead are about to be. No temporal operator is a reserved word, and neither is `const` or
// `guarantee`. So each has its meaning only where a name would make no sense.
#pragma once

#include "language/tokens.hpp"

namespace haven::language::syntax {

bool is_reserved(const Token& token);
/// Whether a line can start with this word.
bool starts_lines(const Token& token);
/// Where an operand is wanted: whether it is missing, and another statement begins.
bool at_next_statement(const Tokens& tokens);
bool at_operand(const Tokens& tokens);

/// Whether the word that comes next applies to what follows it, and is not a name.
bool takes_operand(const Tokens& tokens);
/// `next`, `always` or `eventually`
bool at_temporal_prefix(const Tokens& tokens);
/// After an operand: `until`, `weak until` or `release`.
bool at_temporal_infix(const Tokens& tokens);

/// A call of a built-in function, or of one that the file defines.
bool at_known_function(const Tokens& tokens);
/// Within `max(`: `i < N: ...`, and not a list of arguments.
bool at_ranges(Tokens tokens);
/// As a type: `{1, N + 1}`, and not a list of names.
bool at_set_of_numbers(Tokens tokens);

}  // namespace haven::language::syntax
