#include "pipeline/fetch/store/extract_download.h"

#include <fmt/core.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <utility>

#include "osm_import/common/options.h"
#include "osm_import/io/signature.h"
#include "osm_import/io/text_stream.h"
#include "pipeline/fetch/http/http_client.h"
#include "pipeline/fetch/http/partial_download.h"
#include "pipeline/fetch/store/file_facts.h"
#include "pipeline/stored/checksum.h"
#include "pipeline/support/numbers.h"
#include "pipeline/support/process.h"
#include "pipeline/terminal/progress.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

constexpr std::size_t kMd5Digits = 32;
/// A PBF's header has a few hundred bytes.
constexpr std::size_t kBytesWithTheHeader = 4096;

/// Empty if the server has no .md5 beside the file, however it says so. A fault that may pass says nothing, and throws.
std::optional<std::string> served_md5(Fetcher& fetcher, const Address& extract) {
    const Address address = extract.with_suffix(".md5");
    const std::optional<std::string> bytes = fetcher.small_file_if_served(address);
    if (!bytes) return std::nullopt;
    // Some servers answer every unknown name with a page, or with the same file.
    if (content_of(*bytes) == Content::kHtml || osm::is_extract(osm::map_format_of(*bytes))) return std::nullopt;
    try {
        if (auto md5 = stated_checksum(decode_text(*bytes, address.shown()), extract.file_name(), kMd5Digits))
            return md5;
    } catch (const RunError&) {
        return std::nullopt;
    }
    fetcher.info(address.shown() + ": it holds no checksum for the extract");
    return std::nullopt;
}

/// Without validators, the .md5 can tell.
bool has_known_md5(Fetcher& fetcher, const Address& address, const ServedVersion& known) {
    return known.validators.empty() && !known.md5.empty() && served_md5(fetcher, address) == known.md5;
}

class ExtractDownload {
  public:
    ExtractDownload(Fetcher& fetcher, const Address& address, const ServedVersion& known, const fs::path& folder)
        : fetcher_(fetcher), address_(address), known_(known), part_(folder), most_bytes_(part_.size()) {}

    std::optional<DownloadedExtract> run() {
        std::optional<DownloadedExtract> extract;
        const auto has_advanced = [&] {
            return part_.size() > std::exchange(most_bytes_, std::max(most_bytes_, part_.size()));
        };
        fetcher_.with_retries([&] { extract = attempt(); }, has_advanced);
        return extract;
    }

  private:
    std::optional<DownloadedExtract> attempt() {
        HttpAnswer answer = transfer();
        if (!answer.changed) {
            part_.discard();
            return std::nullopt;
        }
        // The answer with the last part need not repeat what the first has told.
        answer.validators = part_.validators();
        answer.file_bytes = part_.file_bytes();
        if (part_.size() < answer.file_bytes) {
            throw PassingFault(address_.shown() + ": the server sent only a part of the file");
        }
        part_.sync();
        const std::string md5 = digest_of_file(part_.file(), Digest::kMd5);
        require_one_version(answer, md5);
        try {
            osm::verify_extract(part_.file(), &stop_flag(),
                                static_cast<unsigned>(tbb::this_task_arena::max_concurrency()));
        } catch (const osm::ImportError& error) {
            part_.discard();
            const std::string problem = naming_address(error, part_.file(), address_);
            // Without a length, a connection that breaks looks like the end of the file.
            if (!answer.file_bytes && std::exchange(refused_md5_, md5) != md5) throw PassingFault(problem);
            throw FetchError(problem);
        }
        // A server that is asked for what is newer than this would never send a file again.
        if (fetcher_.distrusts(answer.validators.modified_time(), address_.shown() + ": its Last-Modified"))
            answer.validators.last_modified.clear();
        return DownloadedExtract{part_.file(), {answer.validators, md5}};
    }

    HttpAnswer transfer() {
        // Two parts are joined only if something would show that they are of different versions.
        if (part_.size() > 0 && part_.validators().strongest().empty() && !served_md5(fetcher_, address_)) {
            part_.discard();
        }
        std::optional<Progress> progress;
        double file_bytes = 0;
        HttpRequest request{.address = address_,
                            .max_bytes = fetcher_.settings().max_bytes,
                            .unless = known_.validators,
                            .offset = part_.resume_offset(),
                            .if_range = part_.validators().strongest()};
        request.on_start = [&](const HttpAnswer& answer) {
            // Progress counts anew after a restart, but not for ever: a server without ranges may cut every try.
            if (answer.offset == 0 && most_bytes_ > 0 && restarts_++ < fetcher_.settings().retries) most_bytes_ = 0;
            part_.begin(answer);
            file_bytes = static_cast<double>(answer.file_bytes.value_or(0));
            fetcher_.info(fmt::format("downloading {}{}{}", address_.shown(),
                                      answer.file_bytes ? ", " + format_count(*answer.file_bytes) + " bytes" : "",
                                      answer.offset > 0 ? ", resuming at " + format_count(answer.offset) : ""));
            progress.emplace(fetcher_.terminal(), fetcher_.label() + ": downloading");
        };
        request.on_body = [&](std::string_view bytes) {
            part_.append(bytes);
            if (file_bytes > 0) progress->update(static_cast<double>(part_.size()) / file_bytes);
        };
        try {
            return fetcher_.send(request);
        } catch (const WrongRange&) {
            part_.discard();
            throw;
        } catch (const TooLarge& error) {
            part_.discard();
            throw FetchError(std::string(error.what()) + "; raise 'max_bytes' under 'download' if that is intended");
        }
    }

    /// Throws a PassingFault if the file may have been replaced since the download began.
    void require_one_version(const HttpAnswer& answer, const std::string& md5) {
        std::optional<std::string> stated = served_md5(fetcher_, address_);
        // A name such as "-latest" may lead to a dated file or a mirror, which has an .md5 of its own.
        if (stated != md5 && answer.address.shown() != address_.shown()) {
            if (auto at_target = served_md5(fetcher_, answer.address)) stated = std::move(at_target);
        }
        if (stated == md5 || (!stated && (!refused_md5_.empty() || !is_replaced(answer)))) return;

        part_.discard();
        const bool came_twice = std::exchange(refused_md5_, md5) == md5;
        if (!stated) throw PassingFault(address_.shown() + ": the file was replaced during the download");
        const std::string problem =
            fmt::format("{}: its checksum is {}, but the server's .md5 says {}", address_.shown(), md5, *stated);
        if (came_twice) throw FetchError(problem + "; one of the two is stale or damaged there, so try again later");
        throw PassingFault(problem);
    }

    bool is_replaced(const HttpAnswer& downloaded) {
        if (downloaded.validators.empty()) return false;
        try {
            return fetcher_.send({.address = downloaded.address}).validators.contradict(downloaded.validators);
        } catch (const FetchError&) {
            return false;  // A signed address often allows no HEAD request.
        }
    }

    Fetcher& fetcher_;
    const Address& address_;
    const ServedVersion& known_;
    PartialDownload part_;
    std::uint64_t most_bytes_;
    std::uint64_t restarts_ = 0;
    /// Of the last whole download that was thrown away. Getting the same bytes a third time would not help.
    std::string refused_md5_;
};

}  // namespace

std::optional<DownloadedExtract> download_extract(Fetcher& fetcher, const Address& address, const ServedVersion& known,
                                                  const fs::path& folder) {
    if (has_known_md5(fetcher, address, known)) return std::nullopt;
    return ExtractDownload(fetcher, address, known, folder).run();
}

bool may_have_changed(Fetcher& fetcher, const Address& address, const ServedVersion& known) {
    if (known.validators.empty()) return !has_known_md5(fetcher, address, known);
    bool changed = true;
    try {
        fetcher.with_retries([&] {
            const HttpAnswer answer = fetcher.send({.address = address, .unless = known.validators});
            changed = answer.changed && answer.validators != known.validators;
        });
    } catch (const NotServed&) {
        // Some servers refuse only HEAD. This throws if the file is not there.
        served_header(fetcher, address);
    }
    return changed;
}

osm::MapHeader served_header(Fetcher& fetcher, const Address& address) {
    struct Enough : std::exception {};
    std::string bytes;
    const auto take = [&](std::string_view piece) {
        bytes += piece;
        if (bytes.size() >= kBytesWithTheHeader) throw Enough();
    };
    try {
        fetcher.with_retries([&] {
            bytes.clear();
            fetcher.send({.address = address, .first_bytes = kBytesWithTheHeader, .on_body = take});
        });
    } catch (const Enough&) {
        bytes.resize(kBytesWithTheHeader);
    }
    return osm::header_in(bytes);
}

}  // namespace roadcut
