"""Route risk from ratings: the scale of terms, fuzzy TOPSIS, and the rules that match rated pairs to links."""
