pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
tactus_module(tactus_service tactus_experiment PkgConfig::httplib)
target_compile_options(tactus_service PRIVATE -O1)
