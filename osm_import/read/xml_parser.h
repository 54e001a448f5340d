#pragma once

#include <functional>
#include <stdexcept>
#include <string_view>

#include "osm_import/io/text_stream.h"

// libosmium's XML reader is not used. It cannot take the text from our streams, which unpack and recode any file, nor
// limit the size of an object, and it refuses a whole map for one odd date or number.

namespace roadcut::osm {

/// The XML is well formed, but breaks the rules of its document. parse_xml() adds the line.
struct BadElement : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// A start tag. Its attributes are as expat gives them: names and values in turn, then a null pointer.
class XmlElement {
  public:
    XmlElement(std::string_view name, const char** attributes) : name_(name), attributes_(attributes) {}

    [[nodiscard]] std::string_view name() const { return name_; }
    [[nodiscard]] bool has(std::string_view attribute) const { return verbatim(attribute).data() != nullptr; }
    /// The value of an attribute; empty if there is none.
    [[nodiscard]] std::string_view verbatim(std::string_view attribute) const;
    /// The same, trimmed.
    [[nodiscard]] std::string_view find(std::string_view attribute) const;
    /// Throws BadElement if there is none.
    [[nodiscard]] std::string_view at(std::string_view attribute) const;

  private:
    std::string_view name_;
    const char** attributes_;
};

/// The top-level element has depth 1.
class XmlHandler {
  public:
    virtual ~XmlHandler() = default;
    virtual void open(const XmlElement& element, std::size_t depth) = 0;
    virtual void add_text(std::string_view text) = 0;
    virtual void close(std::size_t depth) = 0;
};

/// Parses one document within the limits on markup and depth. Its faults are InputErrors that give the line.
void parse_xml(TextStream& text, XmlHandler& handler, const std::function<void()>& after_each_piece);

}  // namespace roadcut::osm
