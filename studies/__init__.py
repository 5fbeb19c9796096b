"""The studies that scripts/reproduce runs. Their config files are in book/ and paper/."""
