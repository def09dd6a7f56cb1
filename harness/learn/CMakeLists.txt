tactus_module(tactus_learn tactus_model tactus_score tactus_simulation)
target_compile_options(tactus_learn PRIVATE -O3 -fno-trapping-math)

# Only here are multiplications and additions fused. This file shares no inline arithmetic with the firmware, whose
# results must be the same bits everywhere.
set_source_files_properties(network/matrix.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
