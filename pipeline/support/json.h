#pragma once

#include <exception>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

namespace roadcut {

/// Keeps keys in the order in which they were added.
using Json = nlohmann::ordered_json;

/// Indented JSON with a final line end. Bytes that are no UTF-8, as a path or a tag may hold, become U+FFFD.
std::string json_text(const Json& value);

/// To be called before a text from outside is parsed: deep nesting would overflow the stack, and of a key that is
/// given twice the parser would drop one value in silence. Throws std::invalid_argument for these and for bad syntax.
/// Comments are allowed.
void check_json(std::string_view text);

/// The message of an exception without the code in brackets that the JSON library puts first.
std::string json_fault(const std::exception& error);

}  // namespace roadcut
