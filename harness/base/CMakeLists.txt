tactus_module(tactus_base nlohmann_json::nlohmann_json spdlog::spdlog Threads::Threads)
