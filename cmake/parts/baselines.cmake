# What scripts/benchmark compares with. Built only on request.
add_executable(baselines EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/benchmarks/baselines.c)
target_link_libraries(baselines PRIVATE beepgrid_proto m)
