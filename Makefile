# The steps live in scripts/tasks.py, so that they also run without make.
PYTHON ?= python3

.PHONY: book test oldest newest pdf lab benchmark
book test oldest newest pdf lab benchmark:
	$(PYTHON) scripts/tasks.py $@
