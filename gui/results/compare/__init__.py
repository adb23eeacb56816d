"""Designs side by side, and the baseline."""
