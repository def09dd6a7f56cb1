find_package(ALSA REQUIRED)
find_package(Boost 1.74 REQUIRED)
tactus_module(tactus_rig tactus_firmware tactus_music tactus_score ALSA::ALSA Boost::headers)
include(emu/emu.cmake)

# Every simulated sample passes through these loops, and -O2 does not vectorise them.
set_source_files_properties(sim/placed_microphone.cpp sim/room.cpp PROPERTIES COMPILE_OPTIONS -O3)
