sojourn_test(input sojourn_input)
