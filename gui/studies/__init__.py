"""The page for comparing algorithms, tuning one, and varying an input."""
