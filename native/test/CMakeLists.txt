add_executable(contract contract.c)
target_compile_definitions(contract PRIVATE _GNU_SOURCE "BUILD_JAVA_HOME=\"${java_home}\"")
target_include_directories(contract SYSTEM PRIVATE "${java_home}/include" "${java_home}/include/${system}")
target_link_libraries(contract PRIVATE pnmimo m Threads::Threads ${CMAKE_DL_LIBS})

# Each in a process of its own, since each is about the first start of the JVM.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS contract.c)
file(STRINGS contract.c facts REGEX "^ +FACT[(]")
list(TRANSFORM facts REPLACE ".*[(](.*)[)].*" "\\1")
foreach(fact IN LISTS facts)
  add_test(NAME ${fact} COMMAND contract ${fact})
  set_tests_properties(${fact} PROPERTIES TIMEOUT 120)
endforeach()

set(PNMIMO_PYTHON python3 CACHE STRING "A Python with NumPy, for the tests")
foreach(subject pnmimo grids types tracking slots host torch sionna)
  add_test(NAME python_${subject} COMMAND "${PNMIMO_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/test_${subject}.py")
  set_tests_properties(python_${subject} PROPERTIES
    ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}" TIMEOUT 600 SKIP_REGULAR_EXPRESSION "OK .skipped")
endforeach()
