"""Measurements of accuracy, speed and load. `make bench NAME=<file>` runs one. See docs/benchmarks.md."""
