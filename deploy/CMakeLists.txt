# What is installed beside the program. The dashboard and the generated patterns are compiled into it.
install(FILES 70-tactus.rules DESTINATION lib/udev/rules.d)
install(FILES tactus-music.path tactus-music.service tactus-music.timer DESTINATION lib/systemd/system)
install(FILES tactus.sysusers DESTINATION lib/sysusers.d RENAME tactus.conf)
install(FILES tactus.tmpfiles DESTINATION lib/tmpfiles.d RENAME tactus.conf)
install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME harness)
install(FILES asound.conf.example DESTINATION share/doc/tactus/examples)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION share/doc/tactus RENAME copyright)
install(FILES ${PROJECT_BINARY_DIR}/web/node_modules/uplot/LICENSE DESTINATION share/doc/tactus RENAME copyright.uplot)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION share/doc/tactus)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/music/ DESTINATION share/tactus/patterns)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/schemas devices DESTINATION share/tactus)
# `./run firmware` makes it, with another compiler. `harness flash` looks for it here.
install(FILES ${PROJECT_BINARY_DIR}/firmware/tactus.uf2 DESTINATION share/tactus/firmware OPTIONAL)

install(CODE "set(deploy_dir \"${CMAKE_CURRENT_SOURCE_DIR}\")
              set(harness_command ${CMAKE_CROSSCOMPILING_EMULATOR} \"$<TARGET_FILE:harness>\")")
install(SCRIPT install.cmake)
