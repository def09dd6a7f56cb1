tactus_module(tactus_simulation tactus_device tactus_library tactus_sound)
include(chip/unicorn.cmake)

# Every simulated sample passes through these loops, and -O2 does not vectorise them.
set_source_files_properties(room/convolver.cpp room/placed_microphone.cpp room/room.cpp
                            PROPERTIES COMPILE_OPTIONS -O3)
