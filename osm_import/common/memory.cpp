#include "osm_import/common/memory.h"

#include <malloc.h>
#include <sys/mman.h>

#include <memory>

namespace roadcut::osm {

void prefer_huge_pages(void* memory, std::size_t bytes) {
    constexpr std::size_t kHugePage = std::size_t{1} << 21U;
    // It is only advice, so a system that refuses it is no error.
    if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr) {
        ::madvise(memory, bytes - bytes % kHugePage, MADV_HUGEPAGE);
    }
}

void release_freed_memory() {
#ifdef __GLIBC__
    ::malloc_trim(0);
#endif
}

}  // namespace roadcut::osm
