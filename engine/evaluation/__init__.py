"""The one evaluator: the figures of a design, the rules that it breaks, and why a problem has no design."""
