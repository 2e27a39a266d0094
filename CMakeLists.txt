cmake_minimum_required(VERSION 3.18)

if(CMAKE_CURRENT_SOURCE_DIR STREQUAL CMAKE_CURRENT_BINARY_DIR)
  message(FATAL_ERROR "An in-source build would overwrite the Makefile. "
                      "Remove CMakeCache.txt and CMakeFiles, then use: cmake -S . -B build")
endif()

file(STRINGS include/spinglass/core.h version REGEX "^#define SG_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/spinglass/core.h CITATION.cff)
project(spinglass VERSION ${version} LANGUAGES C
        DESCRIPTION "Algorithmic thresholds and solvers for mean-field spin glasses")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(SPINGLASS_COMMAND "Build the command" ${top_level})
option(SPINGLASS_TESTS "Build the tests, the claims and the benchmarks" ${SPINGLASS_COMMAND})
option(SPINGLASS_WERROR "Treat warnings as errors" OFF)
option(SPINGLASS_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
if(top_level AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Compiler.cmake)
include(cmake/Registry.cmake)

spinglass_sources(library_sources support plots kernels model theory formats solvers compare)
add_library(spinglass_objects OBJECT ${library_sources})
set_target_properties(spinglass_objects PROPERTIES
                      POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
target_link_libraries(spinglass_objects PUBLIC spinglass_settings spinglass_dependencies)
spinglass_registry(spinglass_objects formats/instances formats.inc)
spinglass_registry(spinglass_objects model/families families.inc)
include(plots/embed.cmake)
spinglass_embed_figures(spinglass_objects)

# The whole library with its internal names, for the command, the tests and the benchmarks.
add_library(spinglass_internal STATIC $<TARGET_OBJECTS:spinglass_objects>)
target_link_libraries(spinglass_internal PUBLIC spinglass_settings spinglass_dependencies)

include(cmake/Libraries.cmake)

if(SPINGLASS_COMMAND)
  add_subdirectory(experiments)
  add_subdirectory(cli)
endif()
if(top_level)
  add_subdirectory(packaging)
endif()
if(SPINGLASS_COMMAND AND SPINGLASS_TESTS)
  enable_testing()
  add_subdirectory(verify)
  add_subdirectory(bench)
endif()
