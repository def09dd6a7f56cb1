# The generated patterns are the sound that is encoded.
target_link_libraries(${target} PRIVATE tactus_library)
