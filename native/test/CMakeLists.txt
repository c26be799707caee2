add_executable(contract contract.c)
target_compile_definitions(contract PRIVATE _GNU_SOURCE "BUILD_JAVA_HOME=\"${java_home}\"")
target_include_directories(contract SYSTEM PRIVATE "${java_home}/include" "${java_home}/include/${system}")
target_link_libraries(contract PRIVATE pnmimo m Threads::Threads ${CMAKE_DL_LIBS})

# Each in a process of its own, since each is about the first start of the JVM.
foreach(fact
    threads_that_start_at_once_share_one_jvm
    a_small_stack_is_enough
    the_host_keeps_its_signals_locale_and_stack
    bad_arguments_give_a_code_and_a_message
    structs_of_a_newer_header_work_while_new_fields_are_zero
    structs_of_every_release_work_whatever_lies_behind_them
    planes_of_integers_give_planes_of_scaled_llrs
    a_frame_cut_within_steps_is_tracked_whole
    a_detector_in_use_is_busy
    a_forked_child_is_refused_even_while_another_thread_detects
    a_forked_child_exits_without_calling_java
    a_host_that_runs_any_jvm_is_refused
    a_missing_jar_is_named
    a_bad_jvm_flag_is_an_error
    a_full_heap_is_an_error)
  add_test(NAME ${fact} COMMAND contract ${fact})
  set_tests_properties(${fact} PROPERTIES TIMEOUT 120)
endforeach()

set(PNMIMO_PYTHON python3 CACHE STRING "A Python with NumPy, for the tests")
foreach(subject pnmimo grids types tracking host sionna)
  add_test(NAME python_${subject} COMMAND "${PNMIMO_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/test_${subject}.py")
  set_tests_properties(python_${subject} PROPERTIES
    ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}" TIMEOUT 600 SKIP_REGULAR_EXPRESSION "OK .skipped")
endforeach()
