"""Judging fronts, and choosing a design from one."""
