tactus_module(tactus_labels tactus_base)
pkg_check_modules(pugixml REQUIRED IMPORTED_TARGET pugixml)
target_link_libraries(tactus_labels PUBLIC PkgConfig::pugixml)
