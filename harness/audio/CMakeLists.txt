tactus_module(tactus_audio tactus_base PkgConfig::libav)
target_link_libraries(tactus_audio PRIVATE ${CMAKE_DL_LIBS})

# Every sample passes through these loops, and -O2 does not vectorise them.
set_source_files_properties(downmix.cpp wav.cpp PROPERTIES COMPILE_OPTIONS -O3)
