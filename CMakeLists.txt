cmake_minimum_required(VERSION 3.18...3.30)
project(symreduce LANGUAGES CXX)

option(SYMREDUCE_IN_PLACE "Write the modules into the source tree" OFF)
set(SYMREDUCE_SANITIZE "" CACHE STRING "Value for -fsanitize=, such as address,undefined or thread")

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Threads REQUIRED)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(
  COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

if(SYMREDUCE_SANITIZE)
  add_compile_options(-fsanitize=${SYMREDUCE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -g)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${SYMREDUCE_SANITIZE})
endif()

# CMake's default of -O3 takes longer to compile, and is not measurably faster here.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

# Most of the compiler's time goes on the same headers again and again, so each module is compiled as one file.
# Work in place keeps the files apart, so that a change recompiles little.
if(NOT SYMREDUCE_IN_PLACE)
  set(CMAKE_UNITY_BUILD ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
endif()

set(native "${PROJECT_SOURCE_DIR}/symreduce/_native")

# The folder common is compiled once, and each module takes what it calls.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${native}/src/common/*.cpp")
add_library(common STATIC ${sources})
set_target_properties(common PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_include_directories(common PRIVATE "${native}/src")
target_include_directories(common SYSTEM PRIVATE "${NB_DIR}/include" ${Python_INCLUDE_DIRS})
if(NOT MSVC)
  target_compile_options(common PRIVATE -Wall -Wextra -Wno-sign-compare)
endif()

# Each other folder NAME of sources becomes the module symreduce._native._NAME.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE "${native}/src" "${native}/src/*")
list(REMOVE_ITEM folders common)
foreach(folder IN LISTS folders)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${native}/src/${folder}/*.cpp")
  if(NOT sources)
    continue()
  endif()
  nanobind_add_module(_${folder} NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
  target_include_directories(_${folder} PRIVATE "${native}/src")
  target_link_libraries(_${folder} PRIVATE common Threads::Threads)
  if(NOT MSVC)
    target_compile_options(_${folder} PRIVATE -Wall -Wextra -Wno-sign-compare)
  endif()
  if(SYMREDUCE_IN_PLACE)
    set_target_properties(_${folder} PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${native}")
  endif()
  install(TARGETS _${folder} LIBRARY DESTINATION symreduce/_native)
endforeach()

# nanobind's own library only passes calls on, so it is not worth optimising hard.
if(TARGET nanobind-static AND NOT MSVC)
  target_compile_options(nanobind-static PRIVATE -O1)
endif()

install(DIRECTORY groups/ DESTINATION symreduce/symmetry/data)
