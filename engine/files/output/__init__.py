"""Everything that Depotwise writes, and the designs that it reads back from there."""
