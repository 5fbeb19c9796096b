sojourn_test(movement sojourn_movement)
sojourn_script_test(published_movement published_test.py $<TARGET_FILE:example_belt> $<TARGET_FILE:example_porters>)
