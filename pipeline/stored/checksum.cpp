#include "pipeline/stored/checksum.h"

#include <fmt/format.h>
#include <openssl/evp.h>

#include <array>
#include <memory>
#include <vector>

#include "osm_import/io/file.h"
#include "pipeline/support/errors.h"

namespace roadcut {
namespace {

class Hasher {
  public:
    explicit Hasher(Digest digest) {
        require(context_ && EVP_DigestInit(context_.get(), digest == Digest::kMd5 ? EVP_md5() : EVP_sha256()) == 1);
    }

    void add(std::string_view bytes) { require(EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()) == 1); }

    std::string finish() {
        std::array<unsigned char, EVP_MAX_MD_SIZE> value{};
        unsigned size = 0;
        require(EVP_DigestFinal_ex(context_.get(), value.data(), &size) == 1);
        return fmt::format("{:02x}", fmt::join(value.begin(), value.begin() + size, ""));
    }

  private:
    static void require(bool succeeded) {
        if (!succeeded && errno == ENOMEM) throw std::bad_alloc();
        if (!succeeded) throw RunError("OpenSSL refuses to compute a checksum; in FIPS mode, use .sha256, not .md5");
    }

    std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context_{EVP_MD_CTX_new(), EVP_MD_CTX_free};
};

}  // namespace

std::string sha256_of_text(std::string_view text) {
    return sha256_of_pieces([&](const TextSink& add) { add(text); });
}

std::string sha256_of_pieces(const std::function<void(const TextSink&)>& write) {
    Hasher hasher(Digest::kSha256);
    write([&](std::string_view piece) { hasher.add(piece); });
    return hasher.finish();
}

std::string digest_of_file(const std::filesystem::path& file, Digest digest) {
    constexpr std::size_t kChunkBytes = std::size_t{1} << 18U;
    // Opening a pipe would wait for a writer.
    if (std::error_code unknown; std::filesystem::is_other(file, unknown)) {
        throw RunError(fmt::format("{}: this is a pipe or a device; name a regular file", file.string()));
    }
    const File input(file);
    Hasher hasher(digest);
    std::vector<char> chunk(kChunkBytes);
    while (const std::size_t size = input.read(chunk)) hasher.add({chunk.data(), size});
    return hasher.finish();
}

FileChecksum checksum_of_file(const std::filesystem::path& file) {
    std::string sha256 = digest_of_file(file, Digest::kSha256);
    return {std::filesystem::file_size(file), std::move(sha256)};
}

}  // namespace roadcut
