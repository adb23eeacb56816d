"""The file formats that Depotwise reads."""
