#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>

struct gzFile_s;

namespace roadcut {

/// Reads a file or a pipe, and unpacks it on the way if it is gzipped. Every failure throws a RunError that names it.
class UnpackedFile {
  public:
    explicit UnpackedFile(std::filesystem::path path);

    /// Adds the next piece of the content to `bytes`. Returns false if there is no more.
    bool append_piece(std::string& bytes);

    void append_rest(std::string& bytes);

  private:
    std::filesystem::path path_;
    std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
};

}  // namespace roadcut
