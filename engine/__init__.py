"""Depotwise without its window."""
