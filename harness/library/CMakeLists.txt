tactus_module(tactus_library tactus_labeller)
find_package(SQLiteCpp REQUIRED)
target_link_libraries(tactus_library PRIVATE SQLiteCpp)

file(GLOB patterns CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/music/*.json)
tactus_embed(tactus_library PatternFiles ${PROJECT_SOURCE_DIR}/music ${patterns})

# Every sample passes through this loop, and -O2 does not vectorise it.
set_source_files_properties(patterns/synthesiser.cpp PROPERTIES COMPILE_OPTIONS -O3)
