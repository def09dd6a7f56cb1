find_package(ALSA REQUIRED)
find_package(Boost 1.74 REQUIRED)
tactus_module(tactus_rig tactus_firmware tactus_music tactus_score ALSA::ALSA Boost::headers)
include(emu/emu.cmake)
