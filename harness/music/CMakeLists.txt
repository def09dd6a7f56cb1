tactus_module(tactus_music tactus_base PkgConfig::libav)
# Every sample passes through these loops, and -O2 does not vectorise them.
set_source_files_properties(downmix.cpp PROPERTIES COMPILE_OPTIONS -O3)
