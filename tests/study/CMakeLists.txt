sojourn_test(study sojourn nlohmann_json::nlohmann_json)
