// The C++ side of overhead.py. For each line on its input, it orders a graph and prints the call's seconds.
// Usage: call_bench NODE_COUNT TAIL_FILE HEAD_FILE
#include <roadcut/roadcut.h>

#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

namespace {

std::vector<std::uint32_t> read_ids(const char* file) {
    const auto bytes = std::filesystem::file_size(file);
    std::vector<std::uint32_t> ids(bytes / sizeof(std::uint32_t));
    std::ifstream(file, std::ios::binary)
        .read(reinterpret_cast<char*>(ids.data()), static_cast<std::streamsize>(bytes));
    return ids;
}

}  // namespace

int main(int argc, char** argv) {
    if (argc != 4) {
        std::cerr << "usage: call_bench NODE_COUNT TAIL_FILE HEAD_FILE\n";
        return 2;
    }
    const auto node_count = static_cast<std::uint32_t>(std::stoul(argv[1]));
    const std::vector<std::uint32_t> tail = read_ids(argv[2]);
    const std::vector<std::uint32_t> head = read_ids(argv[3]);
    for (std::string line; std::getline(std::cin, line);) {
        const auto start = std::chrono::steady_clock::now();
        roadcut::cch_order(node_count, tail, head);
        std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << std::endl;
    }
}
