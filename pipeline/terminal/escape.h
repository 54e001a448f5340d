#pragma once

#include <string>
#include <string_view>

namespace roadcut {

/// Messages quote files and their names, which must neither start a line of their own nor steer the terminal. So line
/// breaks, control characters, marks that reverse the writing direction and bytes that are no UTF-8 are spelt out, as
/// in \n, \x1b and \u202e. A text of many kilobytes loses its middle.
std::string as_one_line(std::string_view text);

/// A message about a misplaced or mistyped key may quote an address. This leaves out its user and password.
std::string without_credentials(std::string_view text);

}  // namespace roadcut
