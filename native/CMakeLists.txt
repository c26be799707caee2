cmake_minimum_required(VERSION 3.18)
project(pnmimo VERSION 0.1.0 LANGUAGES C)

include(CTest)
include(GNUInstallDirs)
find_package(Threads REQUIRED)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_C_STANDARD 11)
add_compile_options(-Wall -Wextra -Wpedantic)

execute_process(
  COMMAND bash -c ". scripts/jdk.sh && use_jdk javac && printf '%s;%s' \"$JAVA_HOME\" \"$PNMIMO_MIN_JAVA\""
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/.."
  OUTPUT_VARIABLE java)
if(NOT java)
  message(FATAL_ERROR "libpnmimo needs a JDK: see the advice above")
endif()
list(GET java 0 java_home)
list(GET java 1 min_java)
string(TOLOWER "${CMAKE_SYSTEM_NAME}" system)

add_custom_target(pnmimo_jar ALL
  COMMAND "${CMAKE_COMMAND}" -E env "JAVA_HOME=${java_home}"
          "${PROJECT_SOURCE_DIR}/stage-jar" "${PROJECT_BINARY_DIR}/pnmimo.jar"
  VERBATIM)
file(GLOB package CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/python" python/pnmimo/*.py python/pnmimo/py.typed)
foreach(file IN LISTS package)
  configure_file("python/${file}" "${file}" COPYONLY)
endforeach()

add_library(pnmimo SHARED src/pnmimo.c src/jvm.c src/boot.c src/locate.c src/stack.c src/message.c)
add_library(pnmimo::pnmimo ALIAS pnmimo)
add_dependencies(pnmimo pnmimo_jar)
set_target_properties(pnmimo PROPERTIES C_VISIBILITY_PRESET hidden SOVERSION 1)
target_compile_definitions(pnmimo PRIVATE _GNU_SOURCE "BUILD_JAVA_HOME=\"${java_home}\"" MIN_JAVA=${min_java})
target_include_directories(pnmimo PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
                                         "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_include_directories(pnmimo SYSTEM PRIVATE "${java_home}/include" "${java_home}/include/${system}")
target_link_libraries(pnmimo PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
if(NOT APPLE)
  # A process can start a JVM only once, so dlclose must not make us forget that it runs.
  target_link_options(pnmimo PRIVATE LINKER:-z,nodelete)
endif()

install(TARGETS pnmimo EXPORT pnmimo)
install(EXPORT pnmimo NAMESPACE pnmimo:: FILE pnmimo-config.cmake DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/pnmimo")
install(FILES include/pnmimo.h TYPE INCLUDE)
install(FILES "${PROJECT_BINARY_DIR}/pnmimo.jar" TYPE LIB)
install(DIRECTORY python/pnmimo TYPE LIB PATTERN __pycache__ EXCLUDE)
file(RELATIVE_PATH include_from_lib "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(pnmimo.pc.in pnmimo.pc.installed @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/pnmimo.pc.installed" RENAME pnmimo.pc DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

add_executable(detect examples/detect.c)
target_link_libraries(detect PRIVATE pnmimo)

if(BUILD_TESTING AND EXISTS "${PROJECT_SOURCE_DIR}/test")
  add_subdirectory(test)
  add_executable(overhead overhead/overhead.c)
  target_link_libraries(overhead PRIVATE pnmimo)
endif()
