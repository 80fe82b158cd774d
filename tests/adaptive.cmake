add_dependencies(test-programs study-burgers study-slotted-cylinder)
