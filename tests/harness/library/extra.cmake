find_package(SQLiteCpp REQUIRED)
target_link_libraries(${target} PRIVATE SQLiteCpp)
