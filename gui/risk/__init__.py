"""Route risk: the ratings, their scale and the ranking that they give."""
