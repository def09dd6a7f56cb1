tactus_module(tactus_music tactus_base PkgConfig::libav)
