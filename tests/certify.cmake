radialis_tests(certify radialis-claims)
add_dependencies(test-certify proofs-check)
