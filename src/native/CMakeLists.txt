cmake_minimum_required(VERSION 3.18)
project(gairai LANGUAGES NONE)

# An editable install reads these from the checkout.
if(SKBUILD_STATE STREQUAL "wheel")
  install(DIRECTORY ../../grammars ../../fst ../../models DESTINATION gairai/data PATTERN __pycache__ EXCLUDE)
endif()

include(CheckLanguage)
check_language(CXX)
find_package(Python COMPONENTS Interpreter Development.Module)
if(NOT CMAKE_CXX_COMPILER OR NOT Python_Development.Module_FOUND)
  message(WARNING "No C++ compiler or no Python headers: gairai will decode with the slower openfst engine.")
  return()
endif()

enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
find_package(nanobind CONFIG REQUIRED)
nanobind_add_module(_kernel NOMINSIZE LTO
  align.cc bindings.cc capitals.cc cascade.cc decoder.cc pair_model.cc phrases.cc search.cc strings.cc)
install(TARGETS _kernel LIBRARY DESTINATION gairai)
