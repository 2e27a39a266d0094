# Code that tests and claims share.
spinglass_sources(harness_sources harness)
add_library(spinglass_harness STATIC ${harness_sources})
target_link_libraries(spinglass_harness PUBLIC spinglass_experiments)
target_compile_definitions(spinglass_harness PUBLIC SG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# A broken kernel can make a solver crawl. No test comes near this many seconds on a busy machine.
set(timeout 300)

# Each C file under `folder` is a program and a test, named `label`_file.
function(add_test_programs folder label)
  add_custom_target(${label}_programs)
  spinglass_sources(sources ${folder})
  foreach(source IN LISTS sources)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${label}_${name} ${source})
    target_link_libraries(${label}_${name} PRIVATE spinglass_harness)
    add_dependencies(${label}_programs ${label}_${name})
    add_test(NAME ${label}_${name} COMMAND ${label}_${name})
    set_tests_properties(${label}_${name} PROPERTIES LABELS ${label} TIMEOUT ${timeout}
      ENVIRONMENT "SG_CLAIM_ROWS=${CMAKE_CURRENT_BINARY_DIR}/${label}_${name}.rows")
  endforeach()
endfunction()
add_test_programs(unit unit)
add_test_programs(claims claim)

# This test stands between the library and the allocator.
set(allocators malloc calloc realloc aligned_alloc posix_memalign strdup strndup)
list(TRANSFORM allocators PREPEND LINKER:--wrap=)
if(APPLE) # whose linker cannot do so
  set_tests_properties(unit_out_of_memory PROPERTIES DISABLED ON)
  set_target_properties(unit_out_of_memory PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
target_link_options(unit_out_of_memory PRIVATE ${allocators})

# The checker of certificates by itself. That this links shows that it needs no solver.
spinglass_sources(checker_sources checker ${PROJECT_SOURCE_DIR}/theory/certify/checker)
add_executable(checker_alone ${checker_sources} ${PROJECT_SOURCE_DIR}/support/number.c)
target_link_libraries(checker_alone PRIVATE spinglass_settings m)

# project/truncations.sh links this with altered checkers. Here it is compiled, for the linters.
add_library(truncations_target OBJECT truncations/enclosures.c)
target_link_libraries(truncations_target PRIVATE spinglass_settings)

# verify/fuzz/run links this with libFuzzer. Here it is compiled, for the linters.
add_library(fuzz_target OBJECT fuzz/readers.c)
target_link_libraries(fuzz_target PRIVATE spinglass_internal)

function(add_script_test label name)
  add_test(NAME ${label}_${name} COMMAND bash ${ARGN})
  set_tests_properties(${label}_${name} PROPERTIES LABELS ${label} TIMEOUT ${timeout}
    SKIP_RETURN_CODE 77
    ENVIRONMENT "SG_BINARY_DIR=${PROJECT_BINARY_DIR};SG_SOURCE_DIR=${PROJECT_SOURCE_DIR}")
endfunction()

# Each script under `folder` is a test. Further arguments go to add_test.
function(add_script_tests folder)
  file(GLOB_RECURSE scripts CONFIGURE_DEPENDS ${folder}/*.sh)
  foreach(script IN LISTS scripts)
    get_filename_component(name ${script} NAME_WE)
    add_script_test(${folder} ${name} ${script} ${ARGN})
  endforeach()
endfunction()
add_script_tests(cli)
add_script_tests(project)

file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/docs/*.md)
file(GLOB top_pages RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/*.md)
foreach(page IN LISTS top_pages pages)
  string(REPLACE "docs/README" "contents" name ${page})
  string(REGEX REPLACE "^docs/|\\.md$" "" name ${name})
  add_script_test(docs ${name} ${CMAKE_CURRENT_SOURCE_DIR}/check-page ${PROJECT_SOURCE_DIR}/${page})
endforeach()

# These build the project several times over, so they run only with `ctest -C packaging`.
set(timeout 1800)
add_script_tests(packaging CONFIGURATIONS packaging)

add_subdirectory(${PROJECT_SOURCE_DIR}/examples ${PROJECT_BINARY_DIR}/examples)
