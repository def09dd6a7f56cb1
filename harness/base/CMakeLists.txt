tactus_module(tactus_base nlohmann_json::nlohmann_json spdlog::spdlog Threads::Threads)
pkg_check_modules(hashes_and_names REQUIRED IMPORTED_TARGET libcrypto libutf8proc)
target_link_libraries(tactus_base PRIVATE PkgConfig::hashes_and_names)
