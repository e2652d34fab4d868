"""Benchmarks of the senf binary; `python3 -m bench --help` says how to run them."""
