"""Turning a planner's own customer list into a workbook."""
