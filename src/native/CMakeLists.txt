cmake_minimum_required(VERSION 3.18...3.30)
project(gairai LANGUAGES NONE)
option(GAIRAI_PYTHON "Build the Python module, rather than the C library and its example" ON)

# An editable install reads these from the checkout.
if(SKBUILD_STATE STREQUAL "wheel")
  install(DIRECTORY ../../grammars ../../fst ../../models DESTINATION gairai/data PATTERN __pycache__ EXCLUDE)
endif()

if(GAIRAI_PYTHON)
  include(CheckLanguage)
  check_language(CXX)
  find_package(Python COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
  if(NOT CMAKE_CXX_COMPILER OR NOT Python_Development.Module_FOUND)
    message(WARNING "No C++ compiler or no Python headers: gairai will decode with the slower openfst engine.")
    return()
  endif()
else()
  find_package(Python 3.11 REQUIRED COMPONENTS Interpreter)
endif()

enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)

file(GLOB constants ../gairai/_limits.py ../gairai/_decode/*.py ../gairai/_model/*.py)
add_custom_command(OUTPUT generated.stamp DEPENDS generate.py ${constants} VERBATIM
  COMMAND Python::Interpreter -B -S ${CMAKE_CURRENT_SOURCE_DIR}/generate.py ${CMAKE_CURRENT_BINARY_DIR}
  COMMAND ${CMAKE_COMMAND} -E touch generated.stamp)
add_custom_target(generated_headers DEPENDS generated.stamp)

file(GLOB kernel CONFIGURE_DEPENDS *.cc model/*.cc)
if(GAIRAI_PYTHON)
  set(target _kernel)
  file(GLOB bindings CONFIGURE_DEPENDS python/*.cc)
  find_package(nanobind CONFIG REQUIRED)
  nanobind_add_module(_kernel STABLE_ABI NOMINSIZE LTO ${kernel} ${bindings})
  install(TARGETS _kernel LIBRARY DESTINATION gairai)
else()
  set(target gairai)
  file(GLOB interface CONFIGURE_DEPENDS c/*.cc)
  add_library(gairai ${kernel} ${interface})
  set_target_properties(gairai PROPERTIES PUBLIC_HEADER gairai.h WINDOWS_EXPORT_ALL_SYMBOLS ON)
  install(TARGETS gairai)

  enable_language(C)
  add_executable(example c/example.c)
  target_link_libraries(example gairai)
endif()

add_dependencies(${target} generated_headers)
target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:MSVC>:/utf-8>)
