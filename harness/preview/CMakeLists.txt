tactus_module(tactus_preview tactus_experiment tactus_piece PkgConfig::libav)
