# In Debian 13 httplib's header calls OpenSSL, and its pkg-config file does not say so.
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib libcrypto)
tactus_module(tactus_service tactus_promotion tactus_fleet tactus_preview PkgConfig::httplib)
tactus_optimise_lightly(tactus_service)
# Asio and httplib are each slow to compile, and share no source.
set_source_files_properties(http/front.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

include(${PROJECT_SOURCE_DIR}/web/bundle.cmake)
tactus_embed(tactus_service DashboardFiles ${dashboard_dir} ${dashboard_files})
file(GLOB schemas CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/schemas/*.json)
tactus_embed(tactus_service SchemaFiles ${PROJECT_SOURCE_DIR}/schemas ${schemas})
