#include "osm_import/read/xml_parser.h"

#include <expat.h>
#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <memory>

#include "osm_import/io/errors.h"
#include "osm_import/io/text.h"
#include "osm_import/read/limits.h"

namespace roadcut::osm {
namespace {

/// Drives expat, through which no exception may pass.
class ExpatDriver {
  public:
    /// `lines_before` were left out at the start of the file.
    ExpatDriver(XmlHandler& handler, std::uint64_t lines_before) : handler_(handler), lines_before_(lines_before) {
        if (!expat_) throw std::bad_alloc();
        XML_SetUserData(expat_.get(), this);
        XML_SetStartElementHandler(expat_.get(), [](void* self, const char* name, const char** attributes) {
            guarded(self, [&](ExpatDriver& driver) { driver.open({name, attributes}); });
        });
        XML_SetEndElementHandler(expat_.get(), [](void* self, const char* /*name*/) {
            guarded(self, [](ExpatDriver& driver) { driver.handler_.close(driver.depth_--); });
        });
        XML_SetCharacterDataHandler(expat_.get(), [](void* self, const char* text, int size) {
            guarded(self, [&](ExpatDriver& driver) {
                driver.handler_.add_text({text, static_cast<std::size_t>(size)});
            });
        });
        // Left to itself, expat passes over an entity that stands for another file, and so over a part of the map.
        XML_SetExternalEntityRefHandler(
            expat_.get(), [](XML_Parser, const char*, const char*, const char*, const char*) { return 0; });
        XML_SetSkippedEntityHandler(expat_.get(), [](void* self, const char* /*name*/, int /*is_parameter*/) {
            guarded(self, [](ExpatDriver& driver) { driver.refuse_external_entity(); });
        });
    }

    void parse(std::string_view text, bool last) {
        if (XML_Parse(expat_.get(), text.data(), static_cast<int>(text.size()), last ? 1 : 0) != XML_STATUS_OK) {
            explain_failure(last);
        }
        // expat holds unfinished markup in memory and scans it again with each piece. It also keeps all declarations.
        fed_ += text.size();
        if (const XML_Index done = XML_GetCurrentByteIndex(expat_.get()); has_root_ && done >= 0) {
            done_ = static_cast<std::uint64_t>(done);
        }
        if (fed_ - done_ > kMaxXmlMarkupBytes) {
            refuse(
                fmt::format("an XML tag, comment or document type is longer than the limit of {} MiB; check that "
                            "this is the right file",
                            kMaxXmlMarkupBytes / kMebibyte));
        }
    }

  private:
    template <typename Step>
    static void guarded(void* self, const Step& step) {
        ExpatDriver& driver = *static_cast<ExpatDriver*>(self);
        if (driver.failure_) return;
        try {
            step(driver);
        } catch (...) {
            driver.failure_ = std::current_exception();
            XML_StopParser(driver.expat_.get(), XML_FALSE);
        }
    }

    void open(const XmlElement& element) {
        has_root_ = true;
        if (++depth_ > kMaxXmlDepth) {
            refuse(fmt::format("XML elements nest deeper than the limit of {}; check that this is the right file",
                               kMaxXmlDepth));
        }
        handler_.open(element, depth_);
    }

    [[nodiscard]] std::string at_line(std::string_view problem) const {
        return fmt::format("line {}: {}", lines_before_ + XML_GetCurrentLineNumber(expat_.get()), problem);
    }

    [[noreturn]] void refuse(std::string_view problem) const { throw UnusableFile(at_line(problem)); }

    [[noreturn]] void refuse_external_entity() const {
        refuse("external XML entities are not supported; put their text in with `xmllint --noent`");
    }

    [[noreturn]] void explain_failure(bool last) const {
        try {
            if (failure_) std::rethrow_exception(failure_);
        } catch (const BadElement& error) {
            throw DamagedFile(at_line(error.what()));
        }
        const XML_Error error = XML_GetErrorCode(expat_.get());
        if (error == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
        if (error == XML_ERROR_EXTERNAL_ENTITY_HANDLING) refuse_external_entity();
        if (error == XML_ERROR_AMPLIFICATION_LIMIT_BREACH) {
            refuse("XML entities expand past the limit of 100 times the text; check that this is the right file");
        }
        if (error == XML_ERROR_JUNK_AFTER_DOC_ELEMENT) {
            refuse("more follows the end of the XML document; if files were joined, give them one by one");
        }
        if (last) throw DamagedFile(at_line("the XML is cut short"));
        throw DamagedFile(at_line(error == XML_ERROR_INVALID_TOKEN ? "bad XML syntax" : XML_ErrorString(error)));
    }

    XmlHandler& handler_;
    std::uint64_t lines_before_;
    // Naming the encoding overrides the declaration, which TextStream has obeyed already.
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_{XML_ParserCreate("UTF-8"), XML_ParserFree};
    std::exception_ptr failure_;
    std::size_t depth_ = 0;
    bool has_root_ = false;
    std::uint64_t fed_ = 0;
    std::uint64_t done_ = 0;
};

}  // namespace

std::string_view XmlElement::verbatim(std::string_view attribute) const {
    for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
        if (attribute.front() == pair[0][0] && attribute == pair[0]) return pair[1];
    }
    return {};
}

std::string_view XmlElement::find(std::string_view attribute) const { return trimmed(verbatim(attribute)); }

std::string_view XmlElement::at(std::string_view attribute) const {
    const std::string_view value = find(attribute);
    if (value.empty()) throw BadElement(fmt::format("<{}> has no {}", name_, attribute));
    return value;
}

void parse_xml(TextStream& text, XmlHandler& handler, const std::function<void()>& after_each_piece) {
    // XML allows nothing before its declaration, but pasted text often begins with an empty line.
    std::string piece;
    std::uint64_t empty_lines = 0;
    while (piece.empty() && !text.peek().empty()) {
        piece = text.read();
        const std::string_view leading = std::string_view(piece).substr(0, piece.find_first_not_of(kWhiteSpace));
        empty_lines += static_cast<std::uint64_t>(std::ranges::count(leading, '\n'));
        piece.erase(0, leading.size());
    }
    ExpatDriver driver(handler, empty_lines);
    for (; !piece.empty(); piece = text.read()) {
        driver.parse(piece, false);
        after_each_piece();
    }
    driver.parse({}, true);
}

}  // namespace roadcut::osm
