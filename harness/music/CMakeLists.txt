tactus_module(tactus_music tactus_base PkgConfig::libav)

find_package(SQLiteCpp REQUIRED)
pkg_check_modules(music_formats REQUIRED IMPORTED_TARGET pugixml libutf8proc libcrypto)
target_link_libraries(tactus_music PRIVATE PkgConfig::music_formats SQLiteCpp ${CMAKE_DL_LIBS})

file(GLOB patterns CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/music/*.json)
tactus_embed(tactus_music PatternFiles ${PROJECT_SOURCE_DIR}/music ${patterns})

# Every sample passes through these loops, and -O2 does not vectorise them.
set_source_files_properties(downmix.cpp patterns/synthesiser.cpp wav.cpp PROPERTIES COMPILE_OPTIONS -O3)

# The labeller also listens with the firmware's network.
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
target_link_libraries(tactus_music PRIVATE Eigen3::Eigen tactus_firmware)
tactus_embed(tactus_music LabellerFiles ${CMAKE_CURRENT_SOURCE_DIR}/labeller
             ${CMAKE_CURRENT_SOURCE_DIR}/labeller/weights.bin)
set_source_files_properties(labeller/features.cpp labeller/firmware_opinion.cpp labeller/network.cpp
                            labeller/opinions.cpp PROPERTIES COMPILE_OPTIONS -O3)
