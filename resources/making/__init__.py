"""How the sample workbooks are made. Run `python -m resources.making` to write them anew."""
