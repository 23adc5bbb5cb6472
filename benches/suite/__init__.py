"""Whole-process benchmarks of cykada, as ratios within one run."""
