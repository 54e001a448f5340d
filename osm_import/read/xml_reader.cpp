// libosmium's XML reader is not used, because it keeps what an editor marked with action="delete", refuses what
// Overpass adds to ways and members, and overlooks the remark with which Overpass ends an incomplete answer.

#include <expat.h>

#include <exception>
#include <memory>

#include "osm_import/input/text_stream.h"
#include "osm_import/read/readers.h"
#include "osm_import/read/xml_object.h"
#include "osm_import/support/text.h"

namespace roadcut::osm {
namespace {

/// Follows the elements of an <osm> document.
class OsmDocument {
  public:
    OsmDocument(const Pass& pass, FileNotes& notes) : pass_(pass), notes_(notes) {}

    void open(const XmlAttributes& attributes) {
        const std::string_view name = attributes.element();
        const bool is_object = is_one_of(name, {"node", "way", "relation"});
        if (++depth_ == kRootDepth) {
            open_root(attributes);
        } else if (depth_ == kObjectDepth) {
            if (is_one_of(name, {"create", "modify", "delete", "action"})) refuse_change_file();
            if (name == "meta") note_timestamp(attributes.find("osm_base"));
            in_remark_ = name == "remark";
            in_wanted_object_ =
                is_object &&
                (pass_.kinds & osmium::osm_entity_bits::from_item_type(osmium::char_to_item_type(name.front()))) != 0;
            if (in_wanted_object_) object_.start(attributes);
        } else if (is_object || name == "osm") {
            throw std::runtime_error("<" + std::string(name) + "> is nested in another element");
        } else if (in_wanted_object_ && depth_ == kObjectDepth + 1) {
            object_.add_child(attributes);
        }
    }

    void add_text(std::string_view text) {
        if (in_remark_) remark_ += text;
    }

    void close() {
        if (depth_-- != kObjectDepth) return;
        if (in_wanted_object_) pass_.on_object(object_.finish());
        if (contains(remark_, "runtime error")) {
            throw UnusableFile("the server gave up before the map was complete (" + std::string(trimmed(remark_)) +
                               "); ask for a smaller area");
        }
        in_remark_ = false;
        remark_.clear();
    }

  private:
    static constexpr std::size_t kRootDepth = 1;
    static constexpr std::size_t kObjectDepth = 2;

    void open_root(const XmlAttributes& attributes) {
        if (attributes.element() == "osmChange") refuse_change_file();
        if (attributes.element() != "osm") {
            throw UnusableFile("this is not an OSM file: its top-level element is <" +
                               std::string(attributes.element()) + ">; expected <osm>");
        }
        if (const std::string version = attributes.at("version"); version != "0.6") {
            throw UnusableFile("this is OSM XML of version " + version + "; export the map in version 0.6");
        }
        note_timestamp(attributes.find("timestamp"));
    }

    void note_timestamp(const std::string& text) {
        if (const osmium::Timestamp stated = timestamp_or_none(text)) notes_.timestamp = stated.seconds_since_epoch();
    }

    const Pass& pass_;
    FileNotes& notes_;
    std::size_t depth_ = 0;
    bool in_wanted_object_ = false;
    bool in_remark_ = false;
    XmlObject object_;
    std::string remark_;
};

/// Drives expat, through which no exception may pass.
class XmlParser {
  public:
    explicit XmlParser(OsmDocument& document) : document_(document) {
        if (!expat_) throw std::bad_alloc();
        XML_SetUserData(expat_.get(), this);
        XML_SetStartElementHandler(expat_.get(), [](void* self, const char* name, const char** attributes) {
            guarded(self, [&](OsmDocument& target) { target.open({name, attributes}); });
        });
        XML_SetEndElementHandler(expat_.get(), [](void* self, const char* /*name*/) {
            guarded(self, [](OsmDocument& target) { target.close(); });
        });
        XML_SetCharacterDataHandler(expat_.get(), [](void* self, const char* text, int size) {
            guarded(self, [&](OsmDocument& target) { target.add_text({text, static_cast<std::size_t>(size)}); });
        });
    }

    /// `lines_before` were left out at the start of the file.
    void parse(std::string_view text, bool last, std::uint64_t lines_before) {
        if (XML_Parse(expat_.get(), text.data(), static_cast<int>(text.size()), last ? 1 : 0) == XML_STATUS_OK) return;
        std::string cause = last ? "the XML is cut short" : XML_ErrorString(XML_GetErrorCode(expat_.get()));
        if (XML_GetErrorCode(expat_.get()) == XML_ERROR_INVALID_TOKEN)
            cause = "bad XML syntax, or text that is not in the file's encoding";
        try {
            if (failure_) std::rethrow_exception(failure_);
        } catch (const UnusableFile&) {
            throw;
        } catch (const std::runtime_error& error) {
            cause = error.what();
        }
        const std::uint64_t line = lines_before + XML_GetCurrentLineNumber(expat_.get());
        throw std::runtime_error("line " + std::to_string(line) + ": " + cause);
    }

  private:
    template <typename Step>
    static void guarded(void* self, const Step& step) {
        XmlParser& parser = *static_cast<XmlParser*>(self);
        if (parser.failure_) return;
        try {
            step(parser.document_);
        } catch (...) {
            parser.failure_ = std::current_exception();
            XML_StopParser(parser.expat_.get(), XML_FALSE);
        }
    }

    OsmDocument& document_;
    // Naming the encoding overrides the declaration, which TextStream has obeyed already.
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_{XML_ParserCreate("UTF-8"), XML_ParserFree};
    std::exception_ptr failure_;
};

}  // namespace

void read_xml(const Pass& pass, FileNotes& notes) {
    ByteStream bytes(pass.file);
    TextStream text(bytes);
    OsmDocument document(pass, notes);
    XmlParser parser(document);

    // XML allows nothing before its declaration, but pasted text often begins with an empty line.
    std::string piece = text.read();
    const std::string leading = piece.substr(0, piece.find_first_not_of(kWhiteSpace));
    const auto empty_lines = static_cast<std::uint64_t>(std::count(leading.begin(), leading.end(), '\n'));
    for (piece.erase(0, leading.size()); !piece.empty(); piece = text.read()) {
        parser.parse(piece, false, empty_lines);
        pass.on_progress(bytes.file_offset());
    }
    parser.parse({}, true, empty_lines);
}

}  // namespace roadcut::osm
