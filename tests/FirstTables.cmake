# The program that ./run builds first gives the digits of the whole study, and refuses other precisions.

file(REMOVE_RECURSE ${OUT})
foreach(program FIRST STUDY)
  execute_process(COMMAND ${${program}} --quick --no-plots --out ${OUT}/${program}
                  OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
  file(READ ${OUT}/${program}/runs.csv runs_${program})
endforeach()
if(NOT runs_FIRST STREQUAL runs_STUDY)
  message(FATAL_ERROR "runs.csv differs between the folders of ${OUT}")
endif()

execute_process(COMMAND ${FIRST} --quick --precision quad --out ${OUT}/quad
                RESULT_VARIABLE status ERROR_VARIABLE said)
if(NOT status EQUAL 2 OR NOT said MATCHES "double alone")
  message(FATAL_ERROR "--precision quad ended with status ${status}: ${said}")
endif()
