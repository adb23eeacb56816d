"""Made-up problems of the literature's five families."""

from engine.files.generators.catalogue import FAMILIES, Family, generate

__all__ = ["FAMILIES", "Family", "generate"]
