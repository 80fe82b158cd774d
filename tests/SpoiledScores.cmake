# Runs STUDY with --spoil, which scores each line with NaN and with a near miss. Every NaN must fail,
# and no near miss may hold.
execute_process(COMMAND ${STUDY} --quick --no-plots --spoil --out ${OUT} RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
file(READ ${OUT}/scores.csv scores)
string(REGEX MATCHALL ",nan,[^,\n]*,FAILS\n" failed "${scores}")
string(REGEX MATCHALL "\n" lines "${scores}")
list(LENGTH failed failed)
list(LENGTH lines lines)
math(EXPR expected "(${lines} - 1) / 2")
if(NOT status EQUAL 1 OR failed EQUAL 0 OR NOT failed EQUAL expected OR scores MATCHES ",holds\n")
  message(FATAL_ERROR "status ${status}; ${failed} of ${expected} NaN lines fail:\n${scores}")
endif()
