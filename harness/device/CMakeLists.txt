find_package(Boost 1.74 CONFIG REQUIRED)
tactus_module(tactus_device tactus_model tactus_score Boost::headers)
